namespace Ham.Reporting;

/// <summary>The data of a sample: its price, and each observed series that no fit draws.</summary>
internal static class SampleFigures
{
    /// <summary>A line shows no value that has a gap on both sides, so a series with this share of them is drawn as points.</summary>
    private const double ManyLoneValues = 0.1;

    public static IEnumerable<ReportFigure> Of(SampleSeries sample, StudyResults results)
    {
        if (sample.Price.Count > 0)
        {
            yield return new(sample.Name, null, null, Price(sample));
        }

        var fits = results.Fits.Where(fit => fit.Sample.Name == sample.Name && !fit.Benchmark);
        var drawn = fits.SelectMany(fit => fit.Series?.Equations ?? []).Select(equation => equation.Name).ToHashSet();
        foreach (var (name, values) in sample.Observed?.Where(series => !drawn.Contains(series.Key)) ?? [])
        {
            var figure = new Figure($"observed-{name}", $"The observed {name}", [Data(name, sample, values)]) { XAxis = AxisKind.Date, YLabel = name };
            yield return new(sample.Name, null, null, figure);
        }
    }

    public static Layer Data(string label, SampleSeries sample, IReadOnlyList<double> values)
    {
        bool Exists(int t) => t >= 0 && t < values.Count && double.IsFinite(values[t]);
        var lone = Enumerable.Range(0, values.Count).Count(t => Exists(t) && !Exists(t - 1) && !Exists(t + 1));
        return new(lone > ManyLoneValues * values.Count(double.IsFinite) ? LayerKind.Points : LayerKind.Line, label, sample.Days, values);
    }

    public static bool Varies(IEnumerable<double>? values) => values?.Where(double.IsFinite).Distinct().Skip(1).Any() == true;

    /// <summary>Where the data have no fundamental, the sample holds each group's mean price in its place.</summary>
    private static bool HasFundamental(SampleSeries sample) => sample.Groups is { } groups
        ? groups.Any(group => Varies(sample.Fundamental.Skip(group.Start).Take(group.Rows)))
        : Varies(sample.Fundamental);

    private static Figure Price(SampleSeries sample)
    {
        var price = new Layer(LayerKind.Line, "price", sample.Days, sample.Price);
        var figure = HasFundamental(sample)
            ? new Figure(Figure.Price, "The price and the fundamental", [price, new(LayerKind.Line, "fundamental", sample.Days, sample.Fundamental)])
            : new Figure(Figure.Price, "The price", [price]);
        return figure with { XAxis = AxisKind.Date, YLabel = sample.Detrended ? "log price, detrended" : "log price" };
    }
}
