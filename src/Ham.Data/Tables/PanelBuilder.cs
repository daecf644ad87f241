namespace Ham.Data;

/// <summary>Makes a table of each of a panel's groups. The order of the file's rows has no say in the result.</summary>
internal sealed class PanelBuilder(RawColumns raw, DataSpec spec, string source, ReadLog log)
{
    /// <param name="groupColumn">The heading of the column of groups.</param>
    public List<DatedTable> Build(string groupColumn)
    {
        var whole = new TableBuilder(raw, spec, source, log);
        var days = whole.SettleDays();
        var rowsOf = Enumerable.Range(0, days.Length).Where(i => IsMember(i, days, groupColumn)).ToLookup(i => raw.Groups[i]);
        if (rowsOf.Count == 0)
        {
            throw new HamException($"{source} has no row with a date and a group in '{Names.Clip(groupColumn)}'.");
        }

        var groups = GroupNames.InOrder(rowsOf.Select(rows => rows.Key)).ConvertAll(name => (Name: name, Rows: rowsOf[name].OrderBy(whole.Moment).ToList()));
        var frequency = whole.FrequencyOf(Spaced(groups.ConvertAll(group => group.Rows), days));
        var tables = log.ForEachGroup(groups, (rows, own) => new TableBuilder(raw, spec, source, own).BuildGroup(rows, days, frequency));
        foreach (var table in tables)
        {
            if (table.Faults.Find(fault => fault.Kind == "duplicate") is { } twice)
            {
                throw new HamException($"Group '{Names.Clip(table.Group!)}' has a date twice. {twice.Describe()}");
            }
        }

        return tables;
    }

    /// <summary>Dates with the steps that the groups take within themselves.</summary>
    private static int[] Spaced(List<List<int>> groups, int[] days)
    {
        var spaced = new List<int> { 0 };
        foreach (var step in groups.SelectMany(rows => rows.Zip(rows.Skip(1), (earlier, later) => days[later] - days[earlier])))
        {
            spaced.Add(unchecked(spaced[^1] + step));
        }

        return spaced.Count > 1 ? [.. spaced] : [days[groups[0][0]]];
    }

    /// <summary>A row with neither a date nor a number is a remark. In any order of rows, any other needs its date and its group.</summary>
    private bool IsMember(int i, int[] days, string groupColumn)
    {
        var hasNumber = raw.Columns.Values.Any(column => double.IsFinite(column.Values[i]));
        if (days[i] < 0 && hasNumber)
        {
            var text = Names.Clip(raw.Dates.TextAt(i) ?? "");
            throw new HamException($"{source}, row {raw.Rows[i]}: {(text.Length == 0 ? "the date is empty" : $"'{text}' is not a date or a period")}.");
        }

        if (raw.Groups[i].Length == 0 && (hasNumber || (raw.HasDates && days[i] >= 0)))
        {
            throw new HamException($"{source}, row {raw.Rows[i]}: the cell in column '{Names.Clip(groupColumn)}' is empty. Every row of a panel must name its group.");
        }

        return days[i] >= 0 && raw.Groups[i].Length > 0;
    }
}
