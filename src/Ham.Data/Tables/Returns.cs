namespace Ham.Data;

/// <summary>Returns in place of prices: their units, and their cumulation.</summary>
internal static class Returns
{
    public const string Role = "returns";
    public static readonly string[] Units = ["log", "simple", "percent", "log-percent", "gross"];
    private const double StartingPrice = 100;

    /// <summary>Beyond this a log price overflows, or nearly.</summary>
    private const double LargestLogGrowth = 600;

    public static string Advice => $"--returns COL with --returns-unit {string.Join('|', Units)}";

    public static bool IsPercent(string? unit) => unit is "percent" or "log-percent";

    /// <summary>Turns a column into log returns. A loss of everything or more has none, and becomes positive infinity.</summary>
    public static void ToLogs(NumberColumn column, string unit)
    {
        var values = column.Values;
        for (var i = 0; i < values.Count; i++)
        {
            if (IsMissingCode(values[i], column.TextAt(i), unit))
            {
                values[i] = double.NaN;
            }
            else if (double.IsFinite(values[i]))
            {
                var log = ToLog(values[i], unit);
                values[i] = double.IsFinite(log) ? log : double.PositiveInfinity;
            }
        }
    }

    /// <summary>Replaces a table's log returns with prices, which start one period earlier.</summary>
    public static DatedTable Cumulate(DatedTable table, string unit, ReadLog log)
    {
        var returns = table.Values[Role];
        var prices = new double[returns.Length + 1];
        prices[0] = StartingPrice;
        var growth = 0.0;
        for (var t = 0; t < returns.Length; t++)
        {
            // A bad return has a fault on its date, so no sample spans it.
            growth += double.IsFinite(returns[t]) ? returns[t] : 0;
            if (Math.Abs(growth) > LargestLogGrowth)
            {
                throw new HamException(
                    $"{table.Source}: by {table.Frequency.Format(table.Dates[t])} the returns, read as '{unit}', cumulate to a price "
                    + "that no number can hold. Check --returns-unit.");
            }

            prices[t + 1] = StartingPrice * Math.Exp(growth);
        }

        WarnOfUnit(table, unit, log);
        var start = PeriodBefore(table);
        log.Notes.Add($"{table.Source}: the returns ({unit}) were cumulated from a price of {StartingPrice} at {table.Frequency.Format(start)}.");
        var others = table.Values.Where(series => series.Key != Role).ToDictionary();
        if (others.Count > 0)
        {
            log.Notes.Add($"{table.Source}: that first price was left out, because it has no {others.Keys.First()}.");
            return table with { Values = new(others) { ["price"] = prices[1..] } };
        }

        var startWritten = table.Written[0].AddDays(start.DayNumber - table.Dates[0].DayNumber);
        return table with { Dates = [start, .. table.Dates], Written = [startWritten, .. table.Written], Values = new() { ["price"] = prices } };
    }

    private static double ToLog(double value, string unit) => unit switch
    {
        "log" => value,
        "log-percent" => value / 100,
        "simple" => Math.Log(1 + value),
        "percent" => Math.Log(1 + (value / 100)),
        _ => Math.Log(value),
    };

    /// <summary>Kenneth French's files mark a missing return with -99.99 or -999, and CRSP's with a letter.</summary>
    private static bool IsMissingCode(double value, string? text, string unit) =>
        (IsPercent(unit) && MissingCodes.IsFrenchs(value)) || text is [>= 'A' and <= 'E'];

    private static void WarnOfUnit(DatedTable table, string unit, ReadLog log)
    {
        // Several times the median move of a volatile share, and far below that of percentages taken for fractions.
        var plausible = table.Frequency switch { Frequency.Daily => 0.1, Frequency.Weekly => 0.2, Frequency.Monthly => 0.3, _ => 0.6 };
        var sizes = table.Values[Role].Where(double.IsFinite).Select(Math.Abs).Order().ToList();
        if (sizes.Count > 0 && sizes[sizes.Count / 2] > plausible)
        {
            log.Suspect(
                $"{table.Source}: read as '{unit}', the median {table.Frequency.Name()} return moves the log price by {sizes[sizes.Count / 2]:0.##}, "
                + "which is too much for a market. Estimates would be on the wrong scale; check --returns-unit.");
        }
    }

    private static DateOnly PeriodBefore(DatedTable table)
    {
        const int Week = 7;
        var (first, frequency) = (table.Dates[0], table.Frequency);
        if (first.Year == 1)
        {
            throw new HamException($"{table.Source}: returns that start in the year 1 leave no date for the first price. Date them later.");
        }

        var skipsWeekend = first.DayOfWeek == DayOfWeek.Monday && !Array.Exists(table.Dates, date => date.DayOfWeek == DayOfWeek.Sunday);
        return frequency switch
        {
            Frequency.Daily => first.AddDays(skipsWeekend ? -3 : -1),
            Frequency.Weekly => first.AddDays(-Week),
            _ => frequency.StartOf(frequency.PeriodOf(first) - 1),
        };
    }
}
