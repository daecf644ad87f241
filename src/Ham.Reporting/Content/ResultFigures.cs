using Ham.Numerics;

namespace Ham.Reporting;

/// <summary>A figure of a sample, or of one fit on it, with its overlays merged in.</summary>
internal sealed record ReportFigure(string Sample, string? Model, string? Estimator, Figure Figure)
{
    public string Path => Model is null ? $"{Sample}/{Figure.Name}" : $"{Sample}/{Model}/{Estimator}/{Figure.Name}";

    public string Subject => Model is null ? Sample : $"{Model} by {Estimator} on {Sample}";

    public string Svg => field ??= SvgFigure.Render(Figure);
}

internal static class ResultFigures
{
    public static List<ReportFigure> All(StudyResults results)
    {
        var samples = results.Samples.ToDictionary(sample => sample.Name);
        List<ReportFigure> given =
        [
            .. results.Fits.SelectMany(fit => fit.Figures.Select(figure => new ReportFigure(fit.Sample.Name, fit.Label, fit.EstimatorLabel, figure))),
            .. results.Diagnostics.SelectMany(result => result.Figures.Select(figure => new ReportFigure(result.Sample, result.Model, result.Estimator, figure))),
        ];
        var overlays = given.Where(item => item.Figure.IsOverlay).ToLookup(item => (item.Sample, item.Figure.Name));
        IEnumerable<ReportFigure> figures =
        [
            .. results.Samples.Where(sample => sample is { Price.Count: > 0, Groups: null }).Select(Price),
            .. results.Fits.Where(fit => Varies(fit.Series?.Fraction) && !IsFiltered(fit, Figure.Fraction)).Select(fit => Fraction(fit, samples[fit.Sample.Name])),
            .. results.Fits.Where(fit => fit.Series is not null).SelectMany(fit => Outputs(fit, samples[fit.Sample.Name])),
            .. results.Fits.Where(fit => fit.Paths is not null).SelectMany(fit => HiddenPaths.Figures(fit, samples[fit.Sample.Name])
                .Select(figure => new ReportFigure(fit.Sample.Name, fit.Label, fit.EstimatorLabel, figure))),
            .. WindowFigures.Of(results),
            .. given.Where(item => !item.Figure.IsOverlay),
        ];
        return [.. figures.Select(item => overlays[(item.Sample, item.Figure.Name)]
            .Where(overlay => overlay.Model is null || (overlay.Model, overlay.Estimator) == (item.Model, item.Estimator))
            .Aggregate(item, Merge))];
    }

    private static ReportFigure Merge(ReportFigure item, ReportFigure overlay) => item with
    {
        Figure = item.Figure with { Title = $"{item.Figure.Title}. {overlay.Figure.Title}", Layers = [.. item.Figure.Layers, .. overlay.Figure.Layers] },
    };

    private static ReportFigure Price(SampleSeries sample) => new(sample.Name, null, null, new Figure(
        Figure.Price,
        "The price and the fundamental",
        [new(LayerKind.Line, "price", sample.Days, sample.Price), new(LayerKind.Line, "fundamental", sample.Days, sample.Fundamental)])
    { XAxis = AxisKind.Date, YLabel = sample.Detrended ? "log price, detrended" : "log price" });

    /// <summary>Whether the fit has its own figure of that series, with a band.</summary>
    private static bool IsFiltered(FitResult fit, string name) =>
        fit.Paths?.ContainsKey(name) == true || fit.Figures.Any(figure => figure.Name == FilterReport.FigurePrefix + name);

    private static bool Varies(IReadOnlyList<double>? values) => values?.Where(double.IsFinite).Distinct().Skip(1).Any() == true;

    private static IEnumerable<ReportFigure> Outputs(FitResult fit, SampleSeries sample)
    {
        var series = fit.Series!;
        var undrawn = series.Outputs.Where(output => !IsFiltered(fit, output.Key));
        foreach (var (name, values) in undrawn.Where(output => output.Key != Figure.Fraction || !Varies(series.Fraction)))
        {
            var line = new Layer(LayerKind.Line, name, [.. sample.Days.Skip(series.BurnIn)], [.. values.Skip(series.BurnIn)]);
            var figure = new Figure($"output-{name}", $"The model's {name}, at the estimate", [line]) { XAxis = AxisKind.Date, YLabel = name };
            yield return new(sample.Name, fit.Label, fit.EstimatorLabel, figure);
        }
    }

    private static ReportFigure Fraction(FitResult fit, SampleSeries sample) => new(sample.Name, fit.Label, fit.EstimatorLabel, new Figure(
        Figure.Fraction,
        fit.Series!.FractionName == Figure.Fraction ? "The model's fraction" : $"The fraction of {fit.Series.FractionName}",
        [new(LayerKind.Line, fit.Series.FractionName ?? "", [.. sample.Days.Skip(fit.Series.BurnIn)], [.. fit.Series.Fraction!.Skip(fit.Series.BurnIn)])])
    { XAxis = AxisKind.Date, YLabel = "fraction" });
}
