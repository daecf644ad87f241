namespace Ham.Data;

/// <summary>Where the table lies within a grid: below any titles, with which header, and with its dates in which columns.</summary>
internal sealed record Layout(Grid Grid, int FirstRow, string[] Header, List<string[]> Sample)
{
    private const int HeaderRowsTried = 8;

    /// <summary>The number of fields in the header's row; 0 if there is no header.</summary>
    public int HeaderFields { get; init; }

    /// <summary>The rows between the header and the data, such as units.</summary>
    public List<string[]> Subheadings { get; init; } = [];

    /// <summary>The number of fields that a row may have; more means that a separator fell inside a value.</summary>
    public int Width { get; init; }

    /// <summary>The rows of the sample that hold a date and a number, by which separators are compared.</summary>
    public int Score { get; init; }

    /// <summary>The table in a grid, or null if it has no rows of data.</summary>
    public static Layout? Find(Grid grid, IReadOnlyList<string> wanted)
    {
        var head = grid.Head();
        var isData = head.ConvertAll(row => IsData(row.Cells));
        if (StartOfData(isData) is not { } start)
        {
            return null;
        }

        start = AboveStrayText(head, start);
        var sample = head.Where((_, i) => i >= start && isData[i]).Select(row => row.Cells).ToList();
        var width = CommonestLength(sample);
        var above = head[Math.Max(0, start - HeaderRowsTried)..start].Select(row => row.Cells).Reverse().Where(cells => cells.Length >= Math.Min(2, width - 1) || width == 1).ToList();

        // Of titles, group names and units, the header is the row with the most names that mean something, and then the fullest.
        var header = above.MaxBy(cells => (100 * cells.Count(cell => Names.Match(cell, wanted) is not null || ColumnNames.IsUsual(cell))) + cells.Count(cell => cell.Length > 0));
        header = header?.Count(cell => cell.Length > 0) >= (header?[0].Length == 0 || grid.Separator is not ("," or null) ? 1 : 2) ? header : null;
        var subheadings = header is null ? [] : above[..above.IndexOf(header)].FindAll(cells => !cells[0].StartsWith('#'));
        header = header is not null && LacksRowNameHeading(header, width, sample, grid) ? ["", .. header] : header;
        return new Layout(grid, head[start].Number, Unique(header ?? [], header is null ? width : Math.Max(width, header.Length)), sample)
        {
            HeaderFields = header?.Length ?? 0,
            Subheadings = subheadings,
            Width = header is not null && sample.Exists(cells => cells.Length == width && cells.Skip(header.Length).Any(cell => cell.Length > 0)) ? header.Length : Math.Max(width, header?.Length ?? 0),
            Score = sample.Count(cells => cells.Count(cell => cell.AsSpan().ContainsAnyInRange('0', '9')) >= 2),
        };
    }

    /// <summary>
    /// The table under the first row that has one of the <paramref name="headings"/>; null if there is none.
    /// Its rows may have a single number or none, which <see cref="Find"/> takes for titles.
    /// </summary>
    public static Layout? Under(Grid grid, Func<string, bool> headings)
    {
        static bool HasValue(NumberedRow row) => Array.Exists(row.Cells, cell => NumberText.Parse(cell).IsNumber || IsDate(cell));
        var head = grid.Head();
        var top = head.FindIndex(row => !HasValue(row) && Array.Exists(row.Cells, cell => headings(cell)));
        var start = top < 0 ? -1 : head.FindIndex(top + 1, HasValue);
        if (start < 0)
        {
            return null;
        }

        var sample = head[start..].FindAll(HasValue).ConvertAll(row => row.Cells);
        var (header, width) = (head[top].Cells, CommonestLength(sample));
        header = LacksRowNameHeading(header, width, sample, grid) ? ["", .. header] : header;
        return new Layout(grid, head[start].Number, Unique(header, Math.Max(width, header.Length)), sample)
        {
            HeaderFields = header.Length,
            Width = header.Length,
            Score = sample.Count,
        };
    }

    /// <summary>A cell that can only be a date, unlike 1991 or 1991.01, which can be prices.</summary>
    public static bool IsDate(string cell) => DateToken.Parse(cell).Shape is not (DateShape.None or DateShape.Whole) && !NumberText.Parse(cell).IsNumber;

    public IEnumerable<string> Cells(int column) => Sample.Select(cells => column < cells.Length ? cells[column] : "");

    public bool IsMostly(int column, Func<string, bool> test) => Cells(column).Where(cell => !NumberText.IsMissing(cell)).ToList() is [_, ..] filled && 2 * filled.Count(test) > filled.Count;

    /// <summary>A column's name with whatever stands under it.</summary>
    public string Caption(int column) => string.Join(' ', Subheadings.Select(cells => column < cells.Length ? cells[column] : "").Prepend(Header[column])).Trim();

    /// <summary>Row numbers, as pandas and R write them.</summary>
    public bool IsCounter(int column) => StepsAre(Cells(column), step => Math.Abs(step) == 1);

