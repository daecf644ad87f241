namespace Ham.Diagnostics.Ranking;

/// <summary>A ranking for people to read.</summary>
internal static class RankingTables
{
    private const string InSampleNote =
        "Ordered by AIC; lower is better. Likelihoods are of {0}, on the rows that all share, so they can differ from a fit's own.";

    private const string OutOfSampleNote =
        "Ordered by the log score, the sum of the one-step log densities of {0}; higher is better. Each comes from the window before it.";

    private const string SetNote = "A model whose MCS p-value is under 0.1 is outside the 90% model confidence set: some other does better.";

    private const string TwoSets = "The first is on log densities, and the second on squared errors.";

    private const string NoPenalty = "Neither the set nor the tests of pairs charge for parameters.";

    private const string PairsNote = "A positive statistic favours the first. Vuong's is on log densities";

    private const string NestedNote = "In a nested pair one model can reproduce the other's fit. The tests do not hold there, so there is no p-value.";

    public static Table[] Of(Contest contest, ModelRanking ranking)
    {
        Table[] tables = [Models(contest, ranking), Pairs(ranking), .. contest.OutOfSample ? [] : new[] { Simulated(contest) }];
        return [.. tables.Where(table => table.Rows.Count > 0).Select(WithoutEmptyColumns)];
    }

    private static Table Models(Contest contest, ModelRanking ranking)
    {
        static Cell[] Row(Entry entry, RankedModel model) =>
        [
            model.Label, entry.Parameters, model.LogLikelihood, model.Aic, model.Bic, model.LogEvidence,
            model.ConfidenceSetP, model.Rmse, model.SquaredErrorSetP,
        ];
        var (name, kind, score) = ranking.OutOfSample ? ("forecast-models", "out of", "log score") : ("models", "in", "log likelihood");
        string[] columns = ["model", "parameters", score, "AIC", "BIC", "log evidence", "MCS p-value", "RMSE", "RMSE's MCS p-value"];
        return new(name, $"Ranking {kind} sample, on {ranking.Rows} rows", columns, [.. contest.Entries.Zip(ranking.Models, Row)])
        {
            Notes = [.. Notes(contest)],
        };
    }

    private static IEnumerable<string> Notes(Contest contest)
    {
        var data = contest.IsOfPrice ? "the log price" : "the observed columns";
        yield return (contest.OutOfSample ? OutOfSampleNote : InSampleNote).Replace("{0}", data, StringComparison.Ordinal);
        foreach (var entry in contest.Entries.Where(entry => entry.Contestant.IsBenchmark))
        {
            var order = entry.Fit.Problem.Model.Model.Name != Autoregression.Var ? ""
                : contest.OutOfSample ? " in the last window; AIC picks each window's order"
                : ", whose order AIC picks";
            var pooled = entry.Fit.Problem.Sample.IsPanel ? " All groups share its parameters." : "";
            yield return $"{entry.Label} is {entry.Fit.Problem.Model.Model.Description}{order}.{pooled}";
        }

        if (contest.Entries.Any(entry => entry.Parameters > Nesting.MostParameters))
        {
            yield return $"A model with over {Nesting.MostParameters} parameters is not searched for those that it nests, against which its p-values do not hold.";
        }

        var sets = contest.Entries.Any(entry => entry.SquaredError is not null) ? $"{SetNote} {TwoSets}" : SetNote;
        yield return contest.OutOfSample ? sets : $"{sets} {NoPenalty}";
        var withDensity = contest.Entries.Where(entry => entry is { LogLoss: not null, Contestant.IsBenchmark: false }).Select(entry => entry.Fit).ToList();
        if (contest.Entries.Any(entry => entry is { LogLoss: null, SquaredError: not null }))
        {
            yield return "A fit with no density comes last, in the order of its RMSE.";
        }

        if (!contest.OutOfSample && withDensity.Exists(fit => fit.Estimate.Likelihood is null || fit.Estimate.IsPosterior))
        {
            yield return "An estimate that does not maximise the likelihood, such as one from moments or a posterior mean, understates its model's.";
        }

        if (withDensity.Exists(fit => ModelLikelihood.Of(fit).IsNoisy))
        {
            yield return "A model with hidden states is scored by one run of its filter, and carries that run's Monte Carlo error.";
        }
    }

    private static Table Pairs(ModelRanking ranking)
    {
        static Cell[] Row(RankedPair pair) =>
            [$"{pair.First} against {pair.Second}", pair.Vuong, pair.PValue, pair.DieboldMariano, pair.DieboldMarianoP, pair.Nested ? "nested" : null];
        var (name, title) = ranking.OutOfSample ? ("forecast-pairs", "Each pair, out of sample") : ("pairs", "Each pair");
        var hasErrors = ranking.Models.Any(model => double.IsFinite(model.Rmse));
        var note = hasErrors ? $"{PairsNote}, and Diebold and Mariano's (DM) on squared errors." : $"{PairsNote}.";
        return new(name, title, ["pair", "Vuong", "p-value", "DM", "DM p-value", "remark"], [.. ranking.Pairs.Select(Row)])
        {
            Notes = ranking.Pairs.Any(pair => pair.Nested) ? [note, NestedNote] : [note],
        };
    }

    private static Table Simulated(Contest contest)
    {
        static Cell[] Row(Entry entry)
        {
            var (test, simulation) = (entry.Fit.Estimate.Test, entry.Fit.Estimate.Simulation!);
            return [entry.Label, simulation.Statistics.Count, test?.Statistic, test?.Df, test?.PValue, simulation.Acceptance];
        }

        var entries = contest.Entries.Where(entry => entry.Fit.Estimate.Simulation is not null).OrderBy(entry => entry.Fit.Estimate.Test?.Statistic);
        return new("simulated", "Fits by simulated moments, by J", ["model", "statistics", "J", "df", "p-value", "acceptance"], [.. entries.Select(Row)])
        {
            Notes = ["Lower is better. J compares only between fits with the same statistics, bootstrap, block size and kind of return."],
        };
    }

    private static Table WithoutEmptyColumns(Table table)
    {
        var kept = Enumerable.Range(0, table.Columns.Count).Where(j => table.Rows.Any(row => row[j] != Cell.Empty)).ToList();
        return table with { Columns = kept.ConvertAll(j => table.Columns[j]), Rows = [.. table.Rows.Select(row => kept.ConvertAll(j => row[j]))] };
    }
}
