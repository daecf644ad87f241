using System.Globalization;
using System.Text.Json.Serialization;

namespace Ham.Engine;

/// <summary>One of a publication's figures, made of the study's figures at these paths.</summary>
internal sealed record FigurePlate(string Title, IReadOnlyList<string> Panels);

/// <summary>A publication's printed numbers beside a study's.</summary>
internal sealed record ReferenceResult(string Title, IReadOnlyList<Table> Tables, IReadOnlyList<FigurePlate> Figures)
{
    public const string PrintedColumn = "printed", VerdictColumn = "reproduced", Yes = "yes";

    /// <summary>The sets of conventions that the study ran under, the judged one first; null where the reference names none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ConventionSet>? Conventions { get; init; }

    [JsonIgnore]
    public ConventionSet? Judged => Conventions is [var first, ..] ? first : null;

    [JsonIgnore]
    public IEnumerable<ConventionSet> Unjudged => Conventions?.Skip(1) ?? [];

    /// <summary>Whether it holds printed figures. Any other table only collects numbers.</summary>
    public static bool IsJudged(Table table) => table.Columns[^1] == VerdictColumn && table.Columns.Contains(PrintedColumn);

    /// <summary>One for each table that holds printed figures.</summary>
    public List<ReproductionTally> Tallies() =>
    [
        .. Tables.Where(IsJudged)
            .Select(table => new ReproductionTally(table.Name, table.Title, table.Rows.Count, table.Rows.Count(row => row[^1].Text == Yes))),
    ];
}

internal sealed record ReproductionTally(string Name, string Title, int Printed, int Reproduced);

/// <summary>One way to compute a publication's numbers, which gives its name to a column of the tables.</summary>
internal sealed record ConventionSet(string Name, string Meaning)
{
    /// <summary>By the name of each table that has the column, the printed figures that it matches. Null for the judged set.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, int>? Matches { get; init; }

    public int? MatchesIn(ReproductionTally table) => Matches?.TryGetValue(table.Name, out var count) == true ? count : null;
}

/// <summary>Rows that share the variables in <paramref name="Where"/>, and the reason to give for any that differs.</summary>
internal sealed record PrintedGroup(IReadOnlyDictionary<string, string> Where, IReadOnlyDictionary<string, string> Printed, string? Reason);

/// <summary>A printed table. Each column is a path into the results.</summary>
internal sealed record PrintedTable(string Name, string Title, IReadOnlyDictionary<string, string> Columns, IReadOnlyList<PrintedGroup> Groups)
{
    /// <summary>The columns in any of which a printed figure may be found.</summary>
    public required IReadOnlyList<string> Judged { get; init; }

    public double Tolerance { get; init; }

    public double RelativeTolerance { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public Table Compare(Dictionary<string, Cell> index)
    {
        string[] variables = [.. Groups.SelectMany(group => group.Where.Keys).Distinct()];
        IEnumerable<Cell> Place(PrintedGroup group) => variables.Select(variable => (Cell)group.Where.GetValueOrDefault(variable));
        Cell[] Ours(PrintedGroup group, string figure) => [.. Columns.Values.Select(path => Find(index, path, group, figure))];
        if (Groups.All(group => group.Printed.Count == 0))
        {
            return new(Name, Title, [.. variables, .. Columns.Keys], [.. Groups.Select(group => (Cell[])[.. Place(group), .. Ours(group, "")])]) { Notes = Notes };
        }

        List<string> reasons = [];
        var rows = Groups.SelectMany(group => group.Printed.Select(printed =>
        {
            var ours = Ours(group, printed.Key);
            return (Cell[])[.. Place(group), printed.Key.Replace('/', ' '), Parse(printed.Value), .. ours, Verdict(Parse(printed.Value), ours, group.Reason, reasons)];
        })).ToList();
        var margin = RelativeTolerance > 0 ? $"{Tolerance} or {100 * RelativeTolerance}%, whichever is larger" : $"{Tolerance}";
        return new(Name, Title, [.. variables, "figure", ReferenceResult.PrintedColumn, .. Columns.Keys, ReferenceResult.VerdictColumn], rows)
        {
            Notes = [$"A figure is reproduced when the column '{string.Join("' or '", Judged)}' is {(Tolerance + RelativeTolerance > 0 ? $"within {margin}" : "the same")}.", .. reasons.Select((reason, i) => $"({i + 1}) {reason}"), .. Notes],
        };
    }

    /// <summary>How many printed figures one column matches.</summary>
    public int Matches(Dictionary<string, Cell> index, string column) =>
        Groups.Sum(group => group.Printed.Count(printed => Agree(Parse(printed.Value), Find(index, Columns[column], group, printed.Key))));

    private static Cell Find(Dictionary<string, Cell> index, string path, PrintedGroup group, string figure) => index.GetValueOrDefault(
        group.Where.Aggregate(path.Replace("{figure}", figure), (text, pair) => text.Replace($"{{{pair.Key}}}", pair.Value)));

    private static Cell Parse(string printed) => double.TryParse(printed, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : (Cell)printed;

    private bool Agree(Cell printed, Cell ours)
    {
        var margin = Math.Max(Tolerance, RelativeTolerance * Math.Abs(printed.Number ?? 0));
        return ours == printed || Math.Abs((ours.Number - printed.Number) ?? double.NaN) <= margin;
    }

    private string Verdict(Cell printed, Cell[] columns, string? reason, List<string> reasons)
    {
        var ours = columns.Zip(Columns.Keys).Where(column => Judged.Contains(column.Second)).Select(column => column.First).ToList();
        if (ours.Exists(cell => Agree(printed, cell)))
        {
            return ReferenceResult.Yes;
        }

        reason = ours.TrueForAll(cell => cell == Cell.Empty) ? "The results hold no such figure." : reason ?? "No cause is on record. Check that the data is the vintage that the authors used.";
        if (!reasons.Contains(reason))
        {
            reasons.Add(reason);
        }

        return $"no ({reasons.IndexOf(reason) + 1})";
    }
}

/// <summary>A publication's printed numbers, and where a study's results hold the same quantities.</summary>
internal sealed record Reference(string File, string Title, IReadOnlyList<PrintedTable> Tables, IReadOnlyList<FigurePlate> Figures)
{
    /// <summary>The judged set first.</summary>
    public IReadOnlyList<ConventionSet> Conventions { get; init; } = [];

    public ReferenceResult Compare(StudyResults results)
    {
        var index = ResultIndex.Of(results);
        ConventionSet Counted(ConventionSet set)
        {
            var tables = Tables.Where(table => table.Columns.ContainsKey(set.Name)).DistinctBy(table => table.Name);
            return set with { Matches = tables.ToDictionary(table => table.Name, table => table.Matches(index, set.Name)) };
        }

        return new(Title, [.. Tables.Select(table => table.Compare(index))], Figures)
        {
            Conventions = Conventions is [var judged, ..] ? [judged, .. Conventions.Skip(1).Select(Counted)] : null,
        };
    }
}
