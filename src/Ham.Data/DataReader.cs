namespace Ham.Data;

/// <summary>Files in, dated series out. A plain series passes through as one table, and a panel as one for each group.</summary>
internal static class DataReader
{
    private static readonly string[] PriceKeys = ["price", Returns.Role, "dividend", "fundamental", "dividend-file", "fundamental-file"];

    public static MarketData Read(DataSpec spec)
    {
        var log = new ReadLog();
        var (tables, columns, header) = TableReader.Read(spec.File, spec, spec.NeedsPrice ? ColumnChooser.ForPrices : ColumnChooser.ForSystems, log);
        if (tables[0].Values.ContainsKey(Returns.Role))
        {
            tables = log.ForEach(tables, (table, own) => Returns.Cumulate(table, spec.ReturnsUnit, own));
        }

        if (spec["resample"] is { } name && Enum.Parse<Frequency>(name, ignoreCase: true) is var target && target != tables[0].Frequency)
        {
            log.Use(spec, "resample");
            log.Use(spec, "aggregate");
            tables = log.ForEach(tables, (table, own) => Resampler.Resample(table, target, spec.Aggregate, own.Notes));
        }

        if (spec.NeedsPrice && spec.JoinedFile is not null)
        {
            tables = JoinSecondFile(tables, spec, columns, log);
        }

        foreach (var series in spec.Series.Where(series => series.File is not null))
        {
            tables = JoinSeries(tables, series, spec, columns, log);
        }

        if (tables[0].Values.ContainsKey("dividend") && tables[0].Values.ContainsKey("fundamental"))
        {
            log.Notes.Add($"{tables[0].Source}: the fundamental is '{columns["fundamental"]}'. The dividend serves only the models that read it.");
        }

        foreach (var key in spec.NeedsPrice ? [] : PriceKeys.Where(key => spec[key] is not null))
        {
            log.Warnings.Add(new Warning(WarningCodes.NoEffect, $"The setting {key} has no effect, because no model reads a price. Map a column with --series NAME=COL."));
        }

        log.GatherGroups(tables.Count);
        log.WarnOfIdleSettings(spec);
        var data = tables is [{ Group: null } only]
            ? ToData(only, spec, columns)
            : MarketData.Stack(tables.ConvertAll(table => new DataGroup(table.Group!, ToData(table, spec, columns))));
        return data with { Header = header, Notes = [.. log.Notes.Distinct()], Warnings = log.Warnings };
    }

    private static MarketData ToData(DatedTable table, DataSpec spec, Dictionary<string, string> columns)
    {
        RowFault Named(RowFault fault) => table.Group is null ? fault : fault with { Describe = () => $"Group '{Names.Clip(table.Group)}': {fault.Describe()}" };
        return new MarketData
        {
            Source = table.Source,
            Frequency = table.Frequency,
            Dates = table.Dates,
            MonthsToFiscalClose = spec["resample"] is null ? DateMeanings.MonthsToFiscalClose(table.Written, table.Frequency) : null,
            Price = table.Values.GetValueOrDefault("price", []),
            Dividend = table.Values.GetValueOrDefault("dividend"),
            Fundamental = table.Values.GetValueOrDefault("fundamental"),
            Series = spec.Series.ToDictionary(series => series.Name, series => table.Values[series.Role]),
            Columns = columns,
            Faults = [.. table.Faults.OrderBy(fault => fault.First.DayNumber).Select(Named)],
        };
    }

    private static List<DatedTable> JoinSecondFile(List<DatedTable> tables, DataSpec spec, Dictionary<string, string> columns, ReadLog log)
    {
        var role = spec.JoinedRole!;
        var (second, secondColumns, _) = TableReader.Read(spec.JoinedFile!, spec.ForSecondFile, ColumnChooser.ForJoin, log);
        var joined = Join(tables, second, spec, log);
        var isPrice = joined.TrueForAll(table => table.Values[role].AsSpan().SequenceEqual(table.Values["price"]));
        if (isPrice && secondColumns[role] == columns.GetValueOrDefault("price"))
        {
            throw new HamException(
                $"{second[0].Source}: column '{secondColumns[role]}' is the price itself. Name the {role} with --{role}, and any sheet with --second-sheet.");
        }

        columns[role] = $"{second[0].Source}: {secondColumns[role]}";
        return joined;
    }

    private static List<DatedTable> JoinSeries(List<DatedTable> tables, SeriesSpec series, DataSpec spec, Dictionary<string, string> columns, ReadLog log)
    {
        Limits.RequireValues(tables[0].Source, tables.Sum(table => table.Dates.Length), tables[0].Values.Count + 1);
        var (own, ownColumns, _) = TableReader.Read(series.File!, spec.ForFileOf(series), ColumnChooser.ForSeries, log);
        columns[series.Role] = $"{own[0].Source}: {ownColumns[series.Role]}";
        return Join(tables, own, spec, log);
    }

    /// <summary>A second file has each group's own series if it has the column of groups, and otherwise one for all.</summary>
    private static List<DatedTable> Join(List<DatedTable> tables, List<DatedTable> second, DataSpec spec, ReadLog log)
    {
        var (first, other) = (tables[0], second[0]);
        if (first.Frequency != other.Frequency && (first.Frequency == Frequency.Numbered || other.Frequency == Frequency.Numbered))
        {
            throw new HamException($"{first.Source} is {first.Frequency.Name()} and {other.Source} is {other.Frequency.Name()}; give both dates, or both periods.");
        }

        if (other.Frequency != first.Frequency)
        {
            log.Use(spec, "aggregate");
        }

        var byGroup = other.Group is null ? null : second.ToDictionary(table => table.Group!);
        DatedTable Partner(DatedTable table) => byGroup is null ? other
            : byGroup.GetValueOrDefault(table.Group!) ?? throw new HamException($"{other.Source} has no rows for the group '{Names.Clip(table.Group!)}'.");
        var isObserved = spec.IsObserved(other.Values.Keys.Single());
        return log.ForEach(tables, (table, own) => isObserved
            ? ObservedJoiner.Join(table, Partner(table), spec.Aggregate, own)
            : Joiner.Join(table, Partner(table), spec.Aggregate, own));
    }
}
