namespace Ham.Data;

/// <summary>Finds the table in one file, and reads its chosen columns as one series or as a panel's groups.</summary>
internal static class TableReader
{
    public static (List<DatedTable> Tables, Dictionary<string, string> Columns, string[] Header) Read(
        string path, DataSpec spec, Func<ColumnChooser, ColumnChoice> choose, ReadLog log)
    {
        var notes = log.Notes;
        var source = DataFile.NameOf(path);
        var layout = Locate(DataFile.Grids(path, spec["encoding"], notes).ToList(), spec, source);
        UseFileSettings(path, layout.Grid, spec, log);
        var filter = new RowFilter(layout, spec, source);
        var panels = new Panels(layout, filter, source);
        var chooser = new ColumnChooser(layout, filter, spec, source, notes);
        var choice = spec["group"] is null ? Choose(chooser, choose, panels) : choose(chooser);
        var raw = new RowScanner(layout, choice, filter, spec, source, log).Scan();
        if (filter.Places.Any())
        {
            notes.Add($"{source}: kept the {raw.Rows.Count} rows where {filter.Description}.");
        }

        SettleNumbers(raw, layout, spec, source, log);
        var tables = choice.Group is { } group
            ? new PanelBuilder(raw, spec, source, log).Build(layout.Header[group])
            : [new TableBuilder(raw, spec, source, log).Build(hasBars => panels.Refuse(chooser.Stamp, choice.Values.Values, namedOnly: hasBars))];
        if (raw.Columns.TryGetValue("price", out var price))
        {
            var prices = tables is [var only] ? only.Values["price"] : [.. tables.SelectMany(table => table.Values["price"])];
            PriceCheck.RefuseReturns(price.Name, prices, wasAsked: spec["price"] is not null, source, log);
        }

        JudgeNumbering(choice, layout, tables, spec, notes);
        var columns = layout.Grid.Sheet is { } sheet ? new Dictionary<string, string> { ["sheet"] = sheet } : [];
        if (choice.Date.Length > 0)
        {
            columns["date"] = string.Join(" + ", choice.Date.Select(j => layout.Header[j]));
        }

        if (choice.Group is { } place)
        {
            columns["group"] = layout.Header[place];
        }

        raw.Columns.ToList().ForEach(column => columns[column.Key] = column.Value.Name);
        return (tables, columns, layout.Header);
    }

    /// <summary>Counts that start far from 1 are often Stata's months, quarters or weeks, unless their heading says that they only count.</summary>
    private static void JudgeNumbering(ColumnChoice choice, Layout layout, List<DatedTable> tables, DataSpec spec, List<string> notes)
    {
        const int LatestUsualStart = 20;
        var source = tables[0].Source;
        if (choice.Date.Length == 0)
        {
            var whose = choice.Group is null ? "its rows" : "each group's rows";
            notes.Add($"{source}: with no column of dates or periods, {whose} were numbered from 1 in the file's order.");
            return;
        }

        var (heading, start) = (layout.Header[choice.Date[0]], Frequency.Numbered.PeriodOf(tables.Min(table => table.Dates[0])));
        if (!choice.IsNumbered || spec["date-format"] is not null || start is >= 0 and <= LatestUsualStart)
        {
            return;
        }

        var advice = $"If it counts periods from 1960, set {spec.Flag("date-format")} to {DateReading.StataPeriods}";
        if (!spec.IsGeneral && !ColumnNames.Counts.Contains(ColumnNames.Key(heading)))
        {
            throw new HamException($"{source}: column '{heading}' starts at {start}, which is no date. {advice}; if it only numbers them, to {DateReading.Period}.");
        }

        notes.Add($"{source}: column '{heading}' was read as numbered periods. {advice}.");
    }

    private static void UseFileSettings(string path, Grid grid, DataSpec spec, ReadLog log)
    {
        if (grid.Sheet is not null)
        {
            log.Use(spec, "sheet");
        }

        if (grid.Sheet is null && spec["encoding"] is not null && !HasByteOrderMark(path))
        {
            log.Use(spec, "encoding");
        }
    }

    private static bool HasByteOrderMark(string path)
    {
        using var stream = DataFile.Open(path);
        var start = new byte[3];
        _ = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start is [0xEF, 0xBB, 0xBF] or [0xFF, 0xFE, _] or [0xFE, 0xFF, _];
    }

    /// <summary>That a file is a panel matters more than any doubt about its columns.</summary>
    private static ColumnChoice Choose(ColumnChooser chooser, Func<ColumnChooser, ColumnChoice> choose, Panels panels)
    {
        try
        {
            return choose(chooser);
        }
        catch (HamException doubt) when (chooser.Stamp.Length > 0)
        {
            try
            {
                panels.Refuse(chooser.Stamp, []);
            }
            catch (HamException panel)
            {
                throw new HamException($"{panel.Message}\n{doubt.Message}", doubt);
            }

            throw;
        }
    }

