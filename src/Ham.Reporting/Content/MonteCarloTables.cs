namespace Ham.Reporting;

internal static class MonteCarloTables
{
    /// <summary>A model with no parameters, or no estimate of them, has only its counts and its test to show.</summary>
    public static IEnumerable<Table> Of(IReadOnlyList<MonteCarloResult> results) => All(results).Where(table => table.Rows.Count > 0);

    private static IEnumerable<Table> All(IReadOnlyList<MonteCarloResult> results)
    {
        if (results.Count == 0)
        {
            yield break;
        }

        var rows = results.Where(result => result.HasEstimates)
            .SelectMany(result => result.Parameters.Select(parameter => (Result: result, P: parameter)))
            .ToList();
        string[] methods = [.. rows.SelectMany(row => row.P.Coverage.Keys).Distinct()];
        yield return new(
            "monte-carlo-accuracy",
            "Bias and RMSE",
            ["model", "estimator", "parameter", "truth", "median", "bias", "bias ±", "RMSE", "RMSE ±"],
            [.. rows.Select(row => (Cell[])[row.Result.Model, row.Result.Estimator, row.P.Name, row.P.Truth, row.P.Median, .. Pair(row.P.Bias), .. Pair(row.P.Rmse)])])
        { Notes = ["± is the Monte Carlo standard error. These are over the replications that gave an estimate."] };
        yield return new(
            "monte-carlo-coverage",
            "Coverage of the intervals",
            ["model", "estimator", "parameter", .. methods.SelectMany(method => new[] { method, $"{method} ±" })],
            [.. rows.Select(row => (Cell[])[row.Result.Model, row.Result.Estimator, row.P.Name, .. methods.SelectMany(method => Pair(row.P.Coverage.GetValueOrDefault(method)))])])
        { Notes = ["Intervals are at 95%. A replication with no estimate, or no interval, counts as a miss.", .. OwnNotes(results)] };
        yield return Lengths(results, methods);
        yield return new(
            "monte-carlo-tests",
            "Replications, and the size of the test at 5%",
            ["model", "estimator", "periods", "replications", "failed", "infeasible", "size", "size ±"],
            [.. results.Select(r => (Cell[])[r.Model, r.Estimator, r.Periods, r.Replications, r.Failed, r.Infeasible, .. Pair(r.Size)])])
        { Notes = ["An infeasible replication counts as a rejection."] };
        Cell[][] trouble = [.. results.SelectMany(r => r.Failures.Concat(r.Warnings).Select(count => new Cell[] { r.Model, r.Estimator, count.Key, count.Value }))];
        if (trouble.Length > 0)
        {
            yield return new("monte-carlo-warnings", "Failures and warnings", ["model", "estimator", "cause", "replications"], trouble);
        }
    }

    private static Table Lengths(IReadOnlyList<MonteCarloResult> results, string[] methods)
    {
        Cell[] Row(MonteCarloResult result, ParameterPerformance parameter)
        {
            var medians = methods.Select(method => (Cell)parameter.MedianLength?.GetValueOrDefault(method, double.NaN));
            return [result.Model, result.Estimator, parameter.Name, result.Lengths, .. medians];
        }

        var measured = results.Where(result => result.Lengths > 0);
        return new(
            "monte-carlo-lengths",
            "Median length of the intervals",
            ["model", "estimator", "parameter", "markets", .. methods],
            [.. measured.SelectMany(result => result.Parameters.Select(parameter => Row(result, parameter)))])
        { Notes = ["A set's length is the sum over its pieces, and 0 if it is empty. The Wald interval is taken whole, past any bound.", .. OwnNotes(results)] };
    }

    private static string[] OwnNotes(IReadOnlyList<MonteCarloResult> results)
    {
        var own = results.Where(result => result.OwnIntervals).Select(result => $"{result.Model} by {result.Estimator}").ToList();
        return own.Count == 0 ? [] : [$"For {Wording.List(own)}, the column 'wald' is of the estimator's own interval, as a fit reports it."];
    }

    private static Cell[] Pair(Measured? figure) => [figure?.Value, figure?.Error];
}
