namespace Ham.Data;

/// <summary>What the day in a row's date says of when its value was seen.</summary>
internal enum DateMeaning
{
    /// <summary>The value was seen on that day.</summary>
    Day,

    /// <summary>The date only names the period, as 1991-01 and 1991-01-01 do.</summary>
    Period,

    /// <summary>Either may hold, as for the 15th of each month.</summary>
    Doubtful,
}

internal static class DateMeanings
{
    /// <summary>A long weekend keeps the first or the last trading day this far from a period's edge.</summary>
    private const int LongWeekend = 3;

    /// <summary>Holidays move the rest further.</summary>
    private const double NearlyAll = 0.9;

    public static DateMeaning Of(DateOnly[] written, Frequency frequency)
    {
        if (frequency == Frequency.Daily)
        {
            return DateMeaning.Day;
        }

        // Vendors date a partial first period, and a live quote, by the day.
        var dates = written.Length > 2 ? written[1..^1] : written;
        int DaysIn(DateOnly date) => date.DayNumber - frequency.StartOf(frequency.PeriodOf(date)).DayNumber;
        if (Array.TrueForAll(dates, date => DaysIn(date) == 0))
        {
            return DateMeaning.Period;
        }

        if (frequency == Frequency.Weekly)
        {
            var isMostlyMondays = 2 * dates.Count(date => DaysIn(date) == 0) > dates.Length;
            return isMostlyMondays ? DateMeaning.Doubtful : DateMeaning.Day;
        }

        var isFirstTradingDay = HoldsForNearlyAll(dates, date => DaysIn(date) <= LongWeekend);
        var ignoresWeekends = Array.TrueForAll(dates, date => date.Day == dates[0].Day)
            || Array.TrueForAll(dates, date => date.Day == DateTime.DaysInMonth(date.Year, date.Month));
        return isFirstTradingDay || ignoresWeekends ? DateMeaning.Doubtful : DateMeaning.Day;
    }

    /// <summary>Whether the dates are their periods' last trading days, or later ones.</summary>
    public static bool EndTheirPeriods(DateOnly[] dates, Frequency frequency)
    {
        const int Weekend = 2;
        var margin = frequency == Frequency.Weekly ? Weekend : LongWeekend;
        DateOnly Beyond(DateOnly date) => DateOnly.FromDayNumber(Math.Min(date.DayNumber + margin + 1, DateOnly.MaxValue.DayNumber));
        return HoldsForNearlyAll(dates, date => frequency.PeriodOf(Beyond(date)) != frequency.PeriodOf(date));
    }

    /// <summary>The month of their calendar period, from 1, that all the dates close; null unless it is one before the period's last.</summary>
    public static int? MonthsToFiscalClose(DateOnly[] written, Frequency frequency)
    {
        if (frequency is not (Frequency.Quarterly or Frequency.Annual) || !EndTheirPeriods(written, Frequency.Monthly))
        {
            return null;
        }

        var length = frequency == Frequency.Annual ? 12 : 3;
        return written.Select(date => date.Month % length).Distinct().ToList() is [> 0 and var month] ? month : null;
    }

    private static bool HoldsForNearlyAll(DateOnly[] dates, Func<DateOnly, bool> test) => dates.Count(test) >= NearlyAll * dates.Length;
}
