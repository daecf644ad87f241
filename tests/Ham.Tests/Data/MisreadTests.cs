namespace Ham.Tests;

/// <summary>Files in which a wrong column or a wrong date is easily taken for the right one.</summary>
public sealed class MisreadTests : IDisposable
{
    private readonly MadeFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("date,LTP,VALUE (mn)", "--price")]
    [InlineData("date,Schluss,Index", "--price")]
    [InlineData("date,AAPL,P", "--price")]
    [InlineData("date,AAPL,D", "--dividend")]
    [InlineData("date,SP500,D", "--dividend")]
    [InlineData("date,SPY,DIV", "--dividend")]
    public void A_weak_name_does_not_win_over_a_doubt(string header, string flag) =>
        Assert.Contains(flag, files.Refusal(files.Monthly(header, (date, price) => $"{date:O},{price},{price / 10:F2}")));

    [Theory]
    [InlineData("date,p,d", "p", "d")]
    [InlineData("Date,P,D", "P", "D")]
    [InlineData("date,price,d", "price", "d")]
    [InlineData("date,value,volume", "value", null)]
    [InlineData("DATE,CLOSEP*,VALUE (mn)", "CLOSEP*", null)]
    public void A_weak_name_serves_where_nothing_speaks_against_it(string header, string price, string? dividend)
    {
        var data = files.Read(files.Monthly(header, (date, value) => $"{date:O},{value},{value / 30:F2}"));

        Assert.Equal((price, dividend), (data.Columns["price"], data.Columns.GetValueOrDefault("dividend")));
    }

    [Theory]
    [InlineData("gross_return", 1, 1)]
    [InlineData("x", 1, 1)]
    [InlineData("value", 100, 100)]
    [InlineData("SPX", 0, 100)]
    [InlineData("price", 0, 1)]
    public void Returns_are_not_taken_for_prices(string name, double centre, double scale)
    {
        var random = new SeededRandom(4);
        var text = files.Monthly($"date,{name}", (date, _) => $"{date:O},{centre + (scale * (random.NextIndex(1000) - 500) / 1e4):F6}");

        Assert.Contains("--returns", files.Refusal(text));
    }

    [Fact]
    public void A_total_return_index_is_a_price() =>
        Assert.Equal(files.Prices, files.Read(files.Monthly("date,Total Return", (date, price) => $"{date:O},{price}")).Price);

    [Theory]
    [InlineData(1, 1_000)]
    [InlineData(1_000, 1_000_000)]
    [InlineData(1_000_000_000, 1)]
    public void Unix_times_may_change_their_unit(long before, long after)
    {
        long Stamp(DateOnly date) => (date.DayNumber - new DateOnly(1970, 1, 1).DayNumber) * 86_400L * (date.Month < 3 ? before : after);

        files.AssertDaily(files.Read(files.Daily("open_time,close", (date, price) => $"{Stamp(date)},{price}")));
    }

    [Theory]
    [InlineData("Europe/Berlin", "{0:yyyy-MM-dd HH:mm:ss}+00:00")]
    [InlineData("Europe/Berlin", "{0:yyyy-MM-dd HH:mm:ss}")]
    [InlineData("Europe/London", "{0:s}.000Z")]
    [InlineData("Asia/Kolkata", "{0:yyyy-MM-dd HH:mm} UTC")]
    [InlineData("Pacific/Auckland", "{1}")]
    public void Local_midnight_in_UTC_needs_its_zone(string zone, string form)
    {
        string Row(DateOnly date, double price)
        {
            var utc = TimeZoneInfo.ConvertTimeToUtc(date.ToDateTime(default), TimeZoneInfo.FindSystemTimeZoneById(zone));
            return $"{string.Format(form, utc, new DateTimeOffset(utc).ToUnixTimeSeconds())},{price}";
        }

        var (daily, monthly) = (files.Daily("date,price", Row), files.Monthly("date,price", Row));

        Assert.Contains("--time-zone", files.Refusal(daily));
        Assert.Contains("--time-zone", files.Refusal(monthly));
        files.AssertDaily(files.Read(daily, $"time-zone: {zone}"));
        files.AssertMonthly(files.Read(monthly, $"time-zone: {zone}"));
    }

    [Theory]
    [InlineData("21:00:00+00:00")]
    [InlineData("00:00:00+09:00")]
    [InlineData("23:59:59Z")]
    public void A_late_close_or_a_stated_zone_keeps_its_date(string time) =>
        files.AssertDaily(files.Read(files.Daily("date,price", (date, price) => $"{date:O} {time},{price}")));

    [Theory]
    [InlineData("date,price")]
    [InlineData("mdate,price")]
    [InlineData("ym,spx")]
    public void Statas_months_need_their_format(string header)
    {
        int Number(DateOnly date) => (12 * (date.Year - 1960)) + date.Month - 1;
        var text = files.Monthly(header, (date, price) => $"{Number(date)},{price}");

        Assert.Contains("stata-month", files.Refusal(text));
        Assert.Contains("stata-month", files.Refusal(text, "date-format: stata"));
        Assert.Contains("stata-month", files.Refusal(files.Monthly(header, (date, price) => $"{Number(date)},{price + 1900:F2}")));
        files.AssertMonthly(files.Read(text, "date-format: stata-month"));
    }

    [Theory]
    [InlineData("stata-quarter", 164, "2001-Q1")]
    [InlineData("stata-month", -13, "1958-12")]
    [InlineData("stata-week", 2132, "2001-01-01")]
    public void Statas_periods_count_from_1960(string format, int first, string date)
    {
        var text = "date,price\n" + string.Join('\n', files.Prices.Select((price, t) => $"{first + t},{price}"));
        var data = files.Read(text, $"date-format: {format}");

        Assert.Contains("--date-format", files.Refusal(text));
        Assert.Equal((date, 0), (data.DateAt(0), data.Faults.Count));
    }
}
