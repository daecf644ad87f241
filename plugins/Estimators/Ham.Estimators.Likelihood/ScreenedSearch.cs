namespace Ham.Estimators.Likelihood;

/// <summary>
/// The default search of a long state space, which tries its starts on the first tenth of the rows and then climbs on all of them.
/// It answers only where that leaves no doubt. Otherwise every start must be tried on every row.
/// </summary>
internal static class ScreenedSearch
{
    private const int Thinning = 10, FewestRows = 500;

    /// <summary>A peak whose deviance is this much worse on a tenth of the rows is no rival.</summary>
    private const double Decisive = 50;

    /// <summary>The level at which the first rows may reject the estimate from all of them, as after a break.</summary>
    private const double Level = 0.001;

    /// <summary>The climbs on all rows, and how they were chosen; null where it does not apply, or leaves a doubt.</summary>
    /// <param name="counted">The sample's rows after the burn-in.</param>
    public static (SearchSummary Search, Table Screening)? Try(EstimationProblem problem, int counted, WorkContext context)
    {
        var (model, sample, rows) = (problem.Model, problem.Sample, counted / Thinning);
        if (!problem.AdaptiveStarts || sample.IsPanel || rows < FewestRows || !model.Parts.StateSpace.Serves(sample))
        {
            return null;
        }

        var head = sample.Head(sample.Length - counted + rows);
        if (!model.Parts.StateSpace.Serves(head) || !model.Parts.LogDensity.Serves(head))
        {
            return null;
        }

        Deviance OnHead() => new(Likelihoods.CreateLogDensity(model, head));
        var screen = MultiStart.Minimize(problem with { Sample = head }, OnHead, context);
        if (!HasClearPeak(screen, model.Parameters))
        {
            return null;
        }

        // The typical point owes nothing to the first rows, so it is a second opinion.
        var peak = screen.Minima[0];
        IReadOnlyList<double>[] starts = [peak.Values, MultiStart.Centre(problem), .. problem.StartingPoints];
        var climbs = problem with { StartingPoints = starts, Starts = starts.Length, AdaptiveStarts = false };
        var search = MultiStart.Minimize(climbs, () => new Deviance(Likelihoods.CreateLogDensity(model, sample)), context);
        if (search is not { Converged: true, Minima: [var best] } || best.Starts < starts.Length)
        {
            return null;
        }

        var agreement = MomentProblems.ChiSquared("", OnHead().Value([.. best.Values]) - peak.Criterion, model.Parameters.Count);
        var screening = new Table(
            "screening",
            "Many starts were tried on the first rows, and only their best and the typical point on all rows",
            ["rows", "starts", "starts at the best peak", "peaks"],
            [[rows, screen.Starts, peak.Starts, screen.Minima.Count]]);
        return agreement.PValue > Level ? (search with { Evaluations = screen.Evaluations + search.Evaluations }, screening) : null;
    }

    /// <summary>A peak on a bound may only mean that so few rows cannot see a weak effect.</summary>
    private static bool HasClearPeak(SearchSummary screen, IReadOnlyList<Parameter> parameters) =>
        screen is { Converged: true, Minima: [var peak, ..] }
        && screen.Minima.Skip(1).All(rival => rival.Criterion > peak.Criterion + Decisive)
        && !parameters.Where((parameter, j) => parameter.IsAtBound(peak.Values[j])).Any();
}
