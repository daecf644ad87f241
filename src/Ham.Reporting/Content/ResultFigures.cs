namespace Ham.Reporting;

/// <summary>A figure of a sample, or of one fit on it, with its overlays merged in.</summary>
internal sealed record ReportFigure(string Sample, string? Model, string? Estimator, Figure Figure)
{
    public string Path => Model is null ? $"{Sample}/{Figure.Name}" : $"{Sample}/{Model}/{Estimator}/{Figure.Name}";

    public string Subject => Captions.Subject(Sample, Model, Estimator);

    /// <inheritdoc cref="Chart.IsStacked"/>
    public bool IsStacked { get; init; }

    public Chart Chart
    {
        get => field ?? Figure;
        init;
    }

    public string Svg => field ??= SvgFigure.Render(Chart);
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
            .. results.Samples.SelectMany(sample => SampleFigures.Of(sample, results)),
            .. results.Fits.Where(fit => samples.ContainsKey(fit.Sample.Name)).SelectMany(fit => FitFigures.Of(fit, samples[fit.Sample.Name])),
            .. WindowFigures.Of(results),
            .. given.Where(item => !item.Figure.IsOverlay),
        ];
        var merged = figures.Select(item => overlays[(item.Sample, item.Figure.Name)]
            .Where(overlay => overlay.Model is null || (overlay.Model, overlay.Estimator) == (item.Model, item.Estimator))
            .Aggregate(item, Merge));
        Chart Arrange(ReportFigure item) =>
            SmallMultiples.Of(item.Figure, samples.GetValueOrDefault(item.Sample)) with { IsNumbered = IsNumbered(results), IsStacked = item.IsStacked };
        return [.. merged.Select(item => item with { Chart = Arrange(item) })];
    }

    public static bool IsNumbered(StudyResults results) => results.Samples.Any(sample => sample.Numbered) || results.Provenance.Data?.Frequency == Frequency.Numbered.Name();

    private static ReportFigure Merge(ReportFigure item, ReportFigure overlay) => item with
    {
        Figure = item.Figure with { Title = $"{item.Figure.Title}. {overlay.Figure.Title}", Layers = [.. item.Figure.Layers, .. overlay.Figure.Layers] },
    };
}