    /// <summary>Whole numbers of which each stands in many rows, as a panel's codes do and no price does.</summary>
    public bool IsCode(int column)
    {
        const int LeastRowsPerCode = 10;
        var codes = Cells(column).Distinct().ToList();
        return codes.Count * LeastRowsPerCode <= Sample.Count && codes.TrueForAll(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit));
    }

    public bool IsRising(int column) => StepsAre(Cells(column), step => step > 0) || IsCounter(column);

    public bool IsMonotone(int column)
    {
        var values = Cells(column).Select(cell => NumberText.Parse(cell).WithPoint).Where(double.IsFinite).ToList();
        return values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending());
    }

    private static bool StepsAre(IEnumerable<string> cells, Func<long, bool> test)
    {
        long? previous = null;
        var steps = -1;
        foreach (var cell in cells)
        {
            if (!int.TryParse(cell, out var number) || (previous is { } before && !test(number - before)))
            {
                return false;
            }

            (previous, steps) = (number, steps + 1);
        }

        return steps > 0;
    }

    /// <summary>Rows like the first, above a few lines of text, belong to the table too. A single one above the first header is only a date stamp.</summary>
    private static int AboveStrayText(List<NumberedRow> head, int start)
    {
        var patterns = head[..(start + 1)].ConvertAll(row => row.Cells[0].StartsWith('#') ? "" : Pattern(row.Cells));
        var (pattern, first) = (patterns[start], patterns.IndexOf(patterns[start]));
        var isStamp = patterns.IndexOf(pattern, Math.Min(first + 1, start)) == start && !patterns[..first].Contains(new string('t', pattern.Length))
            && patterns[first..].Exists(other => other.Length == pattern.Length && !other.Contains('n') && !other.Contains('d'));
        return isStamp || pattern.Count('n') + pattern.Count('d') < 2 ? start : first;
    }

    /// <summary>The number of fields that most rows have; of equally common ones, the first.</summary>
    private static int CommonestLength(List<string[]> rows)
    {
        var counts = new Dictionary<int, int>();
        foreach (var row in rows)
        {
            counts[row.Length] = counts.GetValueOrDefault(row.Length) + 1;
        }

        return rows.MaxBy(row => counts[row.Length])!.Length;
    }

    private static string Pattern(string[] cells) =>
        string.Concat(Array.ConvertAll(cells, cell => cell.Length == 0 ? " " : NumberText.Parse(cell).IsNumber ? "n" : IsDate(cell) ? "d" : "t"));

    private static bool IsData(string[] cells)
    {
        var numbers = 0;
        foreach (var cell in cells.Where(cell => cell.AsSpan().ContainsAnyInRange('0', '9')))
        {
            // Alone, 7-10 is more likely a heading than a month.
            if (NumberText.Parse(cell).IsNumber ? ++numbers == 2 : IsDate(cell) && (DateToken.Parse(cell).Shape != DateShape.Pair || Array.Exists(cells, other => NumberText.Parse(other).IsNumber)))
            {
                return true;
            }
        }

        // Beside a date such as 199101, the other cells may all be missing, or percentages.
        static bool IsValue(string cell) => NumberText.IsMissing(cell) || (cell.EndsWith('%') && NumberText.Parse(cell[..^1]).IsNumber);
        return numbers == 1 && cells.Length > 1 && cells.Count(IsValue) == cells.Length - 1;
    }

    /// <summary>The start after which data outweighs text most, so that a date in a title or a stray line within the table does not mislead.</summary>
    private static int? StartOfData(List<bool> isData)
    {
        int? start = null;
        for (int i = isData.LastIndexOf(true), score = 0, best = 0; i >= 0; i--)
        {
            score = Math.Max(0, score + (isData[i] ? 1 : -3));
            (start, best) = score > best ? (i, score) : (start, best);
        }

        return start;
    }

    /// <summary>R's write.table gives its row names no heading. A decimal comma also makes rows one field longer, so commas need more proof.</summary>
    private static bool LacksRowNameHeading(string[] header, int width, List<string[]> sample, Grid grid)
    {
        if (header.Length != width - 1 || sample.TrueForAll(cells => cells[^1].Length == 0))
        {
            return false;
        }

        var named = Array.FindIndex(header, ColumnNames.IsDate);
        return named >= 0 ? sample.TrueForAll(cells => named + 1 < cells.Length && IsDate(cells[named + 1])) || sample[0][0] == "1" && StepsAre(sample.Select(cells => cells[0]), step => step == 1)
            : grid.Separator != "," || ColumnNames.IsUsual(header[0]);
    }

    /// <summary>A column without a name of its own is known by its place, such as #3.</summary>
    private static string[] Unique(string[] header, int width)
    {
        var names = Array.ConvertAll(header, cell => string.Join(' ', cell.TrimStart('#').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
        var counts = names.CountBy(name => name).ToDictionary();
        return [.. Enumerable.Range(0, width).Select(j => j >= names.Length || names[j].Length == 0 ? $"#{j + 1}" : counts[names[j]] > 1 ? $"{names[j]} #{j + 1}" : names[j])];
    }
}
