namespace Ham.Engine;

/// <summary>Who leads a ranking, and whether the model confidence set can tell it from the rest.</summary>
internal static class RankedWinner
{
    /// <summary>A model with a lower p-value is outside the 90% set.</summary>
    private const double SetLevel = 0.1;

    private const string ExtraInformation = "extra-information";

    public static IEnumerable<Finding> Of(RankingResult ranking, string explained = "the return")
    {
        var where = ranking.OutOfSample ? "out of sample" : "in sample";
        var byDensity = ranking.Models.Where(model => double.IsFinite(model.LogLikelihood)).ToList();
        var byError = ranking.Models.Where(model => double.IsFinite(model.Rmse)).OrderBy(model => model.Rmse).ToList();
        var leaders = new List<RankedModel>();
        if (byDensity.Count > 1)
        {
            var (best, next) = (byDensity[0], byDensity[1]);
            var (measure, lead) = ranking.OutOfSample ? ("log score", best.LogLikelihood - next.LogLikelihood) : ("AIC", next.Aic - best.Aic);
            var field = byDensity.Count == ranking.Models.Count ? $"{byDensity.Count} models" : $"the {byDensity.Count} with a likelihood";
            var verdict = Verdict(ranking, byDensity, model => model.ConfidenceSetP);
            leaders.Add(best);
            yield return Finding.Answer(
                $"{best.Label} does best {where}, of {field}: its {measure} {Wording.Lead(next.Label, lead)}. {verdict}",
                Evidence.Rankings);
        }

        if (byError.Count > 1 && byError.Exists(model => !double.IsFinite(model.LogLikelihood)))
        {
            var verdict = Verdict(ranking, byError, model => model.SquaredErrorSetP);
            var best = byError[0];
            leaders.Add(best);
            yield return Finding.Answer(
                $"{best.Label} has the smallest error in {explained} {where}, of {byError.Count} models (RMSE {best.Rmse:G3}). {verdict}",
                Evidence.Rankings);
        }

        foreach (var doubt in leaders.Distinct().SelectMany(leader => Doubts(leader, leader == byDensity.FirstOrDefault() ? byDensity : byError)))
        {
            yield return Finding.Caution(doubt, Evidence.Rankings);
        }
    }

    private static string Verdict(RankingResult ranking, List<RankedModel> field, Func<RankedModel, double> setP)
    {
        var best = field[0];
        var tied = field.Skip(1).Where(model => !(setP(model) < SetLevel)).Select(model => model.Label).ToList();
        if (setP(best) < SetLevel)
        {
            return $"But the 90% model confidence set, which does not charge for parameters, holds only {Wording.List(tied)}.";
        }

        var nested = field.Skip(1).Select(model => model.Label).Except(tied).Where(label => AreNested(ranking, best.Label, label)).ToList();
        var exception = nested.Count == 0 ? "" : $" That test does not hold for {Wording.List(nested)}, where one model nests the other.";
        var rivals = tied.Count > 2 && tied.Count == field.Count - 1 ? "any of the others" : Wording.List(tied);
        return tied.Count == 0
            ? $"The data can tell it from the others: it is alone in the 90% model confidence set.{exception}"
            : $"The data cannot tell it from {rivals} (90% model confidence set).{exception}";
    }

    private static bool AreNested(RankingResult ranking, string one, string other) =>
        ranking.Pairs.Any(pair => pair.Nested && ((pair.First, pair.Second) == (one, other) || (pair.First, pair.Second) == (other, one)));

    private static IEnumerable<string> Doubts(RankedModel leader, List<RankedModel> field)
    {
        var bestWithoutNews = field.Find(model => !model.Warnings.Contains(ExtraInformation));
        if (leader.Warnings.Contains(ExtraInformation) && bestWithoutNews is not null)
        {
            yield return $"{leader.Label} is given each period's own news, such as the fundamental, and its lead may come from that alone. "
                + $"Of the models that see only the past, {bestWithoutNews.Label} does best.";
        }

        var others = leader.Warnings.Where(code => code != ExtraInformation).ToList();
        if (others.Count > 0)
        {
            yield return $"The first place of {leader.Label} is unsure: the ranking warns {Wording.List(others)}.";
        }
    }
}
