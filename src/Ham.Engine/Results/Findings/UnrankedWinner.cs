namespace Ham.Engine;

/// <summary>Which of a sample's fits does best by a measure that they share, where no test compares them.</summary>
internal static class UnrankedWinner
{
    /// <summary>An RMSE within this share of the smallest is named as a near tie.</summary>
    private const double NearTie = 0.01;

    private const string Untested = "No test was run of whether the lead is more than chance: add the diagnostic 'ranking'.";

    private const string NoMeasure = "These fits share no measure, so no model wins: add the diagnostic 'ranking'.";

    public static IEnumerable<Finding> Of(List<FitResult> fits, List<FitMeasures> measures)
    {
        if (fits.DistinctBy(fit => fit.Label).Count() < 2)
        {
            return [];
        }

        var text = ByLikelihood(fits) ?? ByError(fits, measures) ?? NoMeasure;
        return [Finding.Answer(text, Evidence.Fits)];
    }

    /// <summary>J compares between fits that match the same statistics under the same weights, which their standard errors betray.</summary>
    public static IEnumerable<Finding> BySimulation(List<FitResult> fits)
    {
        var simulated = fits.FindAll(fit => fit is { Simulation: not null, Test: not null } && double.IsFinite(fit.Test.Statistic));
        static string Target(FitResult fit) => string.Join(' ', fit.Simulation!.Statistics.Select(each => (each.Name, each.Data, each.StdError)));
        foreach (var contest in simulated.GroupBy(Target).Where(group => group.DistinctBy(fit => fit.Label).Count() > 1))
        {
            var order = contest.OrderBy(fit => fit.Test!.Statistic).ToList();
            string Name(FitResult fit) => Wording.Fit(fit, fits);
            var text = $"{Name(order[0])} matches the statistics best of {order.Count}, with J = {order[0].Test!.Statistic:F2} "
                + $"against {order[1].Test!.Statistic:F2} for {Name(order[1])}.";
            var likeliest = order.MaxBy(fit => fit.Test!.PValue)!;
            if (!ReferenceEquals(likeliest, order[0]) && likeliest.Test!.PValue is { } p)
            {
                text += $" Allowing for the number of parameters, {Name(likeliest)} does ({Wording.PValue(p)}).";
            }

            var standing = order.Count(fit => !FitFindings.IsRejected(fit));
            text += standing > 1
                ? $" The data do not single one out: {standing} are not rejected, and no test compares them with each other."
                : " No test compares them with each other.";
            yield return Finding.Answer(text, Evidence.Fits);
        }
    }

    private static string? ByLikelihood(List<FitResult> fits)
    {
        static string Explained(FitResult fit) => fit.ObservedSeries is { } names ? Wording.List(names.Order(StringComparer.Ordinal)) : "the log price";
        if (fits.Exists(fit => fit.Likelihood is null) || fits.DistinctBy(fit => (fit.Likelihood!.Rows, Explained(fit))).Count() > 1)
        {
            return null;
        }

        static double AicOfPrice(FitResult fit) => fit.Likelihood!.Aic + (2 * (fit.Likelihood.Value - fit.Likelihood.OfPrice));
        var order = fits.Where(fit => double.IsFinite(AicOfPrice(fit))).OrderBy(AicOfPrice).ToList();
        if (order.Find(fit => fit.Label != order[0].Label) is not { } rival)
        {
            return null;
        }

        var lead = Wording.Lead(Wording.Fit(rival, fits), AicOfPrice(rival) - AicOfPrice(order[0]));
        return $"{Wording.Fit(order[0], fits)} does best of {order.Count}: its AIC for {Explained(rival)} {lead}. {Untested}";
    }

    private static string? ByError(List<FitResult> fits, List<FitMeasures> measures)
    {
        var order = measures.Where(measure => double.IsFinite(measure.Rmse)).OrderBy(measure => measure.Rmse).ToList();
        var bestOfEach = order.DistinctBy(measure => measure.Model).ToList();
        if (bestOfEach.Count < 2)
        {
            return null;
        }

        var best = order[0];
        var name = fits.Count(fit => fit.Label == best.Model) == 1 ? best.Model : $"{best.Model} by {best.Estimator}";
        var close = bestOfEach.Skip(1).Where(other => other.Rmse <= (1 + NearTie) * best.Rmse).Select(other => other.Model).ToList();
        var ties = close.Count == 0 ? "" : $", with {Wording.List(close)} within {100 * NearTie}%";
        var size = $"RMSE {best.Rmse:G3}, R² {best.RSquared:F3}";
        return $"{name} has the smallest error in the return, of {order.Count} fits ({size}){ties}. {Untested}";
    }
}
