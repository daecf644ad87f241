namespace Ham.Diagnostics.Robustness;

/// <summary>Finds the pairs of fits in which one model is the other with parameters held, and tests the restriction on their common moments.</summary>
internal sealed class NestedTest : ISampleDiagnostic
{
    public string Name => "nested-test";

    public string Description => "Tests each model against any larger one in the study that nests it, allowing for a null on the boundary";

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Count("draws", 0, 0, 100_000, "Markets simulated from the restricted model for a bootstrap p-value, such as 199; 0 for none"),
        OptionSpec.Count("searches", 12, 0, 1000, "Random starts for each model on each simulated market, besides those from the fitted points"),
    ];

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        var distinct = fits.Where(fit => fit.Estimate.Moments is not null).DistinctBy(fit => (fit.Problem.Model, fit.Estimate.Moments))
            .Select(OmittedParameters.HoldOutsideMoments).ToList();
        var (rows, warnings) = (new List<Cell[]>(), new List<Warning>());
        var (draws, outcomes) = (options.Count("draws"), new List<BootstrapOutcome>());
        foreach (var (small, large) in distinct.SelectMany(small => distinct.Select(large => (small, large))))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (NestedPair.Find(small, large) is not { } nested)
            {
                continue;
            }

            var larger = new Cue(large);
            var restricted = new Cue(small, larger.Window).Minimum(context);
            var free = restricted is null ? null : larger.Minimum(context, alsoFrom: nested.Embed(restricted.Values));
            if (restricted is null || free is null)
            {
                continue;
            }

            var (pair, held) = (nested.Label, nested.Held);
            var distance = NestedPair.Difference(restricted, free);
            var plain = MomentProblems.ChiSquared("D", distance, held.Count).PValue;
            var onBoundary = large.Problem.Model.Parameters.Any(p => held.TryGetValue(p.Name, out var value) && (value <= p.Lower || value >= p.Upper));
            var (pValue, law) = !onBoundary ? (plain, $"χ²({held.Count})")
                : held.Count == 1 ? (distance > 0 ? plain / 2 : 1, "half 0, half χ²(1)")
                : (plain, $"at most χ²({held.Count})");

            // The difference can never exceed the restricted model's own J, whatever the larger model does with its freedom.
            var bound = MomentProblems.ChiSquared("J", distance, larger.Moments.Moments.Count - restricted.Values.Count).PValue;
            if (pValue < 0.05 && bound >= 0.05)
            {
                warnings.Add(new("fragile-rejection", "The rejection holds only if the larger model is well identified; the conservative p-value does not reject.") { Parameters = [pair] });
            }

            rows.Add([pair, string.Join(", ", held.Select(value => $"{value.Key} = {value.Value}")), restricted.Criterion, free.Criterion, distance, pValue, law, bound]);
            if (MomentProblems.ChiSquared("J", free.Criterion, larger.Moments.Moments.Count - free.Values.Count).PValue < 0.05)
            {
                warnings.Add(new("larger-model-rejected", $"{large.Label} is itself rejected at 5%, and this test assumes that it holds.") { Parameters = [pair] });
            }

            if (draws > 0)
            {
                var bootstrap = new NestedBootstrap(nested, sample, larger.Window, restricted, free);
                outcomes.Add(bootstrap.Run(draws, options.Count("searches"), context.Part("bootstrap")));
            }
        }

        var table = new Table("tests", "Nested tests on common moments", ["test", "null", "J restricted", "J", "difference", "p-value", "distribution", "conservative p"], rows)
        {
            Notes = ["Both J statistics are continuously updated. A null on the boundary can be left in one direction only, so half the time the difference is zero. Under weak identification that p-value is too small. The conservative one uses the restricted model's own degrees of freedom, and holds regardless."],
        }.With(ColumnKind.PValue, "p-value", "conservative p", "bootstrap p");
        var rowsDiffer = distinct.DistinctBy(fit => fit.Problem.Sample.Length).Count() > 1;
        var advice = rowsDiffer ? " They must also have the same rows: set a 'from' at which every model has its lags." : "";
        advice += fits.Any(fit => fit.Estimate.Simulation is not null) ? " Simulated moments are not tested: compare their J and acceptance." : "";
        return rows.Count == 0
            ? new Findings { NotApplicable = $"No fitted model is another with parameters held, on the same moments. List both models under one estimator that uses moments.{advice}" }
            : new Findings { Tables = [WithBootstrap(table, outcomes, draws)], Warnings = [.. warnings, .. outcomes.Select(outcome => outcome.Warning).OfType<Warning>()] };
    }

    private static Table WithBootstrap(Table table, List<BootstrapOutcome> outcomes, int draws)
    {
        if (draws == 0)
        {
            return table with { Notes = [.. table.Notes, "For a bootstrap p-value, give nested-test the option draws, such as 199."] };
        }

        var method = $"The bootstrap p ranks the difference among those of {draws} markets simulated from the fitted restricted model. "
            + "Reject where it is at or below the level.";
        return table with
        {
            Columns = [.. table.Columns, "bootstrap p"],
            Rows = [.. table.Rows.Zip(outcomes, (row, outcome) => (Cell[])[.. row, outcome.PValue])],
            Notes = [.. table.Notes, method, .. outcomes.Select(outcome => outcome.Note).OfType<string>().Distinct()],
        };
    }
}
