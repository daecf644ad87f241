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
        var given = results.Diagnostics.SelectMany(result => result.Figures.Select(figure => new ReportFigure(result.Sample, result.Model, result.Estimator, figure))).ToList();
        var overlays = given.Where(item => item.Figure.IsOverlay).ToLookup(item => (item.Sample, item.Figure.Name));
        IEnumerable<ReportFigure> figures =
        [
            .. results.Samples.Select(Price),
            .. results.Fits.Where(fit => fit.Series?.Fraction is { } fraction && fraction.Max() > fraction.Min()).Select(fit => Fraction(fit, samples[fit.Sample.Name])),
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
    { XAxis = AxisKind.Date, YLabel = sample.Detrended ? "log, detrended" : "log" });

    private static ReportFigure Fraction(FitResult fit, SampleSeries sample) => new(sample.Name, fit.Label, fit.EstimatorLabel, new Figure(
        Figure.Fraction,
        $"The fraction of {fit.Series!.FractionName}",
        [new(LayerKind.Line, fit.Series.FractionName ?? "", [.. sample.Days.Skip(fit.Series.BurnIn)], [.. fit.Series.Fraction!.Skip(fit.Series.BurnIn)])])
    { XAxis = AxisKind.Date, YLabel = "fraction" });
}
