namespace Ham.Tests;

public sealed class SeriesTests : IDisposable
{
    private readonly MadeFiles files = new();
    private readonly Scratch scratch = new();

    private double[] Rates => [.. files.Months.Select(Rate)];

    private string WithRate => files.Monthly("date,price,GS10", (date, price) => $"{date:O},{price},{Rate(date)}");

    public void Dispose()
    {
        files.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void A_series_is_read_as_it_is_with_zeros_and_negative_values()
    {
        var data = files.Read(WithRate, "series: {rate: gs10, Rate: '#3'}");

        files.AssertMonthly(data);
        Assert.Contains(0, Rates);
        Assert.Equal(Rates, data.Series["rate"]);
        Assert.Equal(files.Prices, files.Read(WithRate, "price: price, series: {level: price}").Series["level"]);
    }

    [Fact]
    public void A_series_that_a_model_needs_is_the_column_of_its_name_and_never_the_price()
    {
        var spec = files.Bind(files.Monthly("date,rate,SPX", (date, price) => $"{date:O},{Rate(date) + 5},{price}"), "").Data;

        Assert.Same(spec, spec.Needing([]));
        Assert.Contains("could be any of", Refusal(spec));
        files.AssertMonthly(DataReader.Read(spec.Needing(["rate"])));
        Assert.Contains("Did you mean 'rate'? The choices are: date, rate, SPX. Name its column with --series rates=COL", Refusal(spec.Needing(["rates"])));
        Assert.Contains("no column of numbers for the price", Refusal(spec.Needing(["rate", "SPX"])));
    }

    [Fact]
    public void Another_column_does_not_become_the_price_because_a_series_took_the_likeliest() =>
        Assert.Contains("'price' is the series level", files.Refusal(WithRate, "series: {level: price}"));

    [Fact]
    public void Reading_the_dividend_as_a_series_leaves_it_the_dividend() =>
        Assert.NotNull(files.Read(files.Monthly("date,price,div", (date, price) => $"{date:O},{price},2"), "series: {paid: div}").Dividend);

    [Fact]
    public void A_missing_value_shortens_the_ends_and_matters_only_to_rows_that_use_it()
    {
        int[] missing = [0, 1, 49, 119];
        string Cell(DateOnly date) => missing.Contains(Array.IndexOf(files.Months, date)) ? "NA" : $"{Rate(date)}";
        var text = files.Monthly("date,price,rate", (date, price) => $"{date:O},{price},{Cell(date)}");

        var data = files.Read(text, "series: {rate: rate}");

        Assert.Equal(files.Months[2..^1], data.Dates);
        Assert.Contains(data.Notes, note => note.Contains("starts at 2001-03, because the series rate is missing before"));
        data.RequireSound(48, data.Length - 1);
        Assert.Contains("row 51 (2005-02): the series rate is missing", files.Refusal(text, "series: {rate: rate}"));
        Assert.Empty(files.Read(text, "series: {rate: rate}, resample: quarterly").Faults);
        Assert.Single(files.Read(text, "series: {rate: rate}, resample: quarterly, aggregate: mean").Faults);
        files.AssertMonthly(files.Read(text));
    }

    [Fact]
    public void A_series_goes_through_where_resample_and_returns()
    {
        var panel = files.Monthly("date,firm,price,rate", (date, price) => $"{date:O},A,{price},{Rate(date)}\n{date:O},B,1,99");
        var returns = files.Monthly("date,r,rate", (date, _) => $"{date:O},0.01,{Rate(date)}");

        var annual = files.Read(panel, "where: {firm: A}, resample: annual, aggregate: mean, series: {rate: rate}");
        var cumulated = files.Read(returns, "returns: r, returns-unit: log, series: {rate: rate}");

        Assert.Equal(Rates.Chunk(12).Select(year => year.Average()), annual.Series["rate"]);
        Assert.Equal(files.Months, cumulated.Dates);
        Assert.Equal(Rates, cumulated.Series["rate"]);
    }

    [Fact]
    public void A_file_of_its_own_is_joined_by_date()
    {
        var rows = files.Months[12..].Reverse().Select(date => $"{date:MM/yyyy};{Rate(date)}".Replace('.', ','));
        var path = scratch.Write("rates.csv", string.Join('\n', rows.Prepend("Monat;Zins")));

        var data = files.Read(WithRate, $"series: {{rate: {{file: '{path}'}}, own: GS10}}");

        Assert.Equal(files.Months[12..], data.Dates);
        Assert.Equal(Rates[12..], data.Series["rate"]);
        Assert.Equal(Rates[12..], data.Series["own"]);
        Assert.Equal("rates.csv: Zins", data.Columns["series rate"]);
        Assert.Contains("Did you mean 'Zins'", files.Refusal(WithRate, $"series: {{rate: {{file: '{path}', column: Zinz}}}}"));
    }

    [Fact]
    public void A_date_that_the_joined_file_lacks_is_a_fault_of_that_row()
    {
        var rows = files.Months.Where(date => date != files.Months[30]).Select(date => $"{date:O},{Rate(date)}");
        var path = scratch.Write("rates.csv", string.Join('\n', rows.Prepend("date,rate")));

        Assert.Contains("rates.csv has no series rate for 2003-07", files.Refusal(WithRate, $"series: {{rate: {{file: '{path}'}}}}"));
    }

    [Fact]
    public void A_series_beside_dates_of_its_own_is_not_paired_by_row()
    {
        var text = files.Monthly("Date,Price,Date,Rate,Date,Dividend", (date, price) => $"{date:O},{price},{date:O},1.5,{date.AddMonths(1):O},2");

        Assert.Contains("'Dividend' has dates of its own", files.Refusal(text, "series: {rate: '#4'}"));
        Assert.Contains("'Dividend' has dates of its own", files.Refusal(text, "dividend: none, series: {paid: Dividend}"));
    }

    [Fact]
    public void A_series_file_is_in_the_resume_key_and_the_resolved_study_reads_the_same()
    {
        scratch.Write("prices.csv", WithRate);
        scratch.Write("rates.csv", WithRate);
        StudyPlan Plan(string yaml)
        {
            var study = StudyFile.Load(scratch.Write("study.yaml", yaml), Studies.Catalog);
            return new StudyPlan(study, DataReader.Read(study.DataToRead()), Studies.Catalog);
        }

        const string Data = "{file: prices.csv, series: {a: GS10, A: {file: rates.csv, column: GS10, decimal: point}}}";
        const string Yaml = $"{{data: {Data}, models: [he-westerhoff], estimators: [nls]}}";
        var first = Plan(Yaml);

        Assert.Equal(Downloader.Sha256(scratch["rates.csv"]), first.Provenance.Data!.SeriesSha256!["A"]);
        Assert.Equal(first.Provenance.Study.ToJsonString(), Plan(first.Provenance.Study.ToJsonString()).Provenance.Study.ToJsonString());
        Assert.Equal(first.Fingerprint, Plan(Yaml).Fingerprint);
        scratch.Write("rates.csv", WithRate.Replace(",0.25", ",0.5"));
        Assert.NotEqual(first.Fingerprint, Plan(Yaml).Fingerprint);
    }

    [Theory]
    [InlineData("series: [rate]", "must pair names with columns")]
    [InlineData("series: {rate: a, rate: b}", "given twice")]
    [InlineData("series: {rate: {colum: a}}", "Did you mean 'column'")]
    [InlineData("series: {rate: {sheet: a}}", "has no file of its own")]
    [InlineData("series: {rate: date}", "holds no number for the series rate")]
    [InlineData("dividend-file: a.csv, fundamental-file: b.csv", "not both")]
    public void A_mistake_is_named(string settings, string cause) => Assert.Contains(cause, files.Refusal(WithRate, settings));

    [Theory]
    [InlineData("dividend: dividend, fundamental: fundamental", false)]
    [InlineData("fundamental: fundamental", true)]
    [InlineData("", true)]
    public void Beside_a_dividend_the_given_fundamental_wins(string settings, bool needsDividend)
    {
        var text = files.Monthly("date,price,fundamental,dividend", (date, price) => $"{date:O},{price},{90 + Rate(date)},2");

        var data = DataReader.Read(files.Bind(text, settings).Data with { NeedsDividend = needsDividend });

        Assert.All(data.Dividend!, dividend => Assert.Equal(2, dividend));
        Assert.Equal(Rates.Select(rate => Math.Log(90 + rate)), new LogSeries(data, 0, data.Length - 1).Fundamental(0, data.Length - 1));
    }

    [Fact]
    public void The_terminal_shows_series_from_both_flags()
    {
        var path = scratch.Write("prices.csv", WithRate);

        var shown = InProcess.Ham("data", "show", path, "--series", "a=GS10", "--series", "b=GS10", "--series-file", $"b={path}", "--json").Json;

        Assert.Equal("prices.csv: GS10", (string?)shown["columns"]!["series b"]);
        Assert.Equal(Rates[0], (double)shown["first"]!["series"]!["a"]!);
        Assert.Equal(Rates[^1], (double)shown["last"]!["series"]!["b"]!);
    }

    private static double Rate(DateOnly date) => (((date.Year * 12) + date.Month) % 7 * 0.25) - 0.5;

    private static string Refusal(DataSpec spec) => Assert.Throws<HamException>(() => DataReader.Read(spec)).Message;
}
