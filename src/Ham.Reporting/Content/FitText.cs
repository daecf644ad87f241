namespace Ham.Reporting;

/// <summary>What the terminal and the report both say of one fit.</summary>
internal static class FitText
{
    public const string Acceptance =
        "The acceptance is the share of the model's simulated samples whose own J is below the 95% quantile of the bootstrap draws' J.";

    public const string SearchShocks =
        "The search fitted its own fixed shocks too, so its criterion only orders the minima. Test and compare with J, which is on fresh shocks.";

    /// <summary>A longer table, such as one of draws, is for a file and not for a glance.</summary>
    private const int ShortTable = 50;

    /// <summary>The test and the other measures of the whole fit, each as a short line.</summary>
    public static IEnumerable<string> Measures(FitResult fit)
    {
        if (fit.Test is { } test)
        {
            var shocks = fit.Simulation is null ? "" : " on fresh shocks";
            yield return $"{test.Name} = {Numbers.Statistic(test.Statistic)}{shocks}, df = {test.Df}, p-value {Numbers.PValue(test.PValue)}";
        }

        if (fit.Simulation is not null)
        {
            yield return $"Acceptance = {AcceptanceOf(fit)}";
        }

        if (fit.SumOfSquares is { } sum)
        {
            yield return $"Sum of squares = {sum:G6}";
        }
    }

    public static string AcceptanceOf(FitResult fit) => fit.Simulation is { } simulation ? Numbers.Statistic(simulation.Acceptance) : "";

    /// <summary>Whether a table belongs beside the estimates. Those of a fit on a model's moments are details of its weighting.</summary>
    public static bool IsShownAtOnce(FitResult fit, Table table) => fit.Moments is null && table.Rows.Count is > 0 and <= ShortTable;
}
