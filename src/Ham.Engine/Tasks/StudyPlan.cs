namespace Ham.Engine;

/// <summary>A study checked against its data and split into tasks. Nothing has been estimated yet.</summary>
internal sealed class StudyPlan
{
    public const int MaximumTasks = 100_000;

    private readonly PluginCatalog catalog;
    private readonly List<PlannedSample> samples = [];
    private readonly List<StudyTask> tasks = [];

    /// <exception cref="HamException">A sample is not in the data, or a sample or a model has no pair that can work.</exception>
    public StudyPlan(Study study, MarketData data, PluginCatalog catalog)
    {
        (Study, Data, this.catalog) = (study, data, catalog);
        var size = study.Samples.Sum(sample => (1 + ((double)sample.Models.Count * sample.Estimators.Count)) * (1 + sample.Diagnostics.Count));
        if (size > MaximumTasks)
        {
            throw new HamException($"The study makes about {size:N0} fits and diagnostics, over the limit of {MaximumTasks:N0}; split it.");
        }

        var mistakes = new Mistakes();
        foreach (var entry in study.Samples)
        {
            try
            {
                Add(PlannedSample.Create(entry, data), mistakes);
            }
            catch (HamException exception)
            {
                mistakes.Add(entry.Place, exception.Message);
            }
        }

        mistakes.ThrowIfAny();
    }

    public Study Study { get; }

    public MarketData Data { get; }

    public IReadOnlyList<StudyTask> Tasks => tasks;

    public Provenance Provenance => field ??= new Provenance(
        ResolvedStudy.ToJson(Study),
        new DataProvenance(Data.Source, Downloader.Sha256(Study.Data.File), Study.Data.JoinedFile is { } joined ? Downloader.Sha256(joined) : null, Data.Frequency.Name(), Data.Columns, Data.Notes),
        Study.Seed,
        LoadedPlugin.VersionOf(typeof(StudyPlan).Assembly),
        [.. Study.Components.Select(catalog.PluginOf).Distinct().Select(plugin => new PluginVersion(plugin.Name, plugin.Version, plugin.Sha256))]);

    /// <summary>The results of the tasks that have finished, in the study's order.</summary>
    public StudyResults Assemble(IReadOnlyDictionary<string, TaskOutput> finished)
    {
        var outputs = tasks.Select(task => finished.GetValueOrDefault(task.Id)).OfType<TaskOutput>().ToList();
        var fits = outputs.Select(output => output.Fit).OfType<FitResult>().ToLookup(fit => fit.Sample.Name);
        var results = new StudyResults
        {
            Complete = outputs.Count == tasks.Count,
            Provenance = Provenance,
            Fits = [.. samples.SelectMany(p => fits[p.Info.Name].Select(fit => p.Entry.Brief ? fit with { Series = null, Tables = [] } : fit))],
            Comparison = [.. samples.SelectMany(p => FitMeasures.Of(p.Sample, fits[p.Info.Name]))],
            Diagnostics = [.. outputs.Select(output => output.Diagnostic).OfType<DiagnosticResult>()],
            Samples = [.. samples.Where(p => !p.Entry.Brief).Select(p =>
                new SampleSeries(p.Info.Name, p.Sample.IsDetrended, Figure.Days(p.Sample.Dates), p.Sample.Price, p.Sample.Fundamental, p.Sample.Return))],
        };
        return results with { Reference = Study.Reference?.Compare(results) };
    }

    private void Add(PlannedSample sample, Mistakes mistakes)
    {
        samples.Add(sample);
        var all = new List<FitTask>();
        foreach (var model in sample.Entry.Models)
        {
            var fits = sample.Entry.Estimators.Where(model.Takes).Select(estimator => new FitTask(sample, model, estimator)).ToList();
            all.AddRange(fits);
            foreach (var fit in fits.TrueForAll(fit => fit.Refusal is not null) ? fits : [])
            {
                mistakes.Add(sample.Entry.Place is "" ? model.Place : sample.Entry.Place, $"cannot fit {fit.Title}: {fit.Refusal}.");
            }
        }

        tasks.AddRange([.. all, .. sample.Entry.Diagnostics.SelectMany(diagnostic => DiagnosticTask.For(diagnostic, sample, all))]);
    }
}
