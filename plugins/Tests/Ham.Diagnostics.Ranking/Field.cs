namespace Ham.Diagnostics.Ranking;

/// <summary>The contestants that explain the same data as the first, and for a system its benchmarks.</summary>
internal sealed record Field(IReadOnlyList<Contestant> Contestants, IReadOnlyList<Warning> Warnings)
{
    /// <param name="contestants">The study's, of which there is at least one.</param>
    /// <param name="enter">Scores a benchmark, given the way to fit it on a sample.</param>
    public static Field Of(IReadOnlyList<Contestant> contestants, Func<Func<Sample, Fit>, Contestant> enter)
    {
        var observed = contestants[0].Observed;
        var alike = contestants.Where(other => other.Observed.ToHashSet().SetEquals(observed)).ToList();
        var warnings = new List<Warning>();
        if (alike.Count < contestants.Count)
        {
            string[] others = [.. contestants.Where(other => !alike.Contains(other)).Select(other => other.Fit.Label)];
            var data = observed.Count == 0 ? "the price" : string.Join(", ", observed);
            var message = $"{string.Join(", ", others)}: left out, as the ranking is of models of {data}, and likelihoods of other data do not compare.";
            warnings.Add(new("different-data", message) { Parameters = others });
        }

        foreach (var name in observed.Count == 0 ? [] : SystemBenchmarks.Names)
        {
            var label = alike.Exists(other => other.Fit.ModelLabel == name) ? $"{name} (benchmark)" : name;
            try
            {
                alike.Add(enter(sample => SystemBenchmarks.Of(name, label, sample, observed)).AsBenchmark());
            }
            catch (HamException obstacle)
            {
                warnings.Add(new("no-benchmark", $"The benchmark {name} is left out: {obstacle.Message}.") { Parameters = [name] });
            }
        }

        return new(alike, warnings);
    }
}
