namespace Ham.Data;

/// <summary>A series as it stood on another table's days.</summary>
internal static class AsOf
{
    /// <summary>The series on those dates of <paramref name="prices"/> that it reaches, with the faults of the rows that it took.</summary>
    public static DatedTable OnDatesOf(DatedTable prices, DatedTable series, Aggregate aggregate)
    {
        var isMean = aggregate == Aggregate.Mean && series.Frequency < prices.Frequency;
        var takings = Takings(prices, series, isMean);
        if (takings.Count == 0)
        {
            throw new HamException($"{series.Source} has no value in the period up to any date of {prices.Source}.");
        }

        var takers = takings.SelectMany(taking => series.Dates[taking.Rows].Select(date => (Date: date, Taker: prices.Dates[taking.PriceRow])))
            .ToLookup(pair => pair.Date, pair => pair.Taker);
        IEnumerable<RowFault> Moved(RowFault fault) =>
            takers[fault.First].Union(takers[fault.Last]).Select(date => fault with { First = date, Last = date });
        return series with
        {
            Frequency = prices.Frequency,
            Dates = [.. takings.Select(taking => prices.Dates[taking.PriceRow])],
            Written = [.. takings.Select(taking => series.Written[taking.Rows][^1])],
            Values = series.Values.ToDictionary(one => one.Key, one => takings.Select(taking => one.Value[taking.Rows].Average()).ToArray()),
            Faults = [.. series.Faults.Where(fault => isMean || fault.Kind != "gap").SelectMany(Moved)],
        };
    }

    private static List<Taking> Takings(DatedTable prices, DatedTable series, bool isMean)
    {
        var days = Array.ConvertAll(series.Written, day => day.DayNumber);
        var takings = new List<Taking>();
        for (int row = 0, last = -1; row < prices.Written.Length; row++)
        {
            var day = prices.Written[row].DayNumber;
            while (last + 1 < days.Length && days[last + 1] <= day)
            {
                last++;
            }

            if (last < 0 || IsStale(days, last, day, series.Frequency))
            {
                continue;
            }

            var first = last;
            if (isMean)
            {
                var before = DayBeforePeriod(prices, row);
                while (first > 0 && days[first - 1] > before)
                {
                    first--;
                }

                if (first == 0 && days[0] - before > Lifetime(series.Frequency))
                {
                    continue;
                }
            }

            takings.Add(new(row, first..(last + 1)));
        }

        return takings;
    }

    /// <summary>A value stands until the next, but not across a gap or long after the series' end.</summary>
    private static bool IsStale(int[] days, int row, int day, Frequency frequency)
    {
        var isFollowed = row + 1 < days.Length && Spacing.Steps(frequency, days[row], days[row + 1], everyDay: false) == 1;
        return !isFollowed && day - days[row] >= Lifetime(frequency);
    }

    private static int DayBeforePeriod(DatedTable prices, int row)
    {
        var day = prices.Written[row].DayNumber;
        var isAfterNeighbour = row > 0 && Spacing.Steps(prices.Frequency, prices.Written[row - 1].DayNumber, day, everyDay: false) == 1;
        return isAfterNeighbour ? prices.Written[row - 1].DayNumber : day - Lifetime(prices.Frequency);
    }

    /// <summary>The days within which the next value is due. For daily data that allows for a long weekend.</summary>
    private static int Lifetime(Frequency frequency) => frequency switch
    {
        Frequency.Daily => 4,
        Frequency.Weekly => 7,
        Frequency.Monthly => 28,
        Frequency.Quarterly => 90,
        _ => 365,
    };

    private sealed record Taking(int PriceRow, Range Rows);
}
