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

            table = Resampler.Join(table, second, spec.Aggregate, notes);
            if (secondColumns[role] == columns.GetValueOrDefault("price") && table.Values[role].AsSpan().SequenceEqual(table.Values["price"]))
            {
                throw new HamException($"{second.Source}: column '{secondColumns[role]}' is the price itself. Name the {role} with --{role}, and any sheet with --second-sheet.");
            }

            columns[role] = $"{second.Source}: {secondColumns[role]}";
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
            Columns = columns,
            Header = header,
            Notes = notes,
            Warnings = log.Warnings,
            Faults = [.. table.Faults.OrderBy(fault => fault.First.DayNumber)],
        };
    }
}
