namespace Ham.Data;

/// <summary>Files in, a dated series out.</summary>
internal static class DataReader
{
    public static MarketData Read(DataSpec spec)
    {
        var notes = new List<string>();
        var (table, columns, header) = TableReader.Read(spec.File, spec, ColumnChooser.ForPrices, notes);
        var mean = spec["aggregate"] == "mean";
        if (spec["resample"] is { } target)
        {
            table = Resampler.Resample(table, Enum.Parse<Frequency>(target, ignoreCase: true), mean, notes);
        }

        if (spec.JoinedFile is { } file)
        {
            // The sheet and the date column name things in the first file.
            var own = spec with { Settings = spec.Settings.Where(setting => setting.Key is not ("sheet" or "date")).ToDictionary() };
            var (second, secondColumns, _) = TableReader.Read(file, own, ColumnChooser.ForJoin, notes);
            table = Resampler.Join(table, second, mean, notes);
            columns[spec.JoinedRole!] = $"{second.Source}: {secondColumns[spec.JoinedRole!]}";
        }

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
            Faults = [.. table.Faults.OrderBy(fault => fault.First.DayNumber)],
        };
    }
}
