using System.Text.Json;

namespace Ham.Engine;

/// <summary>A study checked against its data and split into tasks. Nothing has been estimated yet.</summary>
internal sealed class StudyPlan
{
    public const int MaximumTasks = 100_000;

    private readonly PluginCatalog catalog;
    private readonly TaskPlanner planner;

    /// <summary>Plans a study. A Monte Carlo study has no <paramref name="data"/>.</summary>
    /// <exception cref="HamException">A sample is not in the data, or a sample or a model has no pair that can work.</exception>
    public StudyPlan(Study study, MarketData? data, PluginCatalog catalog, int maximumTasks = MaximumTasks, CancellationToken cancellation = default)
    {
        (Study, Data, this.catalog) = (study, data, catalog);
        planner = new TaskPlanner(study, [.. catalog.All<IFitCheck>()], maximumTasks, cancellation);
        planner.Plan(data);
    }

    public Study Study { get; }

    public MarketData? Data { get; }

    public IReadOnlyList<StudyTask> Tasks => planner.Tasks;

    public Provenance Provenance => field ??= new Provenance(
        ResolvedStudy.ToJson(Study),
        Data is null ? null : DataProvenances.Of(Study.Data, Data),
        Study.Seed,
        LoadedPlugin.VersionOf(typeof(StudyPlan).Assembly),
        [.. Study.Components.Concat(catalog.All<IFitCheck>()).Select(catalog.PluginOf).Distinct().Select(plugin => new PluginVersion(plugin.Name, plugin.Version, plugin.Sha256))]);

    /// <summary>A hash of all that the results depend on: the study, the data, the plugins and the build of the engine.</summary>
    public string Fingerprint => field ??= PluginCatalog.Hash([JsonSerializer.Serialize(Provenance, ResultJson.Format.Provenance), .. GivenKeys, .. BenchmarkTexts]);

    /// <summary>The provenance cannot tell a default from a choice of the same value, and a warning can.</summary>
    private IEnumerable<string> GivenKeys => Study.Samples.SelectMany(sample => sample.Models.SelectMany(entry => entry.Given)
        .Concat(sample.Estimators.SelectMany(entry => entry.Given))
        .Concat(sample.Diagnostics.SelectMany(entry => entry.Given)));

    /// <summary>The provenance holds the text of the study's own models only.</summary>
    private IEnumerable<string> BenchmarkTexts => Study.Samples.SelectMany(sample => sample.AddedBenchmarks).Select(entry => entry.Model!.Source?.Text ?? "");

    /// <summary>The results of the tasks that have finished, in the study's order.</summary>
    public StudyResults Assemble(IReadOnlyDictionary<string, TaskOutput> finished)
    {
        var done = Tasks.Where(task => finished.ContainsKey(task.Id)).ToList();
        var samples = BySample(finished);
        var results = new StudyResults
        {
            Complete = done.Count == Tasks.Count,
            Provenance = Provenance,
            Fits = [.. samples.SelectMany(sample => sample.Fits())],
            Comparison = [.. samples.SelectMany(sample => sample.Measures())],
            Rankings = [.. done.Select(task => finished[task.Id].Ranking).OfType<RankingResult>()],
            Diagnostics = [.. done.Select(task => finished[task.Id].Diagnostic).OfType<DiagnosticResult>()],
            MonteCarlo = [.. done.OfType<ReplicationTask>().GroupBy(task => task.Experiment).Select(batches => MonteCarloResult.Of(batches.Key, [.. batches.SelectMany(task => finished[task.Id].Replications!)]))],
            Samples = [.. samples.Where(sample => !sample.IsBrief).Select(sample => sample.Series())],
        };
        return results with { Reference = Study.Reference?.Compare(results) };
    }

    public List<SampleResults> BySample(IReadOnlyDictionary<string, TaskOutput> finished)
    {
        var done = Tasks.OfType<FitTask>().Where(task => finished.ContainsKey(task.Id));
        var fits = done.ToLookup(task => task.Shared, task => new FinishedFit(task, finished[task.Id].Fit!));
        return planner.Samples.ConvertAll(sample => new SampleResults(sample, [.. fits[sample]]));
    }
}
