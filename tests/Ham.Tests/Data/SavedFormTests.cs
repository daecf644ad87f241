using System.Text;
using ClosedXML.Excel;

namespace Ham.Tests;

/// <summary>One series, saved in many ways, reads back the same.</summary>
public sealed class SavedFormTests : IDisposable
{
    private static readonly (DateOnly Date, double Price, double Dividend)[] Rows =
        [.. Enumerable.Range(0, 30).Select(t => (new DateOnly(1998, 1, 1).AddMonths(t), 980.25 + (7.5 * t), 15 + (0.125 * t)))];

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["tabs"] = Table("date\tprice\tdividend", r => $"{r.Date:O}\t{r.Price}\t{r.Dividend}"),
        ["pipes and spaces"] = Table("Date | PRICE | Dividends", r => $"{r.Date:O} | {r.Price} | {r.Dividend}"),
        ["aligned with spaces"] = Table("  date      price   dividend", r => $"  {r.Date:yyyy-MM}   {r.Price,9}  {r.Dividend}"),
        ["German Excel"] = Table("Datum;Kurs;Dividende", r => $"{r.Date:dd.MM.yyyy};{Swap($"{r.Price:N2}")};{Swap($"{r.Dividend}")}"),
        ["year.month with a comma"] = Table("date;p;d", r => Swap($"{r.Date.Year + (r.Date.Month / 100m):0.##};{r.Price};{r.Dividend}")),
        ["quoted thousands and currency"] = Table("Date,Price (USD),Dividend", r => $"{r.Date:M/d/yy},\"${r.Price:N2}\",{r.Dividend}"),
        ["newest first"] = Table("date,price,dividend", r => $"{r.Date:MMM-yy},{r.Price},{r.Dividend}", reversed: true),
        ["pandas index"] = Table(",date,price,dividend", r => $"{Array.IndexOf(Rows, r)},{r.Date:O} 00:00:00+00:00,{r.Price},{r.Dividend}"),
        ["unnamed dates"] = Table(",price,dividend", r => $"{r.Date.AddMonths(1).AddDays(-1):O},{r.Price},{r.Dividend}"),
        ["R write.table"] = Table("\"date\" \"price\" \"dividend\"", r => $"\"{Array.IndexOf(Rows, r) + 1}\" \"{r.Date:O}\" {r.Price} {r.Dividend}"),
        ["R zoo"] = Table("price dividend", r => $"\"{r.Date:MMM yyyy}\" {r.Price} {r.Dividend}"),
        ["year and month apart"] = Table("year,month,price,dividend", r => $"{r.Date.Year},{r.Date.Month},{r.Price},{r.Dividend}"),
        ["year and month's name"] = Table("Month,Year,price,dividend", r => $"{r.Date:MMMM},{r.Date.Year},{r.Price},{r.Dividend}"),
        ["dates last"] = Table("dividend,price,yyyymm", r => $"{r.Dividend},{r.Price},{r.Date:yyyyMM}"),
        ["titles and footnotes"] = "S&P 500, \"monthly\"\nExported,2024-03-01\nFrom,1998-01,To,2000-06\n\n"
            + Table("date,price,dividend\n,USD,USD", r => $"{r.Date:yyyy}m{r.Date.Month},{r.Price},{r.Dividend}") + "\n\nTotal,99,9\nSource: 12 \"vendors\", 2024\n",
        ["comments"] = "# made by a script\n" + Table("# date,price,dividend", r => $"{r.Date:yyyy}:{r.Date:MM},{r.Price},{r.Dividend}"),
        ["missing ends"] = Table("date,price,dividend\n1997-11,NA,1\n1997-12,5,.", r => $"{r.Date:yyyy-M},{r.Price},{r.Dividend}") + "\n2000-07,1300,0.0\n2000-08,,\n2000-09",
        ["declared separator"] = "sep=;\r" + Table("date;price;dividend", r => $"{r.Date:ddMMMyyyy}:00:00:00;{r.Price:E8};{r.Dividend}").Replace('\n', '\r'),
        ["R write.table with numeric dates"] = Table("\"date\" \"price\" \"dividend\"", r => $"\"{Array.IndexOf(Rows, r) + 1}\" {r.Date:yyyyMM} {r.Price} {r.Dividend}"),
        ["R row names and commas"] = Table("\"price\",\"dividend\"", r => $"\"{r.Date:O}\",{r.Price},{r.Dividend}"),
        ["pandas reset_index"] = Table(",index,date,SPX,dividend", r => $"{Array.IndexOf(Rows, r)},{Array.IndexOf(Rows, r) + 1416},{r.Date:O},{r.Price},{r.Dividend}"),
        ["pandas floats"] = Table("yr,mo,price,dividend", r => $"{r.Date.Year}.0,{r.Date.Month}.0,{r.Price},{r.Dividend}"),
        ["each year once"] = Table("Year,Period,price,dividend", r => $"{(r.Date.Month == 1 ? r.Date.Year : "")},M{r.Date:MM},{r.Price},{r.Dividend}"),
        ["a comment after two rows"] = Table("date,price,dividend", r => $"{(r == Rows[2] ? "# revised below\n# by the vendor\n" : "")}{r.Date:O},{r.Price},{r.Dividend}"),
        ["a separator ends each row"] = Table("date,price,dividend,volume", r => $"{r.Date:O},{r.Price},{r.Dividend},500,"),
        ["a yield beside the dividend"] = Table("date,High Yield Growth LN,Dividend (yield %),div", r => $"{r.Date:O},{r.Price},1.5,{r.Dividend}"),
        ["a date stamp above the header"] = "2014-01-04,276,3\nS&P 500\n" + Table("date,price,dividend", r => $"{r.Date:O},{r.Price},{r.Dividend}"),
        ["a comment under the header"] = Table("date,price,dividend\n# Shiller, in logs below, no change", r => $"{r.Date:O},{r.Price},{r.Dividend}"),
        ["the header again after one row"] = Table("date,price,dividend", r => $"{(r == Rows[1] ? "date,price,dividend\n" : "")}{r.Date:O},{r.Price},{r.Dividend}"),
        ["a period counter"] = Table("period,year,month,price,dividend", r => $"{Array.IndexOf(Rows, r) + 1},{r.Date.Year},{r.Date.Month},{r.Price},{r.Dividend}"),
        ["a heading like a month"] = Table("date,7-10,price,dividend", r => $"{r.Date:O},4.5,{r.Price},{r.Dividend}"),
        ["a long note before the numbers"] = Table("date,note,price,dividend", r => $"{r.Date:O},\"one\ntwo, three\",{r.Price},{r.Dividend}") + "\n\"Notes:\nRevised in 1957, 1976, 1988, and 2005.\"",
        ["a glossary"] = Table("date,price,dividend", r => $"{r.Date:O},{r.Price},{r.Dividend}") + "\ndate,The month\nprice,The close\nDownloaded,2024-03-01",
        ["twin dates that agree"] = Table("Date,Price,,Date,Dividend", r => $"{r.Date:O},{r.Price},,{r.Date:O},{r.Dividend}"),
        ["a note over two lines"] = Table("date,price,dividend,note", r => $"{r.Date:O},{r.Price},{r.Dividend},\"one,\ntwo\""),
        ["repeated header"] = Table("date,price,dividend", r => $"{(r.Date.Month == 6 ? "date,price,dividend\n" : "")}{r.Date:O},{r.Price},{r.Dividend}"),
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_text_form_reads_the_same(string form) => AssertSame(new(scratch.Write("data.csv", Forms[form])));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("cp1252", false)]
    [InlineData("latin-1", false)]
    [InlineData("utf-8-sig", true)]
    public void An_encoding_reads_the_same(string name, bool marked)
    {
        var encoding = TextEncodings.Named(name);
        var text = Table("date,price,dividend,note", r => $"{r.Date:O},{r.Price},{r.Dividend},café").Replace("\n", "\r\n");

        AssertSame(new(scratch.Write("data.txt", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)])));
    }

    [Fact]
    public void A_column_in_another_script_is_found_with_its_encoding()
    {
        var content = TextEncodings.Named("windows-1251").GetBytes(Table("Дата;Цена;Дивиденд", r => $"{r.Date:O};{r.Price};{r.Dividend}"));

        AssertSame(new DataSpec(scratch.Write("data.csv", content)).With("encoding", "windows-1251").With("dividend", "дивиденд"));
    }

    [Theory]
    [InlineData("dates")]
    [InlineData("serials")]
    [InlineData("year.month")]
    [InlineData("text")]
    public void A_workbook_reads_the_same(string dates)
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Read me").Cell(1, 1).Value = "Notes on the data";
        var sheet = book.AddWorksheet("Monthly");
        sheet.Cell(1, 2).Value = "A title";
        sheet.Cell(3, 2).InsertData(new[] { new[] { "Date", "Price", "Dividend" } });
        sheet.Cell(4, 2).InsertData(Rows.Select(r => dates switch
        {
            "dates" => new object[] { r.Date.ToDateTime(default), r.Price, r.Dividend },
            "serials" => [r.Date.ToDateTime(default).ToOADate(), r.Price, r.Dividend],
            "year.month" => [r.Date.Year + (r.Date.Month / 100.0), r.Price, r.Dividend],
            _ => [$"{r.Date:dd/MM/yyyy}", Swap($"{r.Price}"), r.Dividend],
        }));
        book.SaveAs(scratch["data.xlsx"]);
        File.Copy(scratch["data.xlsx"], scratch["misnamed.csv"]);

        AssertSame(new(scratch["data.xlsx"]));
        AssertSame(new(scratch["misnamed.csv"]));
    }

    [Theory]
    [InlineData("observation_date,SP500TR", "{0},{1}", "SP500TR")]
    [InlineData("Date,Open,High,Low,Close,Adj Close,Volume", "{0},1,2,3,4,{1},0", "Adj Close")]
    [InlineData("Date,Open,High,Low,Close,Volume,Dividends,Stock Splits", "{0} 00:00:00-05:00,1,2,3,{1},5,0.0,0.0", "Close")]
    [InlineData("Price,Close,High,Low,Open,Volume\nTicker,^GSPC,^GSPC,^GSPC,^GSPC,^GSPC\nDate,,,,,", "{0},{1},2,3,4,5", "Close")]
    [InlineData("<TICKER>,<DATE>,<OPEN>,<CLOSE>,<VOL>", "^SPX,{0},1,{1},0", "<CLOSE>")]
    [InlineData("date,price,dividend\n,,Yield", "{0},{1},3.5", "price")]
    [InlineData("date,Price (% of par),Volume", "{0},{1},5", "Price (% of par)")]
    [InlineData("", "{0},{1}", "#2")]
    public void A_vendors_layout_needs_no_flags(string header, string row, string column)
    {
        var data = DataReader.Read(new(scratch.Write("data.csv", Table(header, r => string.Format(row, $"{r.Date:O}", r.Price)))));

        Assert.Equal(column, data.Columns["price"]);
        Assert.Equal(Rows.Select(r => r.Price), data.Price);
        Assert.Null(data.Dividend);
    }

    [Fact]
    public void A_dividend_joins_from_a_second_file_by_date()
    {
        var days = Enumerable.Range(0, 1200).Select(day => new DateOnly(1997, 10, 6).AddDays(day)).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        double PriceOn(DateOnly day) => Rows.FirstOrDefault(r => r.Date.Year == day.Year && r.Date.Month == day.Month, (default, 1, 0)).Price;
        var prices = scratch.Write("prices.csv", "date,close\n" + string.Join('\n', days.Select(day => $"{day:O},{PriceOn(day)}")));
        var spec = new DataSpec(prices).With("dividend-file", scratch.Write("d.csv", Table("month;payout", r => $"{r.Date:MM/yyyy};{r.Dividend}", reversed: true)));

        Assert.Contains("add --resample monthly", Assert.Throws<HamException>(() => DataReader.Read(spec)).Message);
        AssertSame(spec.With("resample", "monthly"));
        AssertSame(spec.With("resample", "monthly").With("aggregate", "mean"));
    }

    [Fact]
    public void Series_side_by_side_are_joined_by_their_own_dates()
    {
        var path = scratch.Write("data.csv", Table("Date,Price,,Date.1,Dividend", r => $"{r.Date:O},{r.Price},,{Rows[^(Array.IndexOf(Rows, r) + 1)].Date:O},{Rows[^(Array.IndexOf(Rows, r) + 1)].Dividend}"));

        Assert.Contains("'Dividend' has dates of its own", Assert.Throws<HamException>(() => DataReader.Read(new(path))).Message);
        AssertSame(new DataSpec(path).With("dividend-file", path));
    }

    [Fact]
    public void A_second_file_has_settings_of_its_own()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Data").Cell(1, 1).InsertData(Rows.Select(r => new object[] { $"{r.Date:dd/MM/yyyy}", Swap($"{r.Price}") }).Prepend(["date", "SPX"]));
        book.AddWorksheet("Payouts").Cell(1, 1).InsertData(Rows.Select(r => new object[] { "1950-01-01", $"{r.Date:MM/dd/yyyy}", $"{r.Dividend}" }).Prepend(["declared", "paid", "amount"]));
        book.SaveAs(scratch["data.xlsx"]);
        var spec = new DataSpec(scratch["data.xlsx"]).With("dividend-file", scratch["data.xlsx"]).With("date-format", "dmy").With("decimal", "comma");

        Assert.Contains("'SPX' is the price itself", Assert.Throws<HamException>(() => DataReader.Read(spec)).Message);
        Assert.Contains("Choose with --second-date,", Assert.Throws<HamException>(() => DataReader.Read(spec.With("second-sheet", "Payouts"))).Message);
        spec = spec.With("second-sheet", "Payouts").With("second-date", "paid").With("second-date-format", "mdy");
        Assert.NotEqual(Rows[1].Dividend, DataReader.Read(spec).Dividend![1]);
        AssertSame(spec.With("second-decimal", "point"));
    }

    [Theory]
    [InlineData("r", 1970)]
    [InlineData("stata", 1960)]
    public void Small_day_numbers_need_their_origin(string format, int year)
    {
        var spec = new DataSpec(scratch.Write("data.csv", Table("date,price,dividend", r => $"{r.Date.DayNumber - new DateOnly(year, 1, 1).DayNumber},{r.Price},{r.Dividend}")));

        Assert.Contains("may count from 1900, 1960 or 1970", Assert.Throws<HamException>(() => DataReader.Read(spec)).Message);
        AssertSame(spec.With("date-format", format));
    }

    [Theory]
    [InlineData("year,q,price\n2001,0.6,5\n2002,0.7,6\n2003,0.8,7", "annual")]
    [InlineData("year,period,price\n2001,1,5\n2002,2,6\n2003,3,7", "annual")]
    [InlineData("year,q,price\n2001,3,5\n2001,4,6\n2002,1,7", "quarterly")]
    [InlineData("date,price,volume\n2001-01,6510,100000,\n2001-02,6520,100000,", "monthly")]
    [InlineData("date,price,dividend\n2001-01,1200,25\n2001-02,1207,25,,", "monthly")]
    [InlineData("date,price\n2001-03-30,5\n2001-04-06,5\n2001-04-16,5\n2001-04-20,5\n2001-04-27,5", "weekly")]
    public void A_sound_file_that_looks_like_a_faulty_one_is_read(string text, string frequency)
    {
        var data = DataReader.Read(new(scratch.Write("data.csv", text)));

        Assert.Equal((frequency, 0), (data.Frequency.Name(), data.Faults.Count));
    }

    [Fact]
    public void Several_columns_can_be_named_for_the_date() =>
        AssertSame(new DataSpec(scratch.Write("data.csv", Table("mes,ano,price,dividend", r => $"{r.Date.Month},{r.Date.Year},{r.Price},{r.Dividend}"))).With("date", "ano+mes"));

    [Theory]
    [InlineData("last", 995.25)]
    [InlineData("mean", 987.75)]
    public void Resampling_takes_whole_periods(string method, double first)
    {
        var path = scratch.Write("data.csv", Forms["tabs"] + "\n2000-07-01\t5\t5");

        var data = DataReader.Read(new DataSpec(path).With("resample", "quarterly").With("aggregate", method));

        Assert.Equal((first, "2000-Q2"), (data.Price[0], data.DateAt(data.Length - 1)));
        Assert.Contains(data.Notes, note => note.Contains("only part of 2000-Q3"));
    }

    private static void AssertSame(DataSpec spec)
    {
        var data = DataReader.Read(spec);
        Assert.Equal(Rows, data.Dates.Select((date, t) => (date, data.Price[t], data.Dividend![t])));
        Assert.Empty(data.Faults);
    }

    private static string Table(string header, Func<(DateOnly Date, double Price, double Dividend), string> row, bool reversed = false) =>
        string.Join('\n', (reversed ? Rows.Reverse() : Rows).Select(row).Prepend(header));

    private static string Swap(string text) => new StringBuilder(text).Replace(',', '_').Replace('.', ',').Replace('_', '.').ToString();
}
