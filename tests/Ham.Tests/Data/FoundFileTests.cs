namespace Ham.Tests;

/// <summary>Real files, as their publishers wrote them.</summary>
public class FoundFileTests
{
    [Theory]
    [InlineData("authors-raw_data.csv", "monthly, 1872-01 to 2014-09; date 'date', price 'p', dividend 'D'", 1713)]
    [InlineData("ie_data.xls", "monthly, 1871-01 to 2024-03; sheet 'Data', date 'Date', price 'P', dividend 'D'", 1839)]
    [InlineData("sp500_datasets.csv", "monthly, 1871-01 to 2023-06; date 'Date', price 'SP500', dividend 'Dividend'", 1830)]
    [InlineData("wti_monthly.csv", "monthly, 1986-01 to 2026-07; date 'Date', price 'Price'", 487)]
    [InlineData("gold_monthly.csv", "monthly, 1833-01 to 2026-06; date 'Date', price 'Price'", 2322)]
    [InlineData("fred_dots_DCOILWTICO.csv", "daily, 1986-01-02 to 2019-01-03; date 'Date', price 'DCOILWTICO'", 8321)]
    [InlineData("fred_old_FEDFUNDS.csv", "monthly, 1954-07 to 2018-08; date 'DATE', price 'FEDFUNDS'", 770)]
    public void A_sound_file_needs_no_flags(string name, string summary, int rows)
    {
        var data = DataReader.Read(new(Found(name)));

        Assert.Equal($"{name}: {summary}", data.Summary);
        Assert.Equal(rows, data.Length);
        Assert.Empty(data.Faults);
    }

    [Fact]
    public void The_authors_file_is_the_reference_data()
    {
        var (found, clean) = (DataReader.Read(new(Found("authors-raw_data.csv"))), DataReader.Read(new(Files.Shiller)));

        Assert.Equal(clean.Dates, found.Dates);
        Assert.Equal(clean.Price, found.Price);
        Assert.Equal(clean.Dividend, found.Dividend);
    }

    [Fact]
    public void Shillers_workbook_fits_with_no_column_flags()
    {
        var fit = InProcess.Ham("fit", Found("ie_data.xls"), "--from", "1991-01", "--to", "2013-12", "--json").Json;

        Assert.Equal(("ok", 276), ((string)fit["status"]!, (int)fit["sample"]!["observations"]!));
    }

    [Fact]
    public void A_real_price_is_not_paired_in_silence_with_a_nominal_dividend()
    {
        Assert.Contains("'D', 'Dividend'", Assert.Throws<HamException>(() => DataReader.Read(new DataSpec(Found("authors-raw_data.csv")).With("price", "Price"))).Message);
        Assert.Contains("'Real Dividend'", Assert.Throws<HamException>(() => DataReader.Read(new DataSpec(Found("sp500_datasets.csv")).With("price", "real price"))).Message);
    }

    [Fact]
    public void The_October_file_is_refused_for_its_duplicate_dates() =>
        Assert.Contains("row 11 (1871-01): duplicate date; row 2 has it too", InProcess.Ham("fit", Found("sp500_datasets_october_bug.csv")).Expect(2).Error);

    [Fact]
    public void The_negative_oil_price_is_named_and_blocks_only_the_samples_that_use_it()
    {
        var spec = new DataSpec(Found("wti_daily.csv"));
        var data = DataReader.Read(spec);

        Assert.Contains("row 8645 (2020-04-20): the price is -36.98", Assert.Throws<HamException>(() => data.RequireSound(0, data.Length - 1)).Message);
        data.RequireSound(0, 8000);
        Assert.Empty(DataReader.Read(spec.With("resample", "monthly")).Faults);
        Assert.Equal(new DateOnly(2020, 4, 1), DataReader.Read(spec.With("resample", "monthly").With("aggregate", "mean")).Faults.Single().First);
    }

    [Fact]
    public void Monthly_means_of_daily_oil_prices_are_the_publishers()
    {
        var ours = DataReader.Read(new DataSpec(Found("wti_daily.csv")).With("resample", "monthly").With("aggregate", "mean"));
        var theirs = DataReader.Read(new(Found("wti_monthly.csv")));

        Assert.Equal(theirs.Dates, ours.Dates);
        Assert.InRange(ours.Price.Zip(theirs.Price, (a, b) => Math.Abs(a - b)).Order().ElementAt(ours.Length * 9 / 10), 0, 0.01);
    }

    [Theory]
    [InlineData("<!DOCTYPE html><html><body>Not found</body></html>", "200 OK", "is an HTML page")]
    [InlineData("", "404 Not Found", "404")]
    public void Fetch_refuses_an_error_page_and_keeps_what_was_there(string body, string status, string cause)
    {
        using var scratch = new Scratch();
        using var server = new FileServer(System.Text.Encoding.UTF8.GetBytes(body), status);
        var path = scratch.Write("ie_data.xls", "earlier");

        Assert.Contains(cause, Command.Ham("data", "fetch", "shiller", "--url", server.Url, "--out", path, "--force").Expect(2).Error);
        Assert.Equal("earlier", File.ReadAllText(path));
    }

    [Fact]
    [Slow]
    public void Fetch_follows_the_pages_link_to_the_workbook_and_never_overwrites_unasked()
    {
        using var scratch = new Scratch();
        using var file = new FileServer(File.ReadAllBytes(Found("ie_data.xls")));
        using var page = new FileServer(System.Text.Encoding.UTF8.GetBytes($"<html><a href=\"{file.Url[5..]}/ie_data.xls?ver=1\">data</a></html>"));

        Command.Ham("data", "fetch", "shiller", "--url", page.Url, "--out", scratch.Root).Expect(0);

        Assert.Equal(File.ReadAllBytes(Found("ie_data.xls")), File.ReadAllBytes(scratch["ie_data.xls"]));
        Assert.Contains("--force", Command.Ham("data", "fetch", "shiller", "--url", page.Url, "--out", scratch.Root).Expect(2).Error);
    }

    private static string Found(string name) => Files.Shared($"data/as-found/{name}");
}
