namespace Ham.Data;

/// <summary>Time as data of one frequency count it.</summary>
/// <param name="SkipsWeekends">Whether daily data have no Saturdays or Sundays.</param>
internal sealed record TimeScale(Frequency Frequency, bool SkipsWeekends) : ITimeScale
{
    private const int Week = 7, WorkingWeek = 5;

    public bool IsNumbered => Frequency == Frequency.Numbered;

    public static TimeScale Of(Frequency frequency, DateOnly[] dates) =>
        new(frequency, frequency == Frequency.Daily && !Array.Exists(dates, date => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday));

    public string Format(DateOnly date) => Frequency.Format(date);

    public DateOnly After(DateOnly date, int periods) => Frequency switch
    {
        Frequency.Daily when SkipsWeekends => WorkingDaysAfter(date, periods),
        Frequency.Weekly => date.AddDays(Week * periods),
        _ => Frequency.StartOf(Frequency.PeriodOf(date) + periods),
    };

    public (DateOnly First, DateOnly Last)? Parse(string text) => DateBound.Parse(text)?.In(Frequency) is { } bound ? (bound.First, bound.Last) : null;

    /// <summary>Day number 0 is a Monday.</summary>
    private static DateOnly WorkingDaysAfter(DateOnly date, int days)
    {
        var count = (date.DayNumber / Week * WorkingWeek) + Math.Min(date.DayNumber % Week, WorkingWeek - 1) + days;
        return DateOnly.FromDayNumber((count / WorkingWeek * Week) + (count % WorkingWeek));
    }
}
