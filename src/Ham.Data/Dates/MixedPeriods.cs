namespace Ham.Data;

/// <summary>Statistical offices list a series by year, by quarter and by month in one column.</summary>
internal static class MixedPeriods
{
    /// <summary>A single clash is a misprint, and a fault of its own row.</summary>
    private const int LeastClashes = 2;

    private static readonly string[] Kinds = ["years", "quarters", "months", "days"];

    /// <summary>Stops if periods of different lengths start on the same days.</summary>
    public static void Refuse(DateColumn column, int[] days, List<int> rows, string source)
    {
        var cells = Enumerable.Range(0, days.Length)
            .Where(i => days[i] >= 0 && column.TextAt(i) is not null)
            .Select(i => new Cell(i, KindOf(column.TextAt(i)!)))
            .Where(cell => cell.Kind is not null)
            .ToList();
        var clashes = cells.GroupBy(cell => days[cell.Index]).Count(day => day.DistinctBy(cell => cell.Kind).Count() > 1);
        if (clashes < LeastClashes)
        {
            return;
        }

        var kinds = cells.DistinctBy(cell => cell.Kind)
            .OrderBy(cell => Array.IndexOf(Kinds, cell.Kind))
            .Select(cell => $"{cell.Kind} ('{Names.Clip(column.TextAt(cell.Index)!)}', row {rows[cell.Index]})")
            .ToList();
        throw new HamException($"{source}: the dates mix {string.Join(", ", kinds[..^1])} and {kinds[^1]}. Keep the rows of one frequency.");
    }

    private static string? KindOf(string text)
    {
        Span<DatePart> parts = stackalloc DatePart[DateParts.Most];
        return parts[..DateParts.Split(text, parts)] switch
        {
            [{ IsYear: true }] => "years",
            [{ Kind: 'q' }, _] or [_, { Kind: 'q' }] => "quarters",
            [{ Kind: 'n', Digits: 6 }] or [{ Digits: <= 4 }, { Kind: not 'w', Digits: <= 4 }] => "months",
            [_, _, _] => "days",
            _ => null,
        };
    }

    private sealed record Cell(int Index, string? Kind);
}
