using System.Globalization;

namespace Ham.Data;

internal enum Frequency
{
    Daily,
    Weekly,
    Monthly,
    Quarterly,
    Annual,

    /// <summary>Periods that are whole numbers and no dates. Period n is held as the date n days after 1970-01-01.</summary>
    Numbered,
}

internal static class Frequencies
{
    private const int PeriodZero = 719_162;

    /// <summary>The range of numbered periods that dates can hold, with room for lags and forecasts.</summary>
    public const int LeastPeriod = -700_000, GreatestPeriod = 2_900_000;

    public static string Name(this Frequency frequency) => frequency.ToString().ToLowerInvariant();

    /// <summary>A number that rises by one from each period to the next. Weeks start on Monday.</summary>
    public static int PeriodOf(this Frequency frequency, DateOnly date) => frequency switch
    {
        Frequency.Daily => date.DayNumber,
        Frequency.Weekly => date.DayNumber / 7,
        Frequency.Monthly => (date.Year * 12) + date.Month - 1,
        Frequency.Quarterly => (date.Year * 4) + ((date.Month - 1) / 3),
        Frequency.Numbered => date.DayNumber - PeriodZero,
        _ => date.Year,
    };

    public static DateOnly StartOf(this Frequency frequency, int period) => frequency switch
    {
        Frequency.Daily => DateOnly.FromDayNumber(period),
        Frequency.Weekly => DateOnly.FromDayNumber(period * 7),
        Frequency.Monthly => new DateOnly(period / 12, (period % 12) + 1, 1),
        Frequency.Quarterly => new DateOnly(period / 4, (period % 4 * 3) + 1, 1),
        Frequency.Numbered => DateOnly.FromDayNumber(period + PeriodZero),
        _ => new DateOnly(period, 1, 1),
    };

    public static string Format(this Frequency frequency, DateOnly date) => frequency switch
    {
        Frequency.Monthly => $"{date.Year:0000}-{date.Month:00}",
        Frequency.Quarterly => $"{date.Year:0000}-Q{(date.Month + 2) / 3}",
        Frequency.Annual => $"{date.Year:0000}",
        Frequency.Numbered => frequency.PeriodOf(date).ToString(CultureInfo.InvariantCulture),
        _ => date.ToString("O", CultureInfo.InvariantCulture),
    };
}
