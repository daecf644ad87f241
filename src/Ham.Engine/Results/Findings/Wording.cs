namespace Ham.Engine;

/// <summary>Lists and numbers as a sentence holds them.</summary>
internal static class Wording
{
    /// <summary>More names than this are a table's job.</summary>
    private const int MostNamed = 8;

    /// <summary>A smaller lead would be printed as 0.0.</summary>
    private const double LeastLead = 0.05;

    /// <summary>"a, b and c". Items that are lists themselves are parted by semicolons.</summary>
    public static string List(IEnumerable<string> items, int most = MostNamed)
    {
        var all = items.ToList();
        var named = all.Count > most ? [.. all.Take(most - 1), $"{all.Count - most + 1} more"] : all;
        if (named.Count < 2)
        {
            return string.Concat(named);
        }

        var isNested = named.Exists(IsList);
        return isNested ? string.Join("; ", named) : $"{string.Join(", ", named.SkipLast(1))} and {named[^1]}";
    }

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>How a measure stands to a rival's that is no better.</summary>
    public static string Lead(string rival, double lead) =>
        $"leads that of {rival} by {(lead < LeastLead ? $"under {LeastLead}, which is a tie" : $"{lead:F1}")}";

    public static string PValue(double value) => value < 0.001 ? "p < 0.001" : $"p = {value:F3}";

    /// <summary>The model's label, with the estimator's if the model has several fits among <paramref name="all"/>.</summary>
    public static string Fit(FitResult fit, IEnumerable<FitResult> all) =>
        all.Count(other => other.Label == fit.Label) == 1 ? fit.Label : $"{fit.Label} by {fit.EstimatorLabel}";

    /// <summary>Names the chosen fits by model. A bare name means all of that model's fits among the <paramref name="eligible"/>.</summary>
    public static string Fits(IEnumerable<FitResult> chosen, IEnumerable<FitResult> eligible)
    {
        var byModel = eligible.ToLookup(fit => fit.Label);
        var models = chosen.GroupBy(fit => fit.Label).Select(model => (Label: model.Key, Which: Which([.. model], [.. byModel[model.Key]])));
        return List(models.GroupBy(model => model.Which, model => model.Label).Select(alike => Qualified(List(alike), alike.Key)));
    }

    /// <summary>What stands in brackets cannot be mistaken for items of the outer list.</summary>
    private static bool IsList(string item) => item.Split(" (")[0].Contains(" and ");

    private static string Qualified(string models, string which) => which == "" ? models : $"{models} ({which})";

    private static string Which(List<FitResult> chosen, List<FitResult> all)
    {
        const int MostPlaces = 4;
        if (chosen.Count == all.Count)
        {
            return "";
        }

        if (chosen.Count <= MostPlaces && all.TrueForAll(fit => fit.Sample.Name == all[0].Sample.Name))
        {
            return $"by {List(chosen.Select(fit => fit.EstimatorLabel))}";
        }

        var areWindows = all.TrueForAll(fit => fit.Sample.WindowOf is not null);
        var hasOneEstimator = all.TrueForAll(fit => fit.EstimatorLabel == all[0].EstimatorLabel);
        if (chosen.Count <= MostPlaces && hasOneEstimator && !areWindows)
        {
            return $"on {List(chosen.Select(fit => fit.Sample.Name))}";
        }

        return $"in {chosen.Count} of {all.Count} {(areWindows && hasOneEstimator ? "windows" : "fits")}";
    }
}
