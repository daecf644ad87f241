namespace Ham.Tests;

/// <summary>Ordinary files that are more than one price a date: panels, returns, events, bars and halts.</summary>
public sealed class TableShapeTests : IDisposable
{
    private readonly MadeFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("PERMNO,date,PRC", "10001", "10002")]
    [InlineData("code,day,quote", "600519", "600520")]
    [InlineData("unit,month,close", "Acme Inc", "Other")]
    public void A_panel_asks_for_one_series_and_gives_it(string header, string one, string other)
    {
        var column = header.Split(',')[0];
        var text = files.Monthly(header, (date, price) => $"{one},{date:yyyyMMdd},{price}\n{other},{date:yyyyMMdd},{price + 1:F2}");

        Assert.Contains($"{column}={one}", files.Refusal(text));
        Assert.Contains(other, files.Refusal(text, $"where: {column}=7"));
        files.AssertMonthly(files.Read(text, $"where: {column}={one}"));
    }

    [Fact]
    public void Series_that_follow_one_another_are_suspect_but_a_new_ticker_is_not()
    {
        string Row(DateOnly date, double price) => $"{(date.Year < 2005 ? "FB" : "META")},13407,{date:O},{price}";

        Assert.Contains("--where", files.Read(files.Monthly("ticker,size,date,price", Row)).Warnings.Single().Message);
        files.AssertMonthly(files.Read(files.Monthly("ticker,permno,date,price", Row)));
    }

    [Theory]
    [InlineData("{firm: [FB, META], kind: 'a=b; c'}")]
    [InlineData("[firm=fb, 'kind=a=b; c', firm=META]")]
    public void Conditions_combine_and_survive_the_resolved_study(string where)
    {
        var text = files.Monthly(
            "date,firm,kind,price", (date, price) => $"{date:O},{(date.Year < 2005 ? "FB" : "META")},a=b; c,{price}\n{date:O},FB,z,5\n{date:O},X,a=b; c,6");
        var study = files.Bind(text, $"where: {where}");

        var again = Studies.Bind(ResolvedStudy.ToJson(study).ToJsonString(), study.Data.File);

        files.AssertMonthly(DataReader.Read(study.Data));
        files.AssertMonthly(DataReader.Read(again.Data));
    }

    [Theory]
    [InlineData("log")]
    [InlineData("log-percent")]
    [InlineData("simple")]
    [InlineData("percent")]
    [InlineData("gross")]
    public void Returns_cumulate_from_100_one_period_earlier(string unit)
    {
        string Cell(double ratio) => unit switch
        {
            "log" => $"{Math.Log(ratio)}",
            "log-percent" => $"{100 * Math.Log(ratio)}",
            "simple" => $"{ratio - 1}",
            "percent" => $"{100 * (ratio - 1)}%",
            _ => $"{ratio}",
        };
        var rows = files.Months.Skip(1).Select((date, t) => $"{date:yyyyMM},{Cell(files.Prices[t + 1] / files.Prices[t])}");
        var text = $"Factors\n\n,Mkt\n{string.Join('\n', rows)}\n\n Annual \n,Mkt\n2002,5\n2003,6";

        var data = files.Read(text, $"returns: Mkt, returns-unit: {unit}");

        Assert.Equal(files.Months, data.Dates);
        Assert.All(data.Price.Zip(files.Prices), pair => Assert.Equal(100 * pair.Second / files.Prices[0], pair.First, 1e-11));
        Assert.Empty(data.Faults);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void A_zero_return_is_a_value_and_a_missing_one_spoils_even_a_resampled_series()
    {
        const string Settings = "returns: r, returns-unit: simple";
        var text = files.Monthly("date,r", (date, _) => $"{date:O},{(date == files.Months[40] ? "NA" : "0")}");

        Assert.Equal(files.Months.Length + 1, files.Read(text, Settings).Length);
        Assert.Contains("(2004-05): the return is missing", files.Refusal(text, $"{Settings}, resample: annual"));
    }

    [Fact]
    public void Percentages_read_as_fractions_are_suspect()
    {
        var text = files.Monthly("date,r", (date, _) => $"{date:O},{(date.Month % 2 == 0 ? 2.5 : -2.5)}");

        Assert.Equal(WarningCodes.SuspectData, files.Read(text, "returns: r, returns-unit: log").Warnings.Single().Code);
        Assert.Contains("--returns-unit", files.Refusal(text, "returns: r, returns-unit: simple"));
    }

    [Theory]
    [InlineData("returns: r", "--returns-unit")]
    [InlineData("returns-unit: log", "without returns")]
    [InlineData("returns: r, returns-unit: log, price: p", "not both")]
    [InlineData("where: PERMNO", "COL=VALUE")]
    [InlineData("time-zone: Mars/Olympus", "no time zone 'Mars/Olympus'")]
    public void A_mistaken_setting_is_named(string settings, string cause) => Assert.Contains(cause, files.Refusal("", settings));

    [Theory]
    [InlineData("{0:O},0.22 Dividend,0.22 Dividend")]
    [InlineData("{1:O},2:1 Stock Splits")]
    [InlineData("{0:O},ex-date,ex-date")]
    public void Event_rows_are_passed_over(string form)
    {
        string Row(DateOnly date, double price) => $"{date:O},1.5,{price}" + (date.Day == 1 ? "\n" + string.Format(form, date, date.AddDays(9)) : "");

        files.AssertDaily(files.Read(files.Daily("Date,Open,Close", Row)));
        files.AssertMonthly(files.Read(files.Monthly("Date,Open,Close", (date, price) => date.Month % 3 == 0 ? Row(date, price) : $"{date:O},1.5,{price}")));
    }

    [Theory]
    [InlineData("Datetime,Close", "{0:yyyy-MM-dd HH:mm:ss}")]
    [InlineData("Datetime,Close", "{0:M/d/yyyy h:mm tt}")]
    [InlineData("<DATE>,<TIME>,<CLOSE>", "{0:yyyyMMdd},{0:HHmmss}")]
    [InlineData("timestamp,close", "{1}")]
    public void Bars_become_days_in_the_order_of_their_times(string header, string form)
    {
        string Bar(DateOnly date, int hour, double price)
        {
            var time = date.ToDateTime(new TimeOnly(hour, 30), DateTimeKind.Utc);
            return $"{string.Format(form, time, new DateTimeOffset(time).ToUnixTimeMilliseconds())},{price:F2}";
        }

        var text = files.Daily(header, (date, price) => $"{Bar(date, 11, price + 1)}\n{Bar(date, 15, price)}\n{Bar(date, 9, price + 5)}");

        Assert.Contains("--resample daily", files.Refusal(text));
        files.AssertDaily(files.Read(text, "resample: daily"));
        Assert.Equal(files.Prices[7] + 5, files.Read(text, "resample: daily, aggregate: first").Price[7], 1e-9);
        Assert.Equal(files.Prices[7] + 2, files.Read(text, "resample: daily, aggregate: mean").Price[7], 1e-9);
        Assert.Equal(files.Prices[4], files.Read(text, "resample: weekly").Price[0]);
    }

    [Fact]
    public void The_first_value_needs_only_the_start_of_its_period()
    {
        var rows = files.Monthly("date,price", (date, price) => $"{date:O},{price}").Split('\n');

        var data = files.Read(string.Join('\n', [rows[0], .. rows[3..^5]]), "resample: annual, aggregate: first");

        Assert.Equal(files.Prices.Where((_, t) => t > 0 && t % 12 == 0), data.Price);
    }

    [Fact]
    public void A_halt_stops_a_fit_unless_it_is_joined()
    {
        var text = files.Daily("date,close", (date, price) => $"{date.AddDays(date.Month > 2 ? 21 : 0):O},{price}");

        var data = files.Read(text, "gaps: join");

        Assert.Contains("--gaps join", files.Refusal(text));
        Assert.Equal(files.Prices, data.Price);
        Assert.Empty(data.Faults);
        Assert.Contains(data.Notes, note => note.Contains("2001-02-28 to 2001-03-22"));
    }

    [Theory]
    [InlineData("…")]
    [InlineData(":")]
    [InlineData("n.d.")]
    public void A_mark_for_missing_shortens_the_data(string mark) =>
        files.AssertMonthly(files.Read(files.Monthly($"date,price\n2000-12-01,{mark}", (date, price) => $"{date:O},{price}")));

    [Fact]
    public void A_live_last_row_names_the_date_to_end_on()
    {
        string Row(DateOnly date, double price) => $"{date:O},{price}";

        Assert.Contains($"--to {files.Days[^2]:O}", files.Refusal($"{files.Daily("date,price", Row)}\n{files.Days[^1]:O},80.5"));
        Assert.Contains("--to 2010-11", files.Refusal($"{files.Monthly("date,price", Row)}\n2010-12-17,80.5"));
    }

    [Fact]
    public void A_minus_sign_is_a_midpoint_only_under_CRSPs_heading()
    {
        string Row(DateOnly date, double price) => $"{date:O},{(date.Month % 3 == 0 ? -price : price)}";

        files.AssertMonthly(files.Read(files.Monthly("date,PRC", Row)));
        Assert.Contains("midpoint", files.Refusal(files.Monthly("date,price", Row)));
    }

    [Theory]
    [InlineData("sheet: Data")]
    [InlineData("date-format: dd/mm/yyyy")]
    [InlineData("resample: monthly")]
    [InlineData("time-zone: Asia/Tokyo")]
    [InlineData("gaps: join")]
    public void A_setting_that_does_nothing_runs_with_a_warning(string setting)
    {
        var data = files.Read(files.Monthly("date,price", (date, price) => $"{date:O},{price}"), setting);

        Assert.Equal(files.Prices, data.Price);
        Assert.Equal(WarningCodes.NoEffect, data.Warnings.Single().Code);
        Assert.Contains(setting.Split(':')[0], data.Warnings[0].Message);
    }
}
