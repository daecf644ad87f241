namespace Ham.Diagnostics.Robustness;

/// <summary>Nested tests by the difference in J on common moments.</summary>
internal sealed class MomentTests(Sample sample, OptionValues options)
{
    private const double Level = 0.05;

    private readonly int draws = options.Has("draws") ? options.Count("draws") : 0;
    private readonly List<Cell[]> rows = [];
    private readonly List<Warning> warnings = [];
    private readonly List<BootstrapOutcome> outcomes = [];

    public IEnumerable<Warning> Warnings => warnings.Concat(outcomes.Select(outcome => outcome.Warning).OfType<Warning>());

    public void Add(NestedPair pair, WorkContext context)
    {
        var larger = new Cue(pair.Large);
        var restricted = new Cue(pair.Small, larger.Window).Minimum(context);
        var free = restricted is null ? null : larger.Minimum(context, alsoFrom: pair.Embed(restricted.Values));
        if (restricted is null || free is null)
        {
            return;
        }

        var (distance, conditions) = (NestedPair.Difference(restricted, free), larger.Moments.Moments.Count);
        var (pValue, law) = pair.Asymptotic(distance);

        // The difference can never exceed the restricted model's own J, whatever the larger model does with its freedom.
        var bound = MomentProblems.ChiSquared("J", distance, conditions - restricted.Values.Count).PValue;
        if (pValue < Level && bound >= Level)
        {
            Warn(pair, "fragile-rejection", "The rejection holds only if the larger model is well identified; the conservative p-value does not reject.");
        }

        rows.Add([pair.Label, pair.Null, restricted.Criterion, free.Criterion, distance, pValue, law, bound]);
        if (MomentProblems.ChiSquared("J", free.Criterion, conditions - free.Values.Count).PValue < Level)
        {
            Warn(pair, "larger-model-rejected", $"{pair.Large.Label} is itself rejected at 5%, and this test assumes that it holds.");
        }

        if (draws > 0)
        {
            outcomes.Add(new NestedBootstrap(pair, sample, restricted, free, RefitWith(larger.Window)).Run(draws, context.Part("bootstrap")));
        }
    }

    /// <summary>Null if no pair was tested.</summary>
    public Table? ToTable()
    {
        string[] columns = ["test", "null", "J restricted", "J", "difference", "p-value", "distribution", "conservative p"];
        const string Note = "Both J statistics are continuously updated. A null on the boundary can be left in one direction only, so half the time the difference is zero. "
            + "Under weak identification that p-value is too small. The conservative one uses the restricted model's own degrees of freedom, and holds regardless.";
        var table = new Table("tests", "Nested tests on common moments", columns, rows)
        {
            Notes = [Note, "For a bootstrap p-value, give nested-test the option draws, such as 199."],
        }.With(ColumnKind.PValue, "p-value", "conservative p", "bootstrap p");
        var method = $"The bootstrap p ranks the difference among those of {draws} markets simulated from the fitted restricted model. "
            + "Reject where it is at or below the level.";
        return rows.Count == 0 ? null : draws == 0 ? table : table with
        {
            Columns = [.. columns, "bootstrap p"],
            Rows = [.. rows.Zip(outcomes, (row, outcome) => (Cell[])[.. row, outcome.PValue])],
            Notes = [Note, method, .. outcomes.Select(outcome => outcome.Note).OfType<string>().Distinct()],
        };
    }

    private Refit RefitWith(LagWindow window) => (fit, market, from, context) =>
    {
        var problem = fit.Problem with { Sample = market, At = null, StartingPoints = from, Starts = from.Length + options.Count("searches") };
        var search = MultiStart.Minimize(problem, () => new CueCriterion(problem.Model.CreateMoments(market, fit.Estimate.Moments!.Value), window), context);
        return search.Minima is [var best, ..] ? best : throw new HamException($"{fit.Label} has no finite J on a simulated market.");
    };

    private void Warn(NestedPair pair, string code, string message) => warnings.Add(new(code, message) { Parameters = [pair.Label] });
}
