namespace Ham.Data;

/// <summary>Reads the chosen columns of one file in a single pass, keeping no text that it does not need.</summary>
internal static class TableReader
{
    public static (DatedTable Table, Dictionary<string, string> Columns, string[] Header) Read(string path, DataSpec spec, Func<ColumnChooser, ColumnChoice> choose, List<string> notes)
    {
        var source = Path.GetFileName(path);
        var layout = Locate(DataFile.Grids(path, spec["encoding"], notes).ToList(), spec, source);
        var choice = choose(new ColumnChooser(layout, spec, source, notes));
        var raw = Scan(layout, choice, source);
        foreach (var (role, column) in raw.Columns.ToList())
        {
            column.Settle(spec["decimal"], raw.Columns.Values, source, layout.Grid.Separator);
            if (!column.Values.Exists(value => value > 0))
            {
                var example = Enumerable.Range(0, column.Values.Count).Where(i => column.TextAt(i) is not null).Select(i => $" Row {raw.Rows[i]} has '{Names.Clip(column.TextAt(i)!)}'.").FirstOrDefault();
                if (example is not null || spec[role] is not null || role == "price" || raw.Columns.Count == 1)
                {
                    throw new HamException($"{source}: column '{column.Name}' holds no positive number for the {role}.{example} Values must be plain numbers, in levels.");
                }

                notes.Add($"{source}: column '{column.Name}' is empty, so there is no {role}.");
                raw.Columns.Remove(role);
            }
        }

        var columns = layout.Grid.Sheet is { } sheet ? new Dictionary<string, string> { ["sheet"] = sheet } : [];
        columns["date"] = string.Join(" + ", choice.Date.Select(j => layout.Header[j]));
        raw.Columns.ToList().ForEach(column => columns[column.Key] = column.Value.Name);
        return (new TableBuilder(raw, source, notes).Build(spec["date-format"]), columns, layout.Header);
    }

    private static Layout Locate(List<Grid> grids, DataSpec spec, string source)
    {
        string[] sheets = [.. grids.Select(grid => grid.Sheet).OfType<string>()];
        if (spec["sheet"] is { } asked && sheets.Length > 0)
        {
            var name = Names.Match(asked, sheets) ?? throw new HamException($"{source} has no sheet '{Names.Clip(asked)}'. {Names.Suggest(asked, sheets)}");
            grids = grids.FindAll(grid => grid.Sheet == name);
        }

        string[] wanted = [.. new[] { spec["date"], spec["price"], spec["dividend"], spec["fundamental"] }.OfType<string>()];
        var (found, failures) = (new List<Layout>(), new List<HamException>());
        foreach (var grid in grids)
        {
            try
            {
                found.AddRange(Layout.Find(grid, wanted) is { Score: > 0 } layout ? [layout] : []);
            }
            catch (HamException failure) when (grid.Separator is not null)
            {
                // The wrong separator can make quotes look unbalanced.
                failures.Add(failure);
            }

            if (grid.Separator is not null && found is [{ Score: >= 3 } first] && 2 * first.Score > first.Sample.Count && first.HasHeader)
            {
                return first;
            }
        }

        var tables = found.FindAll(layout => layout.Score >= Math.Min(3, found.Max(other => other.Score)));
        return tables switch
        {
            [] => throw failures.FirstOrDefault() ?? new HamException($"{source} has no rows with a date and a number. It should be a table with a column of dates and a column of prices."),
            [{ Grid.Sheet: null }, ..] => tables.First(layout => 2 * layout.Score > tables.Max(other => other.Score)),
            [var only] => only,
            _ => tables.Find(layout => Names.Fold(layout.Grid.Sheet!) == "data")
                ?? throw new HamException($"{source}: the data could be on any of the sheets {string.Join(", ", tables.Select(layout => $"'{layout.Grid.Sheet}'"))}. Choose with --sheet."),
        };
    }

    private static RawColumns Scan(Layout layout, ColumnChoice choice, string source)
    {
        var raw = new RawColumns(new DateColumn(source), choice.Values.ToDictionary(pair => pair.Key, pair => new NumberColumn(layout.Header[pair.Value])), layout.Width);
        (int Place, NumberColumn Column)[] numbers = [.. choice.Values.Select(pair => (pair.Value, raw.Columns[pair.Key]))];
        var cells = new string[numbers.Length];
        using var rows = layout.Grid.Open();
        while (rows.Read())
        {
            var date = choice.Date is [var only] ? rows[only] : string.Join(choice.IsQuarter ? "Q" : "-", choice.Date.Select(j => rows[j].TrimStart('Q', 'q'))).Trim('-', 'Q');
            var blank = date.Length == 0;
            for (var k = 0; k < numbers.Length; k++)
            {
                blank &= (cells[k] = rows[numbers[k].Place]).Length == 0;
            }

            if (rows.Number < layout.FirstRow || blank)
            {
                continue;
            }

            if (raw.Rows.Count == Limits.Rows)
            {
                throw new HamException($"{source} has more than the limit of {Limits.Rows:N0} rows; split it, or lower its frequency.");
            }

            // With spaces as separators, an empty cell moves all those after it.
            if (layout.Grid.Separator is { } separator && (rows.Count > layout.Width ? IsOverlong(rows, layout) : separator == " " && rows.Count < layout.Width))
            {
                raw.FieldCounts[raw.Rows.Count] = rows.Count;
            }

            raw.Rows.Add(rows.Number);
            raw.Dates.Add(date, rows.Number);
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

        return raw;
    }

    /// <summary>Spare separators at the end are harmless, unless a value lies beyond the last column that the table uses.</summary>
    private static bool IsOverlong(IRows rows, Layout layout)
    {
        var used = layout.HasHeader ? Array.FindLastIndex(layout.Header, name => name[0] != '#') + 1 : layout.Width;
        return Enumerable.Range(used, Math.Max(0, rows.Count - used)).Any(j => rows[j].Length > 0);
    }
}

/// <summary>The chosen columns in the file's order, with each entry's row, and the number of fields of any row that has the wrong number.</summary>
internal sealed record RawColumns(DateColumn Dates, Dictionary<string, NumberColumn> Columns, int Width)
{
    public List<int> Rows { get; } = [];

    public Dictionary<int, int> FieldCounts { get; } = [];
}