    private static void SettleNumbers(RawColumns raw, Layout layout, DataSpec spec, string source, ReadLog log)
    {
        foreach (var (role, column) in raw.Columns.ToList())
        {
            column.Settle(spec, raw.Columns.Values, source, layout.Grid.Separator);
            if (column.HasMarks)
            {
                log.Use(spec, "decimal");
            }

            if (role == "price" && ColumnNames.SignedPrices.Contains(ColumnNames.Key(column.Name)) && column.DropSigns() is var signs and > 0)
            {
                log.Notes.Add($"{source}: a minus sign in '{column.Name}' marks a midpoint of bid and ask, and was dropped ({signs} in all).");
            }

            if (SeriesSpec.IsRole(role))
            {
                MissingCodes.Settle(column, amongPercentages: !spec.IsSecond && Returns.IsPercent(spec["returns-unit"]), source, log);
            }

            if (!Enumerable.Range(0, column.Values.Count).Any(column.IsSound))
            {
                DropEmpty(raw, role, spec, source, log.Notes);
            }
            else if (role == Returns.Role)
            {
                Returns.ToLogs(column, spec.ReturnsUnit);
            }
        }
    }

    /// <summary>Only a dividend or a fundamental that nobody asked for may turn out to be empty.</summary>
    private static void DropEmpty(RawColumns raw, string role, DataSpec spec, string source, List<string> notes)
    {
        var column = raw.Columns[role];
        var example = Enumerable.Range(0, column.Values.Count).Where(i => column.TextAt(i) is not null)
            .Select(i => $" Row {raw.Rows[i]} has '{Names.Clip(column.TextAt(i)!)}'.").FirstOrDefault();
        if (SeriesSpec.IsRole(role))
        {
            var remedy = spec["decimal"] is null ? "Values must be plain numbers." : $"See {spec.Flag("decimal")}.";
            throw new HamException($"{source}: column '{column.Name}' holds no number for the {role}.{example} {remedy}");
        }

        if (example is null && spec[role] is null && role != "price" && raw.Columns.Count > 1)
        {
            notes.Add($"{source}: column '{column.Name}' is empty, so there is no {role}.");
            raw.Columns.Remove(role);
            return;
        }

        var (number, form) = column.IsSigned
            ? ("number", "Values must be plain numbers, or percentages under a unit of percent.")
            : ("positive number", $"Values must be plain numbers, in levels.{(role == "price" ? $" For returns, give {Returns.Advice}." : "")}");
        var advice = spec["decimal"] is { } mark ? $"The decimal mark was set to {mark}; see {spec.Flag("decimal")}." : form;
        throw new HamException($"{source}: column '{column.Name}' holds no {number} for the {role}.{example} {advice}");
    }

    private static Layout Locate(List<Grid> grids, DataSpec spec, string source)
    {
        string[] sheets = [.. grids.Select(grid => grid.Sheet).OfType<string>()];
        if (spec["sheet"] is { } asked && sheets.Length > 0)
        {
            var name = Names.Match(asked, sheets) ?? throw new HamException($"{source} has no sheet '{Names.Clip(asked)}'. {Names.Suggest(asked, sheets)}");
            grids = grids.FindAll(grid => grid.Sheet == name);
        }

        string?[] named = [spec["date"], spec["price"], spec[Returns.Role], spec["dividend"], spec["fundamental"]];
        var series = spec.SeriesHere.Select(one => one.Column ?? one.Name);
        string[] wanted = [.. named.OfType<string>(), .. series, .. spec.Conditions.Select(condition => condition.Column)];
        var anchors = spec["group"] is { } group ? [group, .. wanted] : wanted;
        bool IsAnchor(string cell) => Names.Match(cell, anchors) is not null;
        var (found, failures) = (new List<Layout>(), new List<HamException>());
        foreach (var grid in grids)
        {
            try
            {
                var layout = spec.IsGeneral ? Layout.Under(grid, IsAnchor) ?? Layout.Find(grid, wanted) : Layout.Find(grid, wanted);
                found.AddRange(layout is { Score: > 0 } ? [layout] : []);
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

        if (found.Count == 0 && failures.Count == 0)
        {
            // With no dates, a row may hold a single number.
            found.AddRange(grids.Select(grid => Layout.Under(grid, cell => IsAnchor(cell) || ColumnNames.IsPrice(cell))).OfType<Layout>());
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
