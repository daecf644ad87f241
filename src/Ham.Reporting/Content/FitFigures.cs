using Ham.Numerics;

namespace Ham.Reporting;

/// <summary>What is drawn from a fit's series and estimates, whatever its estimator.</summary>
internal static class FitFigures
{
    /// <summary>The bars of more groups would touch.</summary>
    private const int MostBars = 60;

    public static IEnumerable<ReportFigure> Of(FitResult fit, SampleSeries sample)
    {
        var ofGroups = GroupEstimates.Of(fit).Select(family => (Chart)ByGroup(family));
        var hidden = fit.Paths is null ? [] : HiddenPaths.Figures(fit, sample).Select(figure => (Chart)figure);
        return (fit.Series is { } series ? OfSeries(fit, series, sample) : []).Concat(hidden).Concat(ofGroups)
            .Select(chart => new ReportFigure(sample.Name, fit.Label, fit.EstimatorLabel, chart.Figure) { IsStacked = chart.IsStacked });
    }

    private static IEnumerable<Chart> OfSeries(FitResult fit, FittedSeries series, SampleSeries sample)
    {
        foreach (var equation in series.Equations)
        {
            yield return Fitted(equation, series.BurnIn, sample);
            if (sample.Groups?.Count > SmallMultiples.MostPanels)
            {
                yield return Errors(equation, sample);
            }
        }

        Layer Line(string name, IReadOnlyList<double> values) =>
            new(LayerKind.Line, name, [.. sample.Days.Skip(series.BurnIn)], [.. values.Skip(series.BurnIn)]);
        var hasFraction = SampleFigures.Varies(series.Fraction);
        if (hasFraction && !IsFiltered(fit, Figure.Fraction))
        {
            var title = series.FractionName == Figure.Fraction ? "The model's fraction" : $"The fraction of {series.FractionName}";
            yield return new Figure(Figure.Fraction, title, [Line(series.FractionName ?? "", series.Fraction!)]) { XAxis = AxisKind.Date, YLabel = "fraction" };
        }

        var undrawn = series.Outputs.Where(output => !IsFiltered(fit, output.Key) && (output.Key != Figure.Fraction || !hasFraction));
        foreach (var chart in OutputFigures.Of(undrawn.Select(output => Line(output.Key, output.Value))))
        {
            yield return chart;
        }
    }

    /// <summary>Whether the fit has its own figure of that series, with a band.</summary>
    private static bool IsFiltered(FitResult fit, string name) =>
        fit.Paths?.ContainsKey(name) == true || fit.Figures.Any(figure => figure.Name == FilterReport.FigurePrefix + name);

    private static Figure Fitted(FittedEquation equation, int burnIn, SampleSeries sample)
    {
        double[] counted = [.. equation.Expected.Select((value, t) => t < burnIn ? double.NaN : value)];
        Layer[] layers = [SampleFigures.Data("data", sample, equation.Actual), new(LayerKind.Line, "fitted", sample.Days, counted)];
        var title = $"The observed {equation.Name}, and what the model expects of it one period ahead";
        return new($"fitted-{equation.Name}", title, layers) { XAxis = AxisKind.Date, YLabel = equation.Name };
    }

    /// <summary>Small multiples hold only some groups of a large panel, and this holds them all.</summary>
    private static Figure Errors(FittedEquation equation, SampleSeries sample)
    {
        var byDay = sample.Days.Select((day, t) => (Day: day, Error: equation.Actual[t] - equation.Expected[t]))
            .Where(row => double.IsFinite(row.Error))
            .GroupBy(row => row.Day, row => row.Error)
            .OrderBy(day => day.Key)
            .ToList();
        double[] days = [.. byDay.Select(day => day.Key)];
        var sorted = byDay.ConvertAll(day => day.Order().ToArray());
        var fan = OutputFigures.Fan(days, level => sorted.ConvertAll(errors => GroupEstimates.Quantile(errors, level)));
        var title = $"The observed {equation.Name} less its fitted value, across all {sample.Groups!.Count} groups";
        return new($"errors-{equation.Name}", title, fan) { XAxis = AxisKind.Date, YLabel = $"error in {equation.Name}" };
    }

    private static Figure ByGroup(GroupEstimates family)
    {
        var order = family.Members.OrderBy(member => member.Estimate).ToList();
        double[] ranks = [.. Enumerable.Range(1, order.Count).Select(rank => (double)rank)];
        var lower = order.ConvertAll(member => Math.Max(member.Lower, member.LowerBound ?? double.NegativeInfinity));
        var upper = order.ConvertAll(member => Math.Min(member.Upper, member.UpperBound ?? double.PositiveInfinity));
        var isFew = order.Count <= MostBars;
        Layer[] layers =
        [
            new(isFew ? LayerKind.Ranges : LayerKind.Band, "95% interval", ranks, lower) { Upper = upper },
            new(isFew ? LayerKind.Points : LayerKind.Line, "estimate", ranks, order.ConvertAll(member => member.Estimate)),
        ];
        var title = $"The estimate of {family.Name} in each of {order.Count} groups";
        return new($"groups-{family.Name}", title, layers) { XLabel = "groups, from the lowest estimate", YLabel = family.Name };
    }
}
