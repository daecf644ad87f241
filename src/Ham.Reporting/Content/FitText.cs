using Ham.Numerics;

namespace Ham.Reporting;

/// <summary>What the terminal and the report both say of one fit.</summary>
internal static class FitText
{
    public const string Cautions = "What not to trust";

    public const string Acceptance =
        "The acceptance is the share of the model's simulated samples whose own J is below the 95% quantile of the bootstrap draws' J.";

    public const string SearchShocks =
        "The search fitted its own fixed shocks too, so its criterion only orders the minima. Test and compare with J, which is on fresh shocks.";

    public const string Posterior =
        "A Bayesian fit's estimate is the posterior mean, its error the posterior's standard deviation, and its interval the posterior's central 95%.";

    public const string LikelihoodUnits =
        "A log likelihood, AIC or BIC here is in its model's own units and rows. To compare models, use the diagnostic 'ranking'.";

    public const string RankedCriteria =
        "A log likelihood here is in its model's own units and rows. The ranking has the AIC and BIC, on the rows that all models share.";

    /// <summary>A panel can draw one warning for each of its groups.</summary>
    public const int MostMessagesOfACode = 6;

    /// <summary>A longer table, such as one of draws, is for a file and not for a glance.</summary>
    private const int ShortTable = 50;

    /// <summary>Whether a ranking gives the fit's AIC and BIC. Its own, on other rows or in other units, would then be a second pair.</summary>
    public static bool IsRanked(FitResult fit, StudyResults results) => results.Rankings
        .Where(ranking => ranking.Sample == fit.Sample.Name && !ranking.OutOfSample)
        .SelectMany(ranking => ranking.Models)
        .Any(model => double.IsFinite(model.Aic) && (model.Label == fit.Label || model.Label == $"{fit.Label} by {fit.EstimatorLabel}"));

    /// <summary>The test and the other measures of the whole fit, each as a short line.</summary>
    public static IEnumerable<string> Measures(FitResult fit, bool isRanked = false)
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

        if (fit.Observed is { } observed)
        {
            yield return $"R² of the observed variable = {Numbers.Statistic(observed.RSquared)}";
        }

        foreach (var line in fit.Likelihood is { } likelihood ? LikelihoodMeasures(fit, likelihood, isRanked) : [])
        {
            yield return line;
        }
    }

    /// <summary>The headings of a parameter's estimate, error and interval.</summary>
    public static string[] EstimateColumns(FitResult fit) =>
        fit.IsPosterior ? ["posterior mean", "posterior sd", "95% posterior interval"] : ["estimate", "std. error", "95% interval"];

    /// <summary>A likelihood's measures for a cell of a table, one a line.</summary>
    public static IEnumerable<string> BriefLikelihood(FitResult fit, bool isRanked)
    {
        if (fit.Likelihood is not { } likelihood)
        {
            yield break;
        }

        static string Brief(double value, double? error) => error is { } size ? $"{value:F2} ± {size:0.00#}" : $"{value:F2}";
        yield return $"log L {Brief(likelihood.Value, likelihood.Error)}";
        if (!isRanked)
        {
            yield return $"AIC {likelihood.Aic:F2}";
            yield return $"BIC {likelihood.Bic:F2}";
        }

        if (likelihood.LogEvidence is { } evidence)
        {
            yield return $"log evidence {Brief(evidence, likelihood.LogEvidenceError)}";
        }

        if (fit.Tuning.TryGetValue(Likelihoods.Particles, out var particles))
        {
            yield return fit.Search.Starts > 0 ? $"{particles:F0} particles, {fit.Search.Starts} starts" : $"{particles:F0} particles";
        }
    }

    /// <summary>A posterior's draws run to thousands of rows, which only a program reads.</summary>
    public static bool IsCsvOnly(FitResult fit, Table table) => fit.IsPosterior && table.Rows.Count > ShortTable;

    public static string AcceptanceOf(FitResult fit) => fit.Simulation is { } simulation ? Numbers.Statistic(simulation.Acceptance) : "";

    /// <summary>Whether a table belongs beside the estimates. Those of a fit on a model's moments are details of its weighting.</summary>
    public static bool IsShownAtOnce(FitResult fit, Table table) => fit.Moments is null && table.Rows.Count is > 0 and <= ShortTable;

    private static IEnumerable<string> LikelihoodMeasures(FitResult fit, LikelihoodSummary likelihood, bool isRanked)
    {
        static string WithError(double value, double? error) => error is { } size ? $"{value:F3} (Monte Carlo error {size:F3})" : $"{value:F4}";
        var where = fit.IsPosterior ? " at the posterior mean" : "";
        var criteria = isRanked ? "" : $", AIC = {likelihood.Aic:F2}, BIC = {likelihood.Bic:F2}";
        yield return $"Log likelihood{where} = {WithError(likelihood.Value, likelihood.Error)}{criteria}";
        if (likelihood.LogEvidence is { } evidence)
        {
            yield return $"Log evidence = {WithError(evidence, likelihood.LogEvidenceError)}";
        }
        else if (likelihood.ImproperPrior)
        {
            yield return "No log evidence, since a prior is improper";
        }

        if (fit.Choices.GetValueOrDefault(Filters.Name) == Filters.Kalman)
        {
            yield return "The likelihood is exact, by the Kalman filter";
        }

        if (fit.Tuning.TryGetValue(Likelihoods.Particles, out var particles))
        {
            var inChains = fit.Tuning.TryGetValue(FilterReport.ParticlesInChains, out var fewer) ? $" for this likelihood, and {fewer:F0} in the chains" : "";
            var starts = fit.Search.Starts > 0 ? $", and the search climbed from {fit.Search.Starts} starts" : "";
            yield return $"The filter used {particles:F0} particles{inChains}{starts}";
        }
    }
}
