namespace Ham.Engine;

/// <summary>Which of a publication's printed figures a study reproduces.</summary>
internal static class ReferenceFindings
{
    private const int MostTablesNamed = 20;

    public static IEnumerable<Finding> Of(ReferenceResult reference)
    {
        var tables = reference.Tallies();
        if (tables.Count == 0)
        {
            yield break;
        }

        var (reproduced, printed) = (tables.Sum(table => table.Reproduced), tables.Sum(table => table.Printed));
        var under = reference.Judged is { } judged ? $", under the '{judged.Name}' conventions" : "";
        var headline = $"Ham reproduces {reproduced} of the {printed} printed figures of {reference.Title}{under}.";
        yield return Finding.Answer(string.Join(' ', reference.Unjudged.Select(Otherwise).Prepend(headline)).Trim(), Evidence.Reference);
        if (reference.Conventions is { } sets)
        {
            yield return Finding.Answer(string.Join(' ', sets.Select(set => $"The word '{set.Name}' means {set.Meaning}.")), Evidence.Reference);
        }

        (string Opening, Func<ReproductionTally, string?> Describe)[] groups =
        [
            ("Reproduced in full", table => table.Reproduced == table.Printed ? Name(table) : null),
            ("Reproduced in part", table => IsPartial(table) ? $"{Name(table)} ({table.Reproduced} of {table.Printed})" : null),
            ("Not reproduced", table => table.Reproduced == 0 ? Name(table) : null),
        ];
        foreach (var (opening, describe) in groups)
        {
            var named = tables.Select(describe).OfType<string>().ToList();
            if (named.Count > 0)
            {
                yield return Finding.Answer($"{opening}: {Wording.List(named, MostTablesNamed)}.", Evidence.Reference);
            }
        }

        string Otherwise(ConventionSet set)
        {
            var counted = tables.FindAll(table => set.MatchesIn(table) is not null);
            if (counted is not [var first, ..])
            {
                return "";
            }

            var example = counted.Count == 1 ? "" : $", and {set.MatchesIn(first)} of the {first.Printed} in {Name(first)}";
            return $"Under '{set.Name}' it matches {counted.Sum(set.MatchesIn)} of {counted.Sum(table => table.Printed)}{example}.";
        }

        // A title such as "Table 1. XMM" is known by its first part, unless another title starts the same.
        string Name(ReproductionTally table)
        {
            var start = table.Title.Split(". ")[0];
            return tables.Count(other => other.Title.Split(". ")[0] == start) == 1 ? start : table.Title.Split(". ")[^1];
        }
    }

    private static bool IsPartial(ReproductionTally table) => table.Reproduced > 0 && table.Reproduced < table.Printed;
}
