namespace Ham.Engine;

/// <summary>Where an estimator's intervals and test miss their stated levels by more than the simulation's own noise.</summary>
internal static class MonteCarloFindings
{
    private const double TestLevel = FitFindings.TestLevel, IntervalLevel = 0.95;

    /// <summary>In binomial standard errors at the stated level. Three, since a study looks at many parameters.</summary>
    private const double BeyondChance = 3;

    public static IEnumerable<Finding> Of(IReadOnlyList<MonteCarloResult> results)
    {
        if (results.Count == 0)
        {
            yield break;
        }

        string Name(MonteCarloResult result) =>
            results.Count(other => other.Model == result.Model) == 1 ? result.Model : $"{result.Model} by {result.Estimator}";
        foreach (var result in results.Where(result => !result.HasEstimates))
        {
            var ending = result.Infeasible == 0 ? "failed" : "failed or was infeasible";
            var cause = result.Failures.OrderByDescending(count => count.Value).Select(count => count.Key).FirstOrDefault();
            var text = $"Every replication of {Name(result)} {ending}, so its bias and coverage are unknown. The commonest cause: {cause}";
            yield return Finding.Answer(text, Evidence.MonteCarlo);
        }

        var measured = results.Where(result => result.HasEstimates).ToList();
        var narrow = measured.SelectMany(result => result.Parameters
            .Where(parameter => parameter.Coverage.GetValueOrDefault("wald")?.Value < IntervalLevel - Noise(result))
            .Select(parameter => $"{parameter.Name} of {Name(result)} ({parameter.Coverage["wald"].Value:F2})")).ToList();
        var interval = measured.Exists(result => result.OwnIntervals) ? "95% interval" : "95% Wald interval";
        var coverage = narrow.Count == 0
            ? $"No {interval} covers less often than chance allows, at this number of markets."
            : $"The {interval} holds the truth too seldom for {Wording.List(narrow)}.";
        if (measured.Count > 0)
        {
            yield return Finding.Answer(coverage, Evidence.MonteCarlo);
        }

        var oversized = results.Where(result => result.Size?.Value > TestLevel + Noise(result)).ToList();
        if (oversized.Count > 0)
        {
            var named = Wording.List(oversized.Select(result => $"{Name(result)} ({result.Size!.Value:F2})"));
            yield return Finding.Answer($"The test at 5% rejects the true model too often for {named}.", Evidence.MonteCarlo);
        }

        var failing = measured.Where(result => result.Failed > 0)
            .Select(result => $"{Name(result)} ({result.Failed} of {result.Replications})")
            .ToList();
        if (failing.Count > 0)
        {
            yield return Finding.Caution($"Replications that failed, and count as misses: {Wording.List(failing)}.", Evidence.MonteCarlo);
        }
    }

    private static double Noise(MonteCarloResult result) => BeyondChance * Math.Sqrt(TestLevel * (1 - TestLevel) / result.Replications);
}
