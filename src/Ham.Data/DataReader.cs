namespace Ham.Data;

/// <summary>Files in, a dated series out.</summary>
internal static class DataReader
{
    public static MarketData Read(DataSpec spec)
    {
        var log = new ReadLog();
        var notes = log.Notes;
        var (table, columns, header) = TableReader.Read(spec.File, spec, ColumnChooser.ForPrices, log);
        if (table.Values.ContainsKey(Returns.Role))
        {
            table = Returns.Cumulate(table, spec.ReturnsUnit, log);
        }

        if (spec["resample"] is { } name && Enum.Parse<Frequency>(name, ignoreCase: true) is var target && target != table.Frequency)
        {
            log.Use(spec, "resample");
            log.Use(spec, "aggregate");
            table = Resampler.Resample(table, target, spec.Aggregate, notes);
        }

        if (spec.JoinedFile is { } file)
        {
            var role = spec.JoinedRole!;
            var (second, secondColumns, _) = TableReader.Read(file, spec.ForSecondFile, ColumnChooser.ForJoin, log);
            if (second.Frequency != table.Frequency)
            {
                log.Use(spec, "aggregate");
            }

            table = Joiner.Join(table, second, spec.Aggregate, log);
            if (secondColumns[role] == columns.GetValueOrDefault("price") && table.Values[role].AsSpan().SequenceEqual(table.Values["price"]))
            {
                throw new HamException($"{second.Source}: column '{secondColumns[role]}' is the price itself. Name the {role} with --{role}, and any sheet with --second-sheet.");
            }

            columns[role] = $"{second.Source}: {secondColumns[role]}";
        }

        foreach (var series in spec.Series.Where(series => series.File is not null))
        {
            table = JoinSeries(table, series, spec, columns, log);
        }

        if (table.Values.ContainsKey("dividend") && table.Values.ContainsKey("fundamental"))
        {
            notes.Add($"{table.Source}: the fundamental is '{columns["fundamental"]}'. The dividend serves only the models that read it.");
        }

        log.WarnOfIdleSettings(spec);
        return new MarketData
        {
            Source = table.Source,
            Frequency = table.Frequency,
            Dates = table.Dates,
            Price = table.Values["price"],
            Dividend = table.Values.GetValueOrDefault("dividend"),
            Fundamental = table.Values.GetValueOrDefault("fundamental"),
            Series = spec.Series.ToDictionary(series => series.Name, series => table.Values[series.Role]),
            Columns = columns,
            Header = header,
            Notes = [.. notes.Distinct()],
            Warnings = log.Warnings,
            Faults = [.. table.Faults.OrderBy(fault => fault.First.DayNumber)],
        };
    }

    private static DatedTable JoinSeries(DatedTable table, SeriesSpec series, DataSpec spec, Dictionary<string, string> columns, ReadLog log)
    {
        Limits.RequireValues(table.Source, table.Dates.Length, table.Values.Count + 1);
        var (own, ownColumns, _) = TableReader.Read(series.File!, spec.ForFileOf(series), ColumnChooser.ForSeries, log);
        if (own.Frequency != table.Frequency)
        {
            log.Use(spec, "aggregate");
        }

        columns[series.Role] = $"{own.Source}: {ownColumns[series.Role]}";
        return Joiner.Join(table, own, spec.Aggregate, log);
    }
}
