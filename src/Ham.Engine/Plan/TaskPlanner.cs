namespace Ham.Engine;

/// <summary>Splits a study into its tasks, and collects the reasons why it cannot run.</summary>
internal sealed class TaskPlanner(Study study, IReadOnlyList<IFitCheck> checks, int maximumTasks, CancellationToken cancellation = default)
{
    private readonly Mistakes mistakes = new();
    private readonly ExperimentTrials trials = new(cancellation);

    public List<PlannedSample> Samples { get; } = [];

    public List<StudyTask> Tasks { get; } = [];

    public void Plan(MarketData? data)
    {
        // Counting comes first, so that an absurd study is refused before any of it is built.
        var windows = study.Samples.ToDictionary(entry => entry, entry => Attempt(entry, () => entry.Windows is null ? [] : PlannedSample.WindowRows(entry, data!)) ?? [], (IEqualityComparer<SampleEntry>)ReferenceEqualityComparer.Instance);
        var size = study.Samples.Sum(entry => (double)entry.Models.Count * entry.Estimators.Count is var pairs && study.MonteCarlo is { } spec
            ? pairs * Math.Ceiling((double)spec.Replications / ReplicationTask.BatchSize)
            : ((pairs + entry.AddedBenchmarks.Count()) * Math.Max(1, windows[entry].Count)) + ((1 + pairs) * entry.Diagnostics.Count));
        if (size > maximumTasks)
        {
            throw new HamException($"The study makes about {size:N0} tasks, over the limit of {maximumTasks:N0}; split it.");
        }

        foreach (var entry in study.Samples)
        {
            Tasks.AddRange(Attempt(entry, () => study.MonteCarlo is { } spec ? Replications(entry, spec) : entry.Windows is null ? Whole(entry, data!) : Windowed(entry, data!, windows[entry])) ?? []);
        }

        if (Samples.CountBy(sample => sample.Info.Name).FirstOrDefault(count => count.Value > 1).Key is { } twin)
        {
            mistakes.Add("", $"a sample and a window are both named '{Names.Clip(twin)}'; rename the sample.");
        }

        if (Tasks.Count == 0 && mistakes.Count == 0)
        {
            mistakes.Add("", "The study has nothing to run: no model is left with an estimator.");
        }

        mistakes.ThrowIfAny();
    }

    private List<StudyTask> Whole(SampleEntry entry, MarketData data)
    {
        var sample = PlannedSample.Create(entry, data);
        var benchmarks = new BenchmarkFits(entry, checks);
        var fits = Fits(sample, benchmarks, isVetted: true);
        var anyWindows = study.Samples.Any(other => other.Windows is not null);
        return [.. fits, .. entry.Diagnostics.SelectMany(diagnostic => diagnostic.Diagnostic is ISampleDiagnostic or IFitDiagnostic || anyWindows
            ? DiagnosticTask.For(diagnostic, sample, fits, benchmarks)
            : [DiagnosticTask.Refused(diagnostic, entry.Name, "it needs a sample with windows")])];
    }

    private List<StudyTask> Windowed(SampleEntry entry, MarketData data, IReadOnlyList<WindowRows> windows)
    {
        var fits = new List<FitTask>();
        var benchmarks = new BenchmarkFits(entry, checks);
        for (var index = 0; index < windows.Count && mistakes.Count == 0; index++)
        {
            // Vetting builds a window's series. The first is the shortest, and stands for the rest.
            fits.AddRange(Fits(PlannedSample.Window(entry, data, windows[index]), benchmarks, isVetted: index == 0));
        }

        var anyWhole = study.Samples.Any(other => other.Windows is null);
        return [.. fits, .. entry.Diagnostics.SelectMany(diagnostic => diagnostic.Diagnostic is IWindowDiagnostic or IWindowComparison || anyWhole
            ? DiagnosticTask.ForWindows(diagnostic, entry.Name, fits).Concat(DiagnosticTask.AcrossWindows(diagnostic, entry.Name, fits, benchmarks))
            : [DiagnosticTask.Refused(diagnostic, entry.Name, "it does not run on windows; add a sample without them")])];
    }

    private List<FitTask> Fits(PlannedSample sample, BenchmarkFits benchmarks, bool isVetted)
    {
        Samples.Add(sample);
        var all = new List<FitTask>();
        foreach (var model in sample.Entry.Models.Select(sample.WithGroups))
        {
            var fits = sample.Entry.Estimators.Where(model.Takes)
                .Select(estimator => new FitTask(sample, LeftOutParameters.Hold(model, estimator.Estimator), estimator, checks))
                .ToList();
            foreach (var fit in isVetted ? fits : [])
            {
                cancellation.ThrowIfCancellationRequested();
                fit.Vet();
            }

            all.AddRange(fits);
            foreach (var fit in fits.TrueForAll(fit => fit.Refusal is not null) ? fits : [])
            {
                mistakes.Add(sample.Entry.Place is "" ? model.Place : sample.Entry.Place, $"cannot fit {fit.Title}: {fit.Refusal}.");
            }
        }

        return [.. all, .. benchmarks.On(sample, isVetted)];
    }

    private List<StudyTask> Replications(SampleEntry entry, MonteCarloSpec spec)
    {
        var groups = Simulations.NamesOfGroups(spec.Groups);
        var experiments = entry.Models.Select(model => GroupBinder.Expand(model, groups, groups))
            .SelectMany(model => entry.Estimators.Where(model.Takes)
                .Select(estimator => new Experiment(entry, LeftOutParameters.Hold(model, estimator.Estimator), estimator, spec, checks)))
            .ToList();
        foreach (var experiment in experiments)
        {
            if (trials.Refusal(experiment) is { } refusal)
            {
                var pair = $"{experiment.Model.Label} by {experiment.Estimator.Label}";
                mistakes.Add(experiment.Model.Place, $"cannot fit {pair} on {spec.Periods} periods: {refusal}.");
            }
        }

        return [.. experiments.SelectMany(experiment => Enumerable.Range(0, spec.Replications).Chunk(ReplicationTask.BatchSize).Select(batch => new ReplicationTask(experiment, batch[0], batch.Length)))];
    }

    private T? Attempt<T>(SampleEntry entry, Func<T> plan)
        where T : class
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return plan();
        }
        catch (HamException exception)
        {
            mistakes.Add(entry.Place, exception.Message);
            return null;
        }
    }
}
