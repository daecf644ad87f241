using ClosedXML.Excel;
using Parquet;
using Parquet.Schema;

namespace Ham.Tests;

/// <summary>Files in the forms that users of pandas, polars and Stata have had trouble with.</summary>
public sealed class ReportedFileTests : IDisposable
{
    private static readonly (string, string) Daily = ("resample", "daily"), NewYork = ("time-zone", "America/New_York");

    private readonly MadeFiles files = new();
    private readonly Scratch scratch = new();

    public void Dispose()
    {
        files.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void A_daily_series_beside_Wednesdays_does_not_predict_them()
    {
        var data = DataReader.Read(new DataSpec(Fault("wednesdays.csv")) { Series = [new("world", File: Fault("world-daily.csv"))] });

        Assert.Equal(-0.030, SlopeOnLag(data, t => Math.Log(data.Series["world"][t] / data.Series["world"][t - 1]), first: 2), 0.0005);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void Frenchs_code_is_missing_in_a_series_too()
    {
        var data = DataReader.Read(Spec(Fault("french.csv"), ("returns", "Mkt"), ("returns-unit", "percent")).Needing(["Chips"]));

        Assert.Equal(0.359, SlopeOnLag(data, t => data.Series["Chips"][t] / 100, first: 1), 0.0005);
        Assert.Contains(data.Notes, note => note.Contains("-99.99 in 12 of its rows, which was read as missing"));
    }

    [Theory]
    [InlineData(-99.99, 1, 1, false)]
    [InlineData(-999, 1, 1, false)]
    [InlineData(-9999, 1, 0, true)]
    [InlineData(-999, 500, 0, false)]
    public void A_code_counts_only_outside_the_series_range(double code, double scale, int faults, bool warns)
    {
        string Row(DateOnly date, double price) => $"{date:O},{price},{(date == files.Months[50] ? code : scale * (date.Month - 6))}";

        var data = files.Read(files.Monthly("date,price,x", Row), "series: {x: x}");

        Assert.Equal(faults, data.Faults.Count);
        Assert.Equal(warns, data.Warnings.Any(warning => warning.Code == WarningCodes.SuspectData));
    }

    [Theory]
    [InlineData("times-with-seconds.csv", 100.3)]
    [InlineData("time-column.parquet", 100.06)]
    [InlineData("time-column.dta", 100.06)]
    [InlineData("sydney-hourly-polars.parquet", 98.67)]
    public void Bars_are_ordered_and_dated_by_their_own_times(string name, double firstClose)
    {
        var data = DataReader.Read(Spec(Fault(name), Daily));

        Assert.Equal(40, data.Length);
        Assert.Equal(firstClose, data.Price[0]);
        Assert.Empty(data.Faults);
    }

    [Theory]
    [InlineData("date,time", "")]
    [InlineData("day,time", "")]
    [InlineData("when,clock", "")]
    [InlineData("day,time", "1899-12-31 ")]
    public void A_column_of_times_orders_the_bars(string header, string epoch)
    {
        string Bars(DateOnly day, double price) => $"{day:O},{epoch}12:01:05,{price}\n{day:O},{epoch}09:10:11,{price + 1}";

        files.AssertDaily(files.Read(files.Daily($"{header},price", Bars), "resample: daily"));
    }

    [Fact]
    [Slow]
    public void A_stamp_at_midnight_is_no_bare_date()
    {
        var text = DataReader.Read(Spec(Fault("midnight-bar.csv"), Daily, NewYork));
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet();
        var bars = File.ReadLines(Fault("midnight-bar.csv")).Skip(1).Select(line => line.Split(','));
        sheet.Cell(1, 1).InsertTable(bars.Select(cells => new { date = DateTime.Parse(cells[0]), price = double.Parse(cells[1]) }), createTable: false);
        sheet.Column(1).Style.NumberFormat.Format = "yyyy-mm-dd hh:mm:ss";
        book.SaveAs(scratch["bars.xlsx"]);
        double[] clocks = [.. bars.Select(cells => (DateTime.Parse(cells[0]) - new DateTime(1960, 1, 1)).TotalMilliseconds)];
        double[] prices = [.. bars.Select(cells => double.Parse(cells[1]))];
        scratch.Write("bars.dta", DtaWriter.Write(118, false, ("date", "%tc", clocks), ("price", "%9.0g", prices)));

        foreach (var path in new[] { Fault("midnight-bar.parquet"), scratch["bars.xlsx"], scratch["bars.dta"] })
        {
            var typed = DataReader.Read(Spec(path, Daily, NewYork));

            Assert.Equal(40, typed.Length);
            Assert.Equal(text.Dates, typed.Dates);
            Assert.Equal(text.Price, typed.Price);
        }
    }

    [Theory]
    [InlineData("new-york-before-1902.parquet", "1871-01", 150)]
    [InlineData("version-2.parquet", "1950-01", 300)]
    [InlineData("unused-float16.parquet", "2020-01-06", 120)]
    public void Parquet_from_other_writers_is_read(string name, string start, int rows)
    {
        var data = DataReader.Read(Spec(Fault(name)));

        Assert.Equal((start, rows), (data.DateAt(0), data.Length));
        Assert.Empty(data.Faults);
    }

    [Theory]
    [InlineData("America/New_York", -296)]
    [InlineData("Asia/Tokyo", 559)]
    public void Midnight_in_local_mean_time_keeps_its_date(string zone, int offsetMinutes)
    {
        var months = Array.ConvertAll(files.Months, month => month.AddYears(-120));
        var rows = months.Zip(files.Prices, (month, price) => $"{month.ToDateTime(default).AddMinutes(-offsetMinutes):s}Z,{price}");

        Assert.Equal(months, files.Read(string.Join('\n', rows.Prepend("date,price")), $"time-zone: {zone}").Dates);
    }

    [Fact]
    public async Task The_row_labels_of_pandas_are_never_the_price()
    {
        DataField[] fields = [new DateTimeDataField("date", DateTimeFormat.Date), new DataField<double>("SPX"), new DataField<long>("__index_level_0__")];
        await using (var file = File.Create(scratch["labelled.parquet"]))
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync(fields[0], new ReadOnlyMemory<DateTime>([.. files.Months.Select(month => month.ToDateTime(default))]));
            await group.WriteAsync(fields[1], new ReadOnlyMemory<double>(files.Prices));
            await group.WriteAsync(fields[2], new ReadOnlyMemory<long>([.. files.Prices.Select((_, i) => 5 + (3L * i))]));
        }

        files.AssertMonthly(DataReader.Read(Spec(scratch["labelled.parquet"])));
    }

    [Theory]
    [InlineData("Index,BRK.B.Open,BRK.B.Close,BRK.B.Adjusted")]
    [InlineData("Index,SPY.Open,SPY.High,SPY.Close")]
    public void The_columns_of_quantmod_give_the_price(string header) =>
        files.AssertDaily(files.Read(files.Daily(header, (date, price) => $"{date:O},{price + 1},{price + 2},{price}")));

    [Theory]
    [InlineData("1960-07-01", "1961")]
    [InlineData("1960-06-30", "1960")]
    [InlineData("1960", "1960")]
    public void A_sample_takes_no_fiscal_year_that_closed_before_its_first_day(string from, string first)
    {
        var rows = files.Prices.Take(60).Select((price, k) => $"{1950 + k}-06-30,{price}");
        var data = scratch.Write("fiscal.csv", string.Join('\n', rows.Prepend("date,price")));

        var fit = Studies.Fit(PercentReturns.ModelFile("parameter s in [0.001, 1]\nr ~ normal(0, s)"), "ml", $"{{from: {from}}}", data);

        Assert.Equal(first, fit.Sample.From);
    }

    [Fact]
    public void A_mix_of_frequencies_is_refused_by_name()
    {
        var message = Assert.Throws<HamException>(() => DataReader.Read(Spec(Fault("mixed-frequencies.csv")))).Message;

        Assert.Matches("mix years .*2005.*, quarters .*2005 Q1.* and months .*2005 JAN", message);
    }

    private static string Fault(string name) => Files.Shared($"data/faults/{name}");

    private static DataSpec Spec(string path, params (string Key, string Value)[] settings) => new(path) { Settings = settings.ToDictionary() };

    /// <summary>The least-squares slope, through the origin, of the return on a regressor of the period before.</summary>
    private static double SlopeOnLag(MarketData data, Func<int, double> regressor, int first)
    {
        var rows = Enumerable.Range(first, data.Length - first).ToList();
        return rows.Sum(t => regressor(t - 1) * Math.Log(data.Price[t] / data.Price[t - 1])) / rows.Sum(t => Math.Pow(regressor(t - 1), 2));
    }
}
