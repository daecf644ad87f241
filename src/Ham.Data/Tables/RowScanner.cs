namespace Ham.Data;

/// <summary>The chosen columns in the file's order, with each entry's row, and the fields of any row that has the wrong number.</summary>
internal sealed record RawColumns(DateColumn Dates, Dictionary<string, NumberColumn> Columns)
{
    public List<int> Rows { get; } = [];

    /// <summary>Each entry's group, in a panel.</summary>
    public List<string> Groups { get; } = [];

    public bool IsNumbered { get; init; }

    /// <summary>False where the rows are numbered as they stand.</summary>
    public bool HasDates { get; init; }

    public Dictionary<int, (int Found, int Expected)> FieldCounts { get; } = [];
}

/// <summary>Reads the chosen columns in a single pass, keeping no text that it does not need.</summary>
internal sealed class RowScanner(Layout layout, ColumnChoice choice, RowFilter filter, DataSpec spec, string source, ReadLog log)
{
    /// <summary>Each group's name, kept once, and its rows so far. A plain series is the group with no name.</summary>
    private readonly Dictionary<string, (string Name, int Rows)> groups = [];
    private string year = "";

    public RawColumns Scan()
    {
        static bool IsSigned(string role) => role == Returns.Role || SeriesSpec.IsRole(role);
        var columns = choice.Values.ToDictionary(pair => pair.Key, pair => new NumberColumn(layout.Header[pair.Value], IsSigned(pair.Key))
        {
            IsObserved = spec.IsObserved(pair.Key),
        });
        var dates = new DateColumn(source, spec.Flag("date-format")) { IsPanel = choice.Group is not null };
        var raw = new RawColumns(dates, columns) { IsNumbered = choice.IsNumbered, HasDates = choice.Date.Length > 0 };
        PlacedColumn[] numbers = [.. choice.Values.Keys.Select(role => new PlacedColumn(choice.Values[role], raw.Columns[role]))];
        var (cells, shapes) = (new string[numbers.Length], new RowShapes(layout, choice, source));
        var sideRows = new SideRows(layout, numbers[0].Place, source, log);
        var identifiers = new Identifiers(layout, filter, source, log);
        var hasPercentSigns = columns.ContainsKey(Returns.Role) && Returns.IsPercent(spec["returns-unit"]);
        using var rows = layout.Grid.Open();
        while (rows.Read())
        {
            if (rows.Number < layout.FirstRow)
            {
                continue;
            }

            var date = DateText(rows);
            var blank = date.Length == 0 && (choice.Date.Length > 0 || rows.Count < Math.Max(2, layout.Width));
            for (var k = 0; k < numbers.Length; k++)
            {
                blank &= (cells[k] = rows[numbers[k].Place]).Length == 0;
            }

            if (sideRows.StartsAnotherTable(rows, date, cells[0]))
            {
                break;
            }

            if (blank || !IsWanted(rows, date, shapes) || sideRows.IsEvent(rows, date, cells[0]))
            {
                continue;
            }

            if (raw.Rows.Count == Limits.Rows)
            {
                throw new HamException($"{source} has more than the limit of {Limits.Rows:N0} rows; split it, or lower its frequency.");
            }

            Limits.RequireValues(source, raw.Rows.Count + 1, numbers.Length);
            if (shapes.ExpectedFields(rows) is { } expected)
            {
                raw.FieldCounts[raw.Rows.Count] = (rows.Count, expected);
            }

            if (choice.Group is null)
            {
                identifiers.Check(rows, cells[0]);
            }

            AddEmptyLines(raw, rows.Number);
            AddRow(raw, rows.Number, date, choice.Group is { } group ? rows[group] : null, choice.IsNumbered ? null : TimeApart(rows));
            cells[0] = hasPercentSigns ? cells[0].TrimEnd('%', ' ') : cells[0];
            for (var k = 0; k < numbers.Length; k++)
            {
                if (rows.Typed(numbers[k].Place) is { } typed)
                {
                    numbers[k].Column.Add(typed);
                }
                else
                {
                    numbers[k].Column.Add(cells[k], rows.Number);
                }
            }
        }

        filter.RequireRows();
        sideRows.NoteEvents();
        return raw;
    }

    /// <summary>Empty where the rows are numbered. pandas writes a whole number as 7.0.</summary>
    private string DateText(IRows row) => choice.Date switch
    {
        [] => "",
        [var only] => choice.IsNumbered && row[only] is [.. var whole, '.', '0'] ? whole : row[only],
        _ => JoinedDate(row),
    };

    private void AddRow(RawColumns raw, int row, string date, string? group, string? time)
    {
        if (group is not null || choice.Date.Length == 0)
        {
            var (name, count) = groups.GetValueOrDefault(group ?? "", (group ?? "", 0));
            groups[name] = (name, count + 1);
            raw.Groups.Add(name);
            date = choice.Date.Length == 0 ? $"{count + 1}" : date;
        }

        raw.Rows.Add(row);
        raw.Dates.Add(date, row, time);
    }

    /// <summary>In a file of one column, an empty line between two values is an empty cell.</summary>
    private void AddEmptyLines(RawColumns raw, int upTo)
    {
        while (layout.Header.Length == 1 && raw.Rows is [.., var last] && last + 1 < upTo && raw.Rows.Count < Limits.Rows - 1)
        {
            AddRow(raw, last + 1, "", group: null, time: null);
            raw.Columns.Values.ToList().ForEach(column => column.Add(double.NaN));
        }
    }

    /// <summary>The row's time of day, where the text of its date does not give it.</summary>
    private string? TimeApart(IRows row)
    {
        const string Midnight = "00:00:00";
        if (row.IsMidnight(choice.Time ?? choice.Date[0]))
        {
            return Midnight;
        }

        if (choice.Time is not { } column)
        {
            return null;
        }

        var cell = row[column];
        return TimeOfDay.Within(cell) is [_, ..] time ? time.ToString() : cell;
    }

    /// <summary>A second header is checked even where the filter would drop it.</summary>
    private bool IsWanted(IRows row, string date, RowShapes shapes)
    {
        shapes.RequireSameColumns(row, date);
        return filter.Keeps(row);
    }

    /// <summary>Tables often give a year only once, and pandas writes a whole number as 1990.0.</summary>
    private string JoinedDate(IRows row)
    {
        var parts = Array.ConvertAll(choice.Date, j => row[j] is [.. var whole, '.', '0'] ? whole : row[j]);
        year = parts[0] = parts[0].Length == 0 && parts[1].Length > 0 ? year : parts[0];
        return (choice.IsQuarter ? $"{parts[0]}Q{parts[1].TrimStart('Q', 'q')}" : string.Join('-', parts)).Trim('-', 'Q');
    }

    private sealed record PlacedColumn(int Place, NumberColumn Column);
}
