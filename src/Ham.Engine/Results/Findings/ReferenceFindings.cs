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
        yield return Finding.Answer($"Ham reproduces {reproduced} of the {printed} printed figures of {reference.Title}.", Evidence.Reference);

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

        // A title such as "Table 1. XMM" is known by its first part, unless another title starts the same.
        string Name(ReproductionTally table)
        {
            var start = table.Title.Split(". ")[0];
            return tables.Count(other => other.Title.Split(". ")[0] == start) == 1 ? start : table.Title.Split(". ")[^1];
        }
    }

    private static bool IsPartial(ReproductionTally table) => table.Reproduced > 0 && table.Reproduced < table.Printed;
}
