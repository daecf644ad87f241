namespace Ham.Diagnostics.Robustness;

/// <summary>Tests the restriction in <c>fix</c> on each fit, or else finds the pairs of fits in which one model is the other with parameters held.</summary>
internal sealed class NestedTest : ISampleDiagnostic
{
    public string Name => "nested-test";

    public string Description => "Tests a restriction such as no switching, or each model against any larger one that nests it, with a bootstrap p-value";

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Count("draws", null, 0, 100_000, $"Samples simulated from the restricted model for a bootstrap p-value (default {RatioTests.DefaultDraws} for ml and nls, and 0 for moments)"),
        OptionSpec.Count("searches", 12, 0, 1000, "Random starts for each model on each simulated sample, besides those from the fitted points"),
        OptionSpec.Text("fix", null, "A restriction to test on each fit, as in beta=0"),
    ];

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        var byMoments = fits.Where(fit => fit.Estimate.Moments is not null).DistinctBy(fit => (fit.Problem.Model, fit.Estimate.Moments)).ToList();
        var byRatio = fits.Where(fit => fit.Estimate.Moments is null && RatioCriterion.Serves(fit)).ToList();
        var (moments, ratios, untested) = (new MomentTests(sample, options), new RatioTests(sample, options), new List<string>());
        if (options.Has("fix"))
        {
            var values = Restriction.Read(options.Text("fix"));
            Impose(byMoments.ConvertAll(OmittedParameters.HoldOutsideMoments), values, untested, context).ForEach(pair => moments.Add(pair, context));
            Impose(byRatio, values, untested, context).ForEach(pair => ratios.Add(pair, context));
        }
        else
        {
            Pairs(byMoments.ConvertAll(OmittedParameters.HoldOutsideMoments), NestedPair.Find, context).ForEach(pair => moments.Add(pair, context));
            Pairs(byRatio, (small, large) => NestedPair.FindByRatio(small, large, context), context).ForEach(pair => ratios.Add(pair, context));
        }

        Table[] tables = [.. new[] { ratios.ToTable(), moments.ToTable() }.OfType<Table>()];
        return tables.Length == 0
            ? new Findings { NotApplicable = untested.Count > 0 ? string.Join(' ', untested) : Advice(fits, [.. byMoments, .. byRatio]) }
            : new Findings
            {
                Tables = [.. tables.Select(table => table with { Notes = [.. table.Notes, .. untested.Select(reason => $"Not tested: {reason}")] })],
                Warnings = [.. ratios.Warnings, .. moments.Warnings],
                Answer = ratios.Answer,
            };
    }

    private static List<NestedPair> Impose(List<Fit> fits, List<(string Name, double Value)> values, List<string> untested, WorkContext context)
    {
        var pairs = new List<NestedPair>();
        foreach (var fit in values.Count > 0 ? fits : [])
        {
            if (Restriction.Refuse(fit, values) is { } refusal)
            {
                untested.Add(refusal);
                continue;
            }

            try
            {
                pairs.Add(Restriction.Impose(fit, values, context.Part("restricted")));
            }
            catch (HamException exception)
            {
                untested.Add($"{fit.Label} has no estimate under the restriction. {exception.Message}");
            }
        }

        return pairs;
    }

    private static List<NestedPair> Pairs(List<Fit> fits, Func<Fit, Fit, NestedPair?> find, WorkContext context)
    {
        NestedPair? Find(Fit small, Fit large)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            return find(small, large);
        }

        return [.. fits.SelectMany(_ => fits, Find).OfType<NestedPair>()];
    }

    private static string Advice(IReadOnlyList<Fit> fits, List<Fit> eligible)
    {
        var rowsDiffer = eligible.DistinctBy(fit => fit.Problem.Sample.Length).Count() > 1;
        return "No fitted model is another with parameters held, on the same moments or likelihood. "
            + "Give 'fix', as in beta=0, or list both models, under ml, nls or an estimator that uses moments."
            + (rowsDiffer ? " They must also have the same rows: set a 'from' at which every model has its lags." : "")
            + (fits.Any(fit => fit.Estimate.Simulation is not null) ? " Simulated moments are not tested: compare their J and acceptance." : "");
    }
}
