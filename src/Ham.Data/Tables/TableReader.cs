namespace Ham.Data;

/// <summary>Finds the table in one file, and reads its chosen columns.</summary>
internal static class TableReader
{
    public static (DatedTable Table, Dictionary<string, string> Columns, string[] Header) Read(string path, DataSpec spec, Func<ColumnChooser, ColumnChoice> choose, List<string> notes)
    {
        var source = Path.GetFileName(path);
        var layout = Locate(DataFile.Grids(path, spec["encoding"], notes).ToList(), spec, source);
        var choice = choose(new ColumnChooser(layout, spec, source, notes));
        var raw = new RowScanner(layout, choice, spec, source).Scan();
        foreach (var (role, column) in raw.Columns.ToList())
        {
            column.Settle(spec, raw.Columns.Values, source, layout.Grid.Separator);
            if (!column.Values.Exists(value => value > 0))
            {
                var example = Enumerable.Range(0, column.Values.Count).Where(i => column.TextAt(i) is not null).Select(i => $" Row {raw.Rows[i]} has '{Names.Clip(column.TextAt(i)!)}'.").FirstOrDefault();
                if (example is not null || spec[role] is not null || role == "price" || raw.Columns.Count == 1)
                {
                    var advice = spec["decimal"] is { } mark ? $"The decimal mark was set to {mark}; see {spec.Flag("decimal")}." : "Values must be plain numbers, in levels.";
                    throw new HamException($"{source}: column '{column.Name}' holds no positive number for the {role}.{example} {advice}");
                }

                notes.Add($"{source}: column '{column.Name}' is empty, so there is no {role}.");
                raw.Columns.Remove(role);
            }
        }

        var columns = layout.Grid.Sheet is { } sheet ? new Dictionary<string, string> { ["sheet"] = sheet } : [];
        columns["date"] = string.Join(" + ", choice.Date.Select(j => layout.Header[j]));
        raw.Columns.ToList().ForEach(column => columns[column.Key] = column.Value.Name);
        return (new TableBuilder(raw, source, spec["date-format"], notes).Build(), columns, layout.Header);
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

            if (grid.Separator is not null && found is [{ Score: >= 3 } first] && 2 * first.Score > first.Sample.Count && first.HeaderFields > 0)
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
                ?? throw new HamException($"{source}: the data could be on any of the sheets {string.Join(", ", tables.Select(layout => $"'{layout.Grid.Sheet}'"))}. Choose with {spec.Flag("sheet")}."),
        };
    }
}
