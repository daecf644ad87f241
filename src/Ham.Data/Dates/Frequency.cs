using System.Globalization;

namespace Ham.Data;

internal enum Frequency
{
    Daily,
    Weekly,
    Monthly,
    Quarterly,
    Annual,
}

internal static class Frequencies
{
    public static string Name(this Frequency frequency) => frequency.ToString().ToLowerInvariant();

    /// <summary>A number that rises by one from each period to the next. Weeks start on Monday.</summary>
    public static int PeriodOf(this Frequency frequency, DateOnly date) => frequency switch
    {
        Frequency.Daily => date.DayNumber,
        Frequency.Weekly => date.DayNumber / 7,
        Frequency.Monthly => (date.Year * 12) + date.Month - 1,
        Frequency.Quarterly => (date.Year * 4) + ((date.Month - 1) / 3),
        _ => date.Year,
    };

    public static DateOnly StartOf(this Frequency frequency, int period) => frequency switch
    {
        Frequency.Daily => DateOnly.FromDayNumber(period),
        Frequency.Weekly => DateOnly.FromDayNumber(period * 7),
        Frequency.Monthly => new DateOnly(period / 12, (period % 12) + 1, 1),
        Frequency.Quarterly => new DateOnly(period / 4, (period % 4 * 3) + 1, 1),
        _ => new DateOnly(period, 1, 1),
    };

    public static string Format(this Frequency frequency, DateOnly date) => frequency switch
    {
        Frequency.Monthly => $"{date.Year:0000}-{date.Month:00}",
        Frequency.Quarterly => $"{date.Year:0000}-Q{(date.Month + 2) / 3}",
        Frequency.Annual => $"{date.Year:0000}",
        _ => date.ToString("O", CultureInfo.InvariantCulture),
    };
}
