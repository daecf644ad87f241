namespace Ham.Engine;

/// <summary>The fits that one sample's diagnostics ask for, over all its windows. One that cannot be made costs only itself.</summary>
internal sealed class BenchmarkFits(SampleEntry entry, IReadOnlyList<IFitCheck> checks)
{
    public const string Missing = "no-benchmark";

    private readonly Dictionary<BenchmarkEntry, string> refusals = [];

    /// <summary>The fits to add to the study's own. A benchmark that is refused on the first window is left out of all.</summary>
    public List<FitTask> On(PlannedSample sample, bool isVetted)
    {
        var fits = new List<FitTask>();
        foreach (var benchmark in entry.AddedBenchmarks.Where(benchmark => !refusals.ContainsKey(benchmark)))
        {
            try
            {
                var fit = new FitTask(sample, sample.WithGroups(benchmark.Model!), benchmark.Estimator!, checks) { IsAdded = true };
                if (isVetted && fit.FindRefusal() is { } refusal)
                {
                    refusals[benchmark] = refusal;
                }
                else
                {
                    fits.Add(fit);
                }
            }
            catch (HamException exception) when (isVetted)
            {
                refusals[benchmark] = exception.Message.TrimEnd('.');
            }
        }

        return fits;
    }

    /// <summary>A warning for each of a diagnostic's benchmarks that has no estimate.</summary>
    public IEnumerable<Warning> Absences(DiagnosticEntry diagnostic, IReadOnlyList<FitTask> fits, IReadOnlyDictionary<string, TaskOutput> finished)
    {
        foreach (var benchmark in diagnostic.Benchmarks)
        {
            var results = fits.Where(fit => fit.Is(benchmark)).Select(fit => finished[fit.Id].Fit!).ToList();
            if (!results.Exists(result => result.Status == FitStatus.Ok))
            {
                var reason = benchmark.Fault ?? refusals.GetValueOrDefault(benchmark) ?? results.FirstOrDefault()?.Reason?.TrimEnd('.');
                yield return new(Missing, $"The benchmark {benchmark.Name} is left out: {reason ?? "it has no estimate"}.") { Parameters = [benchmark.Name] };
            }
        }
    }
}
