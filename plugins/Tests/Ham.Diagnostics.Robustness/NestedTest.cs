namespace Ham.Diagnostics.Robustness;

/// <summary>Finds the pairs of fits in which one model is the other with parameters held, and tests the restriction on their common moments.</summary>
internal sealed class NestedTest : ISampleDiagnostic
{
    public string Name => "nested-test";

    public string Description => "Tests each model against any larger one in the study that nests it, allowing for a null on the boundary";

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        var distinct = fits.Where(fit => fit.Estimate.Moments is not null).DistinctBy(fit => (fit.Problem.Model, fit.Estimate.Moments))
            .Select(OmittedParameters.HoldOutsideMoments).ToList();
        var (rows, warnings) = (new List<Cell[]>(), new List<Warning>());
        foreach (var (small, large) in distinct.SelectMany(small => distinct.Select(large => (small, large))))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (Restriction(small, large) is not { } held)
            {
                continue;
            }

            var larger = new Cue(large);
            var restricted = new Cue(small, larger.Window).Minimum(context);
            var free = restricted is null ? null : larger.Minimum(context, alsoFrom: Embed(small, restricted.Values, large, held));
            if (restricted is null || free is null)
            {
                continue;
            }

            // The larger model's bounds may stop just short of the null, which can leave its J a hair higher.
            var distance = Math.Max(0, restricted.Criterion - free.Criterion);
            var plain = MomentProblems.ChiSquared("D", distance, held.Count).PValue;
            var onBoundary = large.Problem.Model.Parameters.Any(p => held.TryGetValue(p.Name, out var value) && (value <= p.Lower || value >= p.Upper));
            var (pValue, law) = !onBoundary ? (plain, $"χ²({held.Count})")
                : held.Count == 1 ? (distance > 0 ? plain / 2 : 1, "half 0, half χ²(1)")
                : (plain, $"at most χ²({held.Count})");

            // The difference can never exceed the restricted model's own J, whatever the larger model does with its freedom.
            var bound = MomentProblems.ChiSquared("J", distance, larger.Moments.Moments.Count - restricted.Values.Count).PValue;
            var pair = $"{small.Label} against {large.Label}";
            if (pValue < 0.05 && bound >= 0.05)
            {
                warnings.Add(new("fragile-rejection", "The rejection holds only if the larger model is well identified; the conservative p-value does not reject.") { Parameters = [pair] });
            }

            rows.Add([pair, string.Join(", ", held.Select(value => $"{value.Key} = {value.Value}")), restricted.Criterion, free.Criterion, distance, pValue, law, bound]);
            if (MomentProblems.ChiSquared("J", free.Criterion, larger.Moments.Moments.Count - free.Values.Count).PValue < 0.05)
            {
                warnings.Add(new("larger-model-rejected", $"{large.Label} is itself rejected at 5%, and this test assumes that it holds.") { Parameters = [pair] });
            }
        }

        var table = new Table("tests", "Nested tests on common moments", ["test", "null", "J restricted", "J", "difference", "p-value", "distribution", "conservative p"], rows)
        {
            Notes = ["Both J statistics are continuously updated. A null on the boundary can be left in one direction only, so half the time the difference is zero. Under weak identification that p-value is too small. The conservative one uses the restricted model's own degrees of freedom, and holds regardless."],
        };
        var rowsDiffer = distinct.DistinctBy(fit => fit.Problem.Sample.Length).Count() > 1;
        var advice = rowsDiffer ? " They must also have the same rows: set a 'from' at which every model has its lags." : "";
        advice += fits.Any(fit => fit.Estimate.Simulation is not null) ? " Simulated moments are not tested: compare their J and acceptance." : "";
        return rows.Count == 0
            ? new Findings { NotApplicable = $"No fitted model is another with parameters held, on the same moments. List both models under one estimator that uses moments.{advice}" }
            : new Findings { Tables = [table], Warnings = warnings };
    }

    /// <summary>The values that make the larger model give the smaller one's very moments: its fixed values, and zero for what it lacks.</summary>
    private static Dictionary<string, double>? Restriction(Fit small, Fit large)
    {
        var (inner, outer) = (small.Problem.Model, large.Problem.Model);
        var held = outer.Parameters.Where(p => inner.Parameters.All(q => q.Name != p.Name)).ToDictionary(p => p.Name, p => inner.Fixed.GetValueOrDefault(p.Name));
        if (held.Count == 0 || held.Count + inner.Parameters.Count != outer.Parameters.Count || small.Estimate.Moments != large.Estimate.Moments)
        {
            return null;
        }

        var (own, other) = (new Cue(small), new Cue(large));
        var expected = new CueCriterion(own.Moments, other.Window).Value([.. small.Estimate.Values]);
        return own.Moments.Moments.SequenceEqual(other.Moments.Moments)
            && Math.Abs(new CueCriterion(other.Moments, other.Window).Value(Embed(small, small.Estimate.Values, large, held)) - expected) <= 1e-7 * (1 + expected) ? held : null;
    }

    private static double[] Embed(Fit small, IReadOnlyList<double> values, Fit large, Dictionary<string, double> held)
    {
        var byName = small.Problem.Model.Parameters.Zip(values).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        return [.. large.Problem.Model.Parameters.Select(p => byName.TryGetValue(p.Name, out var value) ? value : held[p.Name])];
    }
}
