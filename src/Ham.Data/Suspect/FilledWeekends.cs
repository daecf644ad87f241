namespace Ham.Data;

/// <summary>Finds Saturdays or Sundays that, week after week, hold no price of their own. A market that trades on them passes.</summary>
internal static class FilledWeekends
{
    private const int LeastWeeks = 4;

    /// <summary>How unequal the two steps around an interpolated price may be: as a share of their sum, or in ticks after rounding.</summary>
    private const double InterpolationSlack = 0.1, RoundingTicks = 1.5;

    /// <summary>A price that is the same this many rows away stands still on weekdays too, which says nothing of weekends.</summary>
    private const int BeyondLongWeekend = 4;

    /// <summary>The filled rows, in order.</summary>
    public static List<int> Find(DateOnly[] dates, double[] price)
    {
        List<int> RowsOn(DayOfWeek day) => [.. Enumerable.Range(0, dates.Length).Where(t => dates[t].DayOfWeek == day && !StandsStill(price, t))];

        var filled = new List<int>();
        if (!Array.Exists(dates, date => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday))
        {
            return filled;
        }

        var tick = price.Zip(price.Skip(1), (before, after) => Math.Abs(after - before)).Where(step => step > 0).DefaultIfEmpty().Min();
        var midweek = RowsOn(DayOfWeek.Wednesday);
        var midweekHits = midweek.Count(t => LooksFilled(price, t, tick));
        foreach (var rows in new[] { RowsOn(DayOfWeek.Saturday), RowsOn(DayOfWeek.Sunday) })
        {
            for (int start = 0, end = 0; start < rows.Count; start = ++end)
            {
                while (end < rows.Count && LooksFilled(price, rows[end], tick))
                {
                    end++;
                }

                if (end - start >= LeastWeeks && Streaks.IsBeyondChance(end - start, midweekHits, midweek.Count, rows.Count))
                {
                    filled.AddRange(rows[start..end]);
                }
            }
        }

        filled.Sort();
        return filled;
    }

    /// <summary>Whether a price is carried forward, carried back, or halfway between its neighbours.</summary>
    private static bool LooksFilled(double[] price, int t, double tick)
    {
        var before = t > 0 ? price[t] - price[t - 1] : double.NaN;
        var after = t + 1 < price.Length ? price[t + 1] - price[t] : double.NaN;
        var slack = Math.Max(InterpolationSlack * Math.Abs(after + before), RoundingTicks * tick);
        return before == 0 || after == 0 || Math.Abs(after - before) <= slack;
    }

    private static bool StandsStill(double[] price, int t) =>
        (t >= BeyondLongWeekend && price[t - BeyondLongWeekend] == price[t])
        || (t + BeyondLongWeekend < price.Length && price[t + BeyondLongWeekend] == price[t]);
}
