using System.Globalization;
using CsvHelper;

namespace Ham.Data;

/// <summary>Reads a comma-separated file of months.</summary>
internal static class DataReader
{
    public static MarketData Read(DataSpec spec)
    {
        if (!File.Exists(spec.File))
        {
            throw new HamException($"There is no data file '{spec.File}'.");
        }

        var source = Path.GetFileName(spec.File);
        using var parser = new CsvParser(new StreamReader(spec.File), CultureInfo.InvariantCulture);
        var rows = new List<string[]>();
        while (parser.Read())
        {
            rows.Add(parser.Record!);
        }

        var header = rows.Count > 1 ? rows[0] : throw new HamException($"{source} has no rows of data.");
        var columns = new Dictionary<string, string>();
        T[]? Column<T>(string role, string? chosen, Func<string, T?> parse)
            where T : struct
        {
            if (Names.Match(chosen ?? role, header) is not { } name)
            {
                return chosen is null ? null : throw new HamException($"{source} has no column '{chosen}' for the {role}. {Names.Suggest(chosen, header)}");
            }

            var index = Array.IndexOf(header, columns[role] = name);
            return [.. rows.Skip(1).Select((row, i) => parse(row.ElementAtOrDefault(index) ?? "") ?? throw new HamException($"{source}, row {i + 2}: the {role} is not valid."))];
        }

        static double? Level(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var value) && value > 0 ? value : null;
        var dates = Column("date", spec.Date ?? "date", text => DateBound.Parse(text.Split('.') is [var year, var month] ? $"{year}-{month.PadRight(2, '0')}" : text)?.First)!;
        spec = header is [_, "p", "D", ..] ? spec with { Price = spec.Price ?? "p", Dividend = spec.Dividend ?? "D" } : spec;
        return new MarketData
        {
            Source = source,
            Frequency = Frequency.Monthly,
            Dates = dates,
            Price = Column("price", spec.Price ?? "price", Level)!,
            Fundamental = spec.Dividend is null ? Column("fundamental", spec.Fundamental, Level) : null,
            Dividend = columns.ContainsKey("fundamental") ? null : Column("dividend", spec.Dividend, Level),
            Columns = columns,
            Faults = [.. Enumerable.Range(1, dates.Length - 1).Where(i => dates[i] != dates[i - 1].AddMonths(1))
                .Select(i => new RowFault(i - 1, i, $"{source}, row {i + 2}: the date is not the month after the row before."))],
        };
    }
}
