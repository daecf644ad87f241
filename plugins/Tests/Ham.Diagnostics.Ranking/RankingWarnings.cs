namespace Ham.Diagnostics.Ranking;

/// <summary>What makes a place in the ranking unfair or unsure. Each warning names the fits that it concerns.</summary>
internal static class RankingWarnings
{
    public const string ExtraInformation = "extra-information";
    private const string Spike = "spike", UncertainEvidence = "uncertain-evidence";
    private const int FewRows = 30;

    public static IEnumerable<Warning> Of(Contest contest)
    {
        Warning? About(Func<Entry, bool> concerns, string code, string message)
        {
            string[] labels = [.. contest.Entries.Where(concerns).Select(entry => entry.Label)];
            return labels.Length == 0 ? null : new Warning(code, $"{string.Join(", ", labels)}: {message}") { Parameters = labels };
        }

        Warning? Inherited(string code, string message) => About(entry => entry.Contestant.WarningCodes.Contains(code), code, message);
        bool HasEvidence(Entry entry) => !contest.OutOfSample && entry.Fit.Estimate.Likelihood?.LogEvidence is not null;
        var evidenceRowsDiffer = contest.Entries.Where(HasEvidence).DistinctBy(entry => entry.Fit.Estimate.Likelihood!.Rows).Count() > 1;
        var where = contest.OutOfSample ? " in at least one window" : "";
        var news = contest.IsOfPrice ? "fundamental, dividend or further series" : "outside series";
        Warning?[] warnings =
        [
            About(
                entry => entry.Contestant.SeesNews,
                ExtraInformation,
                $"given each period's own {news}, which a model of {(contest.IsOfPrice ? "past prices" : "the past alone")} is not. "
                + "A lead over such a rival may come from that news alone, and these are not true forecasts."),
            Inherited(Spike, $"the estimate is a spike of the likelihood{where}, so its place in the ranking is an accident of the search."),
            Inherited(FilterReport.Degenerate, $"the filter's weights collapse or it misses rare shocks{where}, so the likelihood may be too low."),
            Inherited(FilterReport.UndefinedParticles, $"the model gives no number for some particles{where}, which lowers the likelihood."),
            contest.OutOfSample ? null : Inherited(UncertainEvidence, "the evidence rests on few effective draws, and may be too low."),
            About(
                entry => entry.LogLoss is null && Contestant.HasDensity(entry.Fit) && contest.Rows > 1,
                "zero-density",
                $"some {(contest.IsOfPrice ? "price" : "row")} has a density of zero, or none, at the estimate. There is no log likelihood to rank."),
            About(
                entry => evidenceRowsDiffer && HasEvidence(entry),
                "different-rows",
                "the evidence is on different rows, and does not compare. Set a 'from' at which every model has its lags."),
            About(
                entry => entry.Contestant.FailedWindows > 0,
                "failed-windows",
                "some windows have no estimate. The periods that follow them are left out for every model."),
            contest.Rows is > 0 and < FewRows ? new("few-observations", $"{contest.Rows} rows are too few for the p-values to be reliable.") : null,
        ];
        return warnings.OfType<Warning>();
    }
}
