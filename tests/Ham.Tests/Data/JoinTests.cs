namespace Ham.Tests;

/// <summary>Each value of the joined series is its own day's number, so a test sees which day a price was paired with.</summary>
public sealed class JoinTests : IDisposable
{
    private static readonly DateOnly Monday = new(2001, 1, 1);
    private static readonly DateOnly[] EveryDay = [.. Enumerable.Range(-40, 1200).Select(Monday.AddDays)];
    private static readonly DateOnly[] Weekdays = Array.FindAll(EveryDay, day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
    private static readonly DateOnly[] Wednesdays = Weekly(2), Months = [.. Enumerable.Range(0, 30).Select(Monday.AddMonths)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_price_gets_the_last_value_on_or_before_its_day()
    {
        var thirdFridays = Array.FindAll(Weekdays, day => day is { DayOfWeek: DayOfWeek.Friday, Day: > 14 and <= 21 });
        var holiday = Wednesdays[5];

        AssertTaken(Wednesdays, Join(Wednesdays, Weekdays));
        AssertTaken(Weekly(4), Join(Weekly(4), EveryDay));
        AssertTaken(thirdFridays[..^1], Join(thirdFridays[..^1], Weekdays));
        AssertTaken(LastOfMonths(Weekdays), Join(LastOfMonths(Weekdays), EveryDay));
        AssertTaken(Weekly(4)[..^1], Join(Wednesdays, Weekly(4)));
        AssertTaken(Wednesdays.Select(day => day == holiday ? day.AddDays(-1) : day), Join(Wednesdays, Weekdays.Except([holiday])));
    }

    [Fact]
    public void A_resampled_price_keeps_its_own_day()
    {
        AssertTaken(LastOfMonths(Wednesdays), Join(Wednesdays, Weekdays, ("resample", "monthly")));
    }

    [Fact]
    public void A_mean_runs_from_one_price_to_the_next()
    {
        var data = Join(Wednesdays, EveryDay, ("aggregate", "mean"));

        AssertTaken(Wednesdays.Select(day => day.AddDays(-3)), data);
    }

    [Fact]
    public void A_value_does_not_outlive_its_series_or_cross_a_gap()
    {
        var ended = Join(Wednesdays, Weekdays.Where(day => day < Wednesdays[20].AddDays(-4)));
        var gapped = Join(Wednesdays, Weekly(4).Except([Weekly(4)[9]]));

        Assert.Equal(Wednesdays[..20], ended.Dates);
        Assert.Equal(Wednesdays[10], Assert.Single(gapped.Faults).First);
    }

    [Fact]
    public void Dates_that_name_their_periods_are_joined_by_period_in_silence()
    {
        var monthEnds = Array.ConvertAll(Months, month => month.AddMonths(1).AddDays(-1));

        AssertTaken(Weekly(4), Join(Weekly(0), Weekdays));
        AssertTaken(monthEnds, Join(Months, EveryDay));
        AssertTaken(monthEnds, Join(LastOfMonths(Weekdays), monthEnds));
        AssertTaken(Weekly(6), Join(Weekly(4), Weekly(6)));
    }

    [Fact]
    public void Dates_that_may_be_either_are_joined_by_period_with_a_warning()
    {
        var firstTradingDays = Months.Select(month => Array.Find(Weekdays, day => day >= month));
        foreach (var dates in new[] { Months.Select(month => month.AddDays(14)), firstTradingDays })
        {
            var data = Join(dates, EveryDay);

            Assert.Equal(Months.Select(month => month.AddMonths(1).DayNumber - 1.0), data.Series["x"]);
            Assert.Equal(WarningCodes.LookAhead, Assert.Single(data.Warnings).Code);
        }
    }

    private static DateOnly[] Weekly(int afterMonday) => [.. Enumerable.Range(0, 102).Select(week => Monday.AddDays((7 * week) + afterMonday))];

    /// <summary>The last of these days in each month that they cover to its end.</summary>
    private static DateOnly[] LastOfMonths(DateOnly[] days) => [.. days.GroupBy(day => (day.Year, day.Month)).Select(month => month.Last()).SkipLast(1)];

    private static void AssertTaken(IEnumerable<DateOnly> days, MarketData data)
    {
        Assert.Equal(days, data.Series["x"].Select(number => DateOnly.FromDayNumber((int)number)));
        Assert.Empty(data.Warnings);
        Assert.Empty(data.Faults);
    }

    private MarketData Join(IEnumerable<DateOnly> prices, IEnumerable<DateOnly> series, params (string Key, string Value)[] settings)
    {
        string Write(string name, IEnumerable<DateOnly> days) =>
            scratch.Write($"{name}.csv", string.Join('\n', days.Select(day => $"{day:O},{day.DayNumber}").Prepend($"date,{name}")));
        return DataReader.Read(new DataSpec(Write("price", prices))
        {
            Series = [new SeriesSpec("x", File: Write("x", series))],
            Settings = settings.ToDictionary(),
        });
    }
}
