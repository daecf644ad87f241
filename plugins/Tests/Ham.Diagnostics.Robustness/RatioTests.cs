namespace Ham.Diagnostics.Robustness;

/// <summary>
/// Nested tests by the likelihood ratio. A null such as no switching leaves other parameters unidentified, and the statistic is
/// then not χ² (Davies 1977; Hansen 1996), so the bootstrap's p-value comes first.
/// </summary>
internal sealed class RatioTests(Sample sample, OptionValues options)
{
    public const int DefaultDraws = 199;

    private const double Level = 0.05;

    private readonly int draws = options.Has("draws") ? options.Count("draws") : DefaultDraws;
    private readonly List<Cell[]> rows = [];
    private readonly List<string> notes = [], verdicts = [];

    public List<Warning> Warnings { get; } = [];

    public string? Answer => verdicts.Count == 0 ? null : string.Join(' ', verdicts);

    public void Add(NestedPair pair, WorkContext context)
    {
        var criterion = new RatioCriterion(pair.Large);
        LocalMinimum Refit(Fit fit, Sample data, IReadOnlyList<double>[] from, WorkContext part) =>
            criterion.Lowest(fit.Problem with { Sample = data }, from, options.Count("searches"), part);

        // On the simulated samples the larger model also starts from the null, so it must on the data.
        var restricted = new LocalMinimum(pair.Small.Estimate.Values, criterion.Of(pair.Small.Estimate), 1);
        var free = criterion.Lowest(pair.Large.Problem, [pair.Embed(restricted.Values), pair.Large.Estimate.Values], randomStarts: 0, context.Part("free"));
        var statistic = NestedPair.Difference(restricted, free);
        var outcome = draws > 0 ? new NestedBootstrap(pair, sample, restricted, free, Refit).Run(draws, context.Part("bootstrap")) : new(double.NaN);
        var (pValue, law) = WhyNotChiSquared(pair, criterion) is { } obstacle ? (null, obstacle) : pair.Asymptotic(statistic);
        rows.Add([pair.Label, pair.Null, outcome.PValue, statistic, pValue, law]);
        notes.AddRange(new[] { outcome.Note, NoteOn(criterion) }.OfType<string>());
        Warnings.AddRange(outcome.Warning is { } warning ? [warning] : []);
        if (double.IsFinite(outcome.PValue))
        {
            var verdict = outcome.PValue <= Level ? "rejects" : "does not reject";
            verdicts.Add($"The bootstrap test {verdict} {pair.Null} in {pair.Large.Label} at 5% (p = {outcome.PValue:0.###}).");
        }
    }

    /// <summary>Null if no pair was tested.</summary>
    public Table? ToTable()
    {
        var method = draws == 0
            ? "For a bootstrap p-value, give nested-test the option draws, such as 199."
            : $"The bootstrap p ranks the statistic among those of {draws} samples simulated from the fitted restricted model. Reject where it is at or below the level.";
        const string Caution = "The other p-value holds only if the null leaves every other parameter identified.";
        string[] columns = ["test", "null", "bootstrap p", "LR", "p-value", "distribution"];
        var table = new Table("ratios", "Likelihood ratio tests", columns, rows) { Notes = [method, Caution, .. notes.Distinct()] };
        return rows.Count == 0 ? null : table.With(ColumnKind.PValue, "bootstrap p", "p-value");
    }

    private static string? WhyNotChiSquared(NestedPair pair, RatioCriterion criterion)
    {
        static IEnumerable<string> Unidentified(Fit fit) =>
            fit.Estimate.Warnings.Where(warning => warning.Code == WarningCodes.SingularVariance).SelectMany(warning => warning.Parameters);
        return !criterion.IsChiSquared ? "not χ², for a sum over equations"
            : Unidentified(pair.Small).Distinct().ToList() is [_, ..] names ? $"not χ²: the null leaves {string.Join(", ", names)} unidentified"
            : null;
    }

    private static string? NoteOn(RatioCriterion criterion) =>
        criterion.IsLeastSquares ? "For least squares, LR is the number of errors times the log of the ratio of the sums of squares."
        : criterion.IsNoisy ? "A particle filter's LR has the Monte Carlo error of two likelihoods."
        : null;
}
