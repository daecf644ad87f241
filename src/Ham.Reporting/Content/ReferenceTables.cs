namespace Ham.Reporting;

/// <summary>A publication's numbers beside Ham's, for a reader.</summary>
internal static class ReferenceTables
{
    /// <summary>How many figures of each table are reproduced, under each set of conventions.</summary>
    public static Table Tallies(ReferenceResult reference)
    {
        Cell[] Row(ReproductionTally tally) =>
            [tally.Title, tally.Printed, tally.Reproduced, .. reference.Unjudged.Select(other => (Cell)other.MatchesIn(tally))];
        var reproduced = reference.Judged is { } judged ? $"reproduced under '{judged.Name}'" : "reproduced";
        return new(
            "reproduction",
            $"Printed figures of {reference.Title}",
            ["table", "printed figures", reproduced, .. reference.Unjudged.Select(other => $"under '{other.Name}'")],
            [.. reference.Tallies().Select(Row)]);
    }

    /// <summary>With headings that say whose each number is, since a convention's name can read as the paper's. The CSV keeps the short ones.</summary>
    public static Table ForReader(Table table, ReferenceResult reference)
    {
        const string Quoted = "in the paper";
        if (!ReferenceResult.IsJudged(table))
        {
            return table;
        }

        string Ours(string heading) => reference.Conventions?.Any(set => set.Name == heading) == true ? $"Ham under '{heading}'" : $"Ham, '{heading}'";
        var places = table.Columns.TakeWhile(heading => heading != ReferenceResult.PrintedColumn).ToList();
        var ours = table.Columns.Skip(places.Count + 1).SkipLast(1).Select(Ours);
        var renamed = table with { Columns = [.. places, Quoted, .. ours, ReferenceResult.VerdictColumn] };
        return renamed.With(ColumnKind.Quoted, Quoted).With(ColumnKind.Verdict, ReferenceResult.VerdictColumn);
    }
}
