namespace Ham.Engine;

/// <summary>What was simulated, and where the estimates, intervals and test miss by more than the simulation's own noise.</summary>
internal static class MonteCarloFindings
{
    private const double TestLevel = FitFindings.TestLevel, IntervalLevel = 0.95;

    /// <summary>In Monte Carlo standard errors. Three, since a study looks at many parameters.</summary>
    private const double BeyondChance = 3;

    /// <summary>The standard error of a mean of fewer estimates is too rough to call a bias.</summary>
    private const int FewestForBias = 20;

    private const string Reported = "wald";

    public static IEnumerable<Finding> Of(IReadOnlyList<MonteCarloResult> results)
    {
        string Name(MonteCarloResult result) =>
            results.Count(other => other.Model == result.Model) == 1 ? result.Model : $"{result.Model} by {result.Estimator}";
        var measured = results.Where(result => result.HasEstimates).ToList();
        var rows = measured.SelectMany(result => result.Parameters, (result, p) => new Row($"{p.Name} of {Name(result)}", result, p)).ToList();
        var oversized = results.Where(result => result.Size?.Value > TestLevel + Noise(result)).Select(result => $"{Name(result)} ({result.Size!.Value:F2})");
        string?[] answers =
        [
            .. results.Where(result => !result.HasEstimates).Select(result => WithoutEstimates(result, Name(result))),
            .. measured.GroupBy(Markets).Select(alike => Design(alike.Key, [.. alike])),
            Bias(rows),
            .. rows.SelectMany(row => row.Parameter.Coverage.Keys).Distinct().Select(method => Coverage(rows, method)),
            Listed("The test at 5% rejects the true model too often for", oversized),
        ];
        var failing = measured.Where(result => result.Failed > 0).Select(result => $"{Name(result)} ({result.Failed} of {result.Replications})");
        string?[] cautions = [Listed("Replications that failed, and count as misses:", failing)];
        return
        [
            .. answers.OfType<string>().Select(text => Finding.Answer(text, Evidence.MonteCarlo)),
            .. cautions.OfType<string>().Select(text => Finding.Caution(text, Evidence.MonteCarlo)),
        ];
    }

    private static string WithoutEstimates(MonteCarloResult result, string name)
    {
        var ending = result.Infeasible == 0 ? "failed" : "failed or was infeasible";
        var cause = result.Failures.OrderByDescending(count => count.Value).Select(count => count.Key).FirstOrDefault();
        return $"Every replication of {name} {ending}, so its bias and coverage are unknown. The commonest cause: {cause}";
    }

    private static string Markets(MonteCarloResult result) => result.Groups is { } groups
        ? $"{Wording.Count(result.Replications, "panel")} of {Wording.Count(groups, "group")} and {result.Periods} periods"
        : $"{Wording.Count(result.Replications, "sample")} of {result.Periods} periods";

    private static string Design(string markets, List<MonteCarloResult> results)
    {
        var models = results.Select(result => result.Model).Distinct().ToList();
        var estimators = Wording.List(results.Select(result => result.Estimator).Distinct());
        return $"Ham simulated {markets} from {(models.Count > 1 ? "each of " : "")}{Wording.List(models)} at known values of the parameters, "
            + $"and estimated the same model on each by {estimators}.";
    }

    private static string? Bias(List<Row> rows)
    {
        var judged = rows.FindAll(row => row.Result.Replications - row.Result.Failed - row.Result.Infeasible >= FewestForBias);
        if (judged.Count == 0)
        {
            return rows.Count == 0 ? null : $"Fewer than {FewestForBias} estimates are too few to tell a bias from chance.";
        }

        var biased = judged.Where(row => Math.Abs(row.Parameter.Bias.Value) > BeyondChance * row.Parameter.Bias.Error)
            .Select(row => $"{row.Name} ({(row.Parameter.Bias.Value > 0 ? "+" : "")}{row.Parameter.Bias.Value:G2} on a truth of {row.Parameter.Truth:G4})");
        return Listed("Biased by more than chance allows:", biased) ?? "No estimate is biased by more than chance allows, at this number of samples.";
    }

    private static string Coverage(List<Row> all, string method)
    {
        var rows = all.FindAll(row => row.Parameter.Coverage.ContainsKey(method));
        double Share(Row row) => row.Parameter.Coverage[method].Value;
        var reported = rows.Exists(row => row.Result.OwnIntervals) ? "95% interval" : "95% Wald interval";
        var interval = method == Reported ? reported : $"95% set of '{method}'";
        var narrow = rows.Where(row => Share(row) < IntervalLevel - Noise(row.Result)).Select(row => $"{row.Name} ({Share(row):F2})");
        return Listed($"The {interval} holds the truth too seldom for", narrow)
            ?? $"No {interval} covers less often than chance allows, at this number of samples: the lowest coverage is {rows.Min(Share):F2}.";
    }

    private static string? Listed(string opening, IEnumerable<string> items) => Wording.List(items) is { Length: > 0 } list ? $"{opening} {list}." : null;

    /// <summary>In binomial standard errors at the stated level.</summary>
    private static double Noise(MonteCarloResult result) => BeyondChance * Math.Sqrt(TestLevel * (1 - TestLevel) / result.Replications);

    private sealed record Row(string Name, MonteCarloResult Result, ParameterPerformance Parameter);
}
