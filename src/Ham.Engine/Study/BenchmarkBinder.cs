namespace Ham.Engine;

/// <summary>A fit that a diagnostic asks for: one of the study's own, or else one to add. With neither, <see cref="Fault"/> says why.</summary>
internal sealed record BenchmarkEntry(string Name, ModelEntry? Model, EstimatorEntry? Estimator)
{
    public bool IsInStudy { get; init; }

    public string? Fault { get; init; }
}

/// <summary>
/// Finds the benchmarks of a sample's diagnostics. They stay out of the sample's own lists, so that a resolved study gives the same ones again.
/// Their models come from the catalogue alone: a file beside the study does not replace one.
/// </summary>
internal sealed class BenchmarkBinder(PluginCatalog catalog, int starts = EntryBinder.DefaultStarts)
{
    private readonly ModelFinder finder = new(catalog);

    public SampleEntry AddTo(SampleEntry sample)
    {
        var found = new Dictionary<(string Model, string Estimator), BenchmarkEntry>();
        BenchmarkEntry Shared((string Model, string Estimator) names) =>
            found.TryGetValue(names, out var entry) ? entry : found[names] = Bind(sample, names.Model, names.Estimator);

        // A model of one price is no benchmark for systems.
        bool Suits(BenchmarkEntry entry) => entry.Model?.Model.Parts.IsMarket != true || sample.Models.Any(own => own.Model.Parts.IsMarket);
        DiagnosticEntry WithBenchmarks(DiagnosticEntry entry) => entry.Diagnostic is INeedsBenchmarks needs
            ? entry with { Benchmarks = [.. needs.Benchmarks(entry.Options).Distinct().Select(Shared).Where(Suits)] }
            : entry;
        return sample with { Diagnostics = [.. sample.Diagnostics.Select(WithBenchmarks)] };
    }

    private BenchmarkEntry Bind(SampleEntry sample, string modelName, string estimatorName)
    {
        var name = $"{modelName} by {estimatorName}";
        var pairs = sample.Models.SelectMany(model => sample.Estimators.Where(model.Takes).Select(estimator => (Model: model, Estimator: estimator))).ToList();
        var own = pairs.Find(pair => pair.Model.Model.Model.Name == modelName && pair.Estimator.Estimator.Name == estimatorName && IsUnrestricted(pair.Model));
        if (own.Model is not null)
        {
            return new(name, own.Model, own.Estimator) { IsInStudy = true };
        }

        var entries = new EntryBinder(finder, new Mistakes());
        var (model, estimator) = (entries.Model(new TextNode("", modelName)), entries.Estimator(new TextNode("", estimatorName)));
        if (model is null || estimator is null)
        {
            return new(name, null, null) { Fault = $"no plugin or model file gives '{(model is null ? modelName : estimatorName)}'" };
        }

        var label = model.Label;
        while (pairs.Exists(pair => pair.Model.Label == label && pair.Estimator.Label == estimator.Label))
        {
            label += " (benchmark)";
        }

        return new(name, model with { Label = label }, estimator with { Starts = starts });
    }

    private static bool IsUnrestricted(ModelEntry entry) => entry.At is null && entry.Model.Fixed.Count == 0;
}
