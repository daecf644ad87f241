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
            var role = spec.JoinedRole!;
            var (second, secondColumns, _) = TableReader.Read(file, spec.ForSecondFile, ColumnChooser.ForJoin, notes);
            table = Resampler.Join(table, second, mean, notes);
            if (secondColumns[role] == columns["price"] && table.Values[role].AsSpan().SequenceEqual(table.Values["price"]))
            {
                throw new HamException($"{second.Source}: column '{secondColumns[role]}' is the price itself. Name the {role} with --{role}, and any sheet with --second-sheet.");
            }

            columns[role] = $"{second.Source}: {secondColumns[role]}";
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
