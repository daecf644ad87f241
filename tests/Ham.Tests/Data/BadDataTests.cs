using System.IO.Compression;

namespace Ham.Tests;

public sealed class BadDataTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("2001-03,,1", "row 4 (2001-03): the price is missing")]
    [InlineData("2001-03,7,NA", "row 4 (2001-03): the dividend is missing")]
    [InlineData("2001-03,0,1", "row 4 (2001-03): the price is 0")]
    [InlineData("2001-03,-2,1", "row 4 (2001-03): the price is -2")]
    [InlineData("2001-03,1e999,1", "row 4 (2001-03): the price '1e999' is not a number")]
    [InlineData("2001-03,7%,1", "row 4 (2001-03): the price '7%' is not a number")]
    [InlineData("2001-03,\"7,25\",1", "row 4 (2001-03): the price '7,25' is not a number with a decimal point")]
    [InlineData("2001-03,1,007.5,1", "row 4 (2001-03): 4 fields where the table has 3")]
    [InlineData("2001-02,7,1", "row 4 (2001-02): duplicate date; row 3 has it too")]
    [InlineData("", "row 5 (2001-04): a gap in the dates; the one before is 2001-02, so 2001-03 is missing")]
    [InlineData("2001-13,7,1", "row 4 (after 2001-02): '2001-13' is not a date")]
    public void A_fault_is_named_inside_the_rows_used_and_harmless_outside(string row, string message)
    {
        var data = Read($"date,price,dividend\n2001-01,5.5,1\n2001-02,6.5,1\n{row}\n2001-04,8.5,1\n2001-05,9,1\n2001-06,9,1");

        Assert.Contains(message, Assert.Throws<HamException>(() => data.RequireSound(0, data.Length - 1)).Message);
        data.RequireSound(data.Length - 3, data.Length - 1);
    }

    [Theory]
    [InlineData("date,price\n01/01/2001,5\n01/02/2001,6\n01/03/2001,7", "row 3: '01/02/2001' may be month first or day first, and the column fits both. Set --date-format")]
    [InlineData("date,price\n13/01/2001,5\n14/01/2001,6\n01/15/2001,7", "mixes day-first and month-first")]
    [InlineData("date,price\n2001-01,\"1,234\"\n2001-02,\"1,250\"", "row 2: '1,234' in column 'price' may have a decimal mark or a thousands separator")]
    [InlineData("date\tprice\n2001-01\t990\n2001-02\t1.010", "Set --decimal")]
    [InlineData("date,gold,silver\n2001-01,5,6\n2001-02,5,6", "the price could be any of 'gold', 'silver'")]
    [InlineData("date,price,close\n2001-01,5,6\n2001-02,5,6", "the price could be any of 'price', 'close'")]
    [InlineData("date,price,price\n2001-01,5,6\n2001-02,5,6", "'price #2', 'price #3'")]
    [InlineData("date,price,dividend,fundamental\n2001-01,5,6,7\n2001-02,5,6,7", "both a dividend")]
    [InlineData("date,price\n2001-01,5\n2001-07,6\n2002-01,7", "181 days apart")]
    [InlineData("date,price\nfirst,5\nsecond,6\nthird,7", "no column of dates")]
    [InlineData("date,price\n2001-01,5 USD\n2001-02,6 USD", "Row 2 has '5 USD'")]
    [InlineData("date,price,note\n2001-01,5,a\n2001-02,6,\"b\n2001-03,7,c\n2001-04,7,c", "row 3: a quotation mark is opened and never closed")]
    [InlineData("date,price,note\n2001-01,5,a\n2001-02,6,\"b\n2001-03,7,c\n2001-04,7,\"c", "row 3: a quotation mark is opened and never closed")]
    [InlineData("date,price,dividend\n2001-01,5,1\n2001-02,6,1\ndate,dividend,price\n2001-03,1,7", "row 4: a second header has 'dividend' where the first has 'price'")]
    [InlineData("date,log_price\n2001-01,5.1\n2001-02,5.2", "says that the price is not in levels")]
    [InlineData("date,Price (log),volume\n2001-01,5.1,70\n2001-02,5.2,30", "says that the price is not in levels")]
    [InlineData("date,log_price,volume\n2001-01,5.1,70\n2001-02,5.2,30", "the price could be any of 'log_price', 'volume'")]
    [InlineData("Date,Date (paid),Price\n2001-01,2001-02,5\n2001-02,2001-03,6", "the date could be any of")]
    [InlineData("date,SPX,volume\n2001-01,100,70\n2001-02,101,30", "the price could be any of 'SPX', 'volume'")]
    [InlineData("index,date,SPX\n0,2001-01,5.1\n21,2001-02,5.2", "the price could be any of 'index', 'SPX'")]
    [InlineData("date,price\n", "no rows with a date and a number")]
    [InlineData(" \n", "is empty")]
    [InlineData("<html><body>502</body></html>", "is an HTML page")]
    [InlineData("PK\u0003\u0004 cut short", "damaged")]
    public void A_file_that_cannot_be_read_one_way_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<HamException>(() => Read(text)).Message);

    [Theory]
    [InlineData("date,price\n2001-01,5,25\n2001-02,6,5\n2001-03,7,75")]
    [InlineData("Monat,Kurs\n2001-01,5,25\n2001-02,6\n2001-03,7")]
    [InlineData("date,price,dividend,\n2001-01,1,005.5,2,\n2001-02,990,2,\n2001-03,991,2,")]
    [InlineData("date,price,dividend,\n2001-01,1,005.5,2,\n2001-02,1,006.5,2,\n2001-03,991,2,")]
    [InlineData("date,price,dividend,note\n2001-01,1,005.5,2,\n2001-02,1,006.5,2,")]
    [InlineData("date,price,dividend\n2001-01,990.5,2\n2001-02,991.5,2\n2001-03,1,005.5,")]
    [InlineData("date,price,\n2001-01,5,25\n2001-02,6,5")]
    public void An_unquoted_separator_in_a_number_is_never_read_as_another_value(string text) => Assert.Contains("fields where", Read(text).Faults[0].Describe());

    [Theory]
    [InlineData("dd/mm/yyyy", "monthly")]
    [InlineData("%d/%m/%Y", "monthly")]
    [InlineData("MM/dd/yyyy", "daily")]
    [InlineData("mdy", "daily")]
    public void A_date_format_settles_the_order(string format, string frequency) => Assert.Equal(
        frequency, DataReader.Read(new DataSpec(scratch.Write("a.csv", "date,price\n01/01/2001,5\n01/02/2001,6\n01/03/2001,7")).With("date-format", format)).Frequency.Name());

    [Fact]
    public void A_long_closure_in_daily_data_is_a_gap_and_a_holiday_is_not()
    {
        var data = Read("date,price\n2001-09-05,5\n2001-09-06,5\n2001-09-07,.\n2001-09-10,5\n2001-09-17,5\n2001-09-18,5\n2001-09-19,5\n2001-10-19,5");

        Assert.Contains("(2001-10-19): a gap", data.Faults.Single().Describe());
    }

    [Theory]
    [InlineData(30, 5, "is in the same week, and the data is weekly")]
    [InlineData(5, 30, "the rows here are a week apart, and elsewhere daily")]
    public void Weekly_and_daily_rows_are_not_one_series(int weekly, int daily, string message)
    {
        var days = Enumerable.Range(0, weekly).Select(week => 7 * week).Concat(Enumerable.Range(0, daily).Select(day => (7 * (weekly + (day / 5))) + (day % 5)));

        Assert.Contains(message, Read("date,price\n" + string.Join('\n', days.Select(day => $"{new DateOnly(2001, 1, 1).AddDays(day):O},5"))).Faults[0].Describe());
    }

    [Theory]
    [InlineData("2001-01-02T23:00:00Z", "2001-01-03T23:00:00Z")]
    [InlineData("978476400", "978562800")]
    public void What_may_be_local_midnight_is_noted(string first, string second) =>
        Assert.Contains(Read($"date,price\n{first},5\n{second},6").Notes, note => note.Contains("each is a day early"));

    [Theory]
    [InlineData("Price (real)", null, "the dividend could be any of 'Dividend', 'Real Dividend'")]
    [InlineData("Dividend", "Dividend", "cannot be both the price and the dividend")]
    public void Columns_that_do_not_go_together_are_refused(string price, string? dividend, string cause)
    {
        var spec = new DataSpec(scratch.Write("a.csv", "date,Price (real),Dividend,Real Dividend\n2001-01,5,1,2\n2001-02,6,1,2")).With("price", price);

        Assert.Contains(cause, Assert.Throws<HamException>(() => DataReader.Read(dividend is null ? spec : spec.With("dividend", dividend))).Message);
    }

    [Fact]
    public void An_oversized_file_is_refused_unread()
    {
        using (var file = File.Create(scratch["big.csv"]))
        {
            file.SetLength(Limits.FileBytes + 1);
        }

        Assert.Contains("limit of 256 MB", Assert.Throws<HamException>(() => DataReader.Read(new(scratch["big.csv"]))).Message);
    }

    [Fact]
    [Slow]
    public void Too_many_rows_are_refused() =>
        Assert.Contains("limit of 3,000,000 rows", Assert.Throws<HamException>(() => Read("date,price\n" + string.Concat(Enumerable.Repeat("2001-01,5\n", Limits.Rows + 1)))).Message);

    [Fact]
    public void A_workbook_that_unpacks_too_large_is_refused_unopened()
    {
        using (var archive = ZipFile.Open(scratch["bomb.xlsx"], ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("xl/workbook.xml", CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[1 << 20];
            Enumerable.Range(0, 513).ToList().ForEach(_ => entry.Write(megabyte));
        }

        Assert.Contains("unpacks to 513 MB", Assert.Throws<HamException>(() => DataReader.Read(new(scratch["bomb.xlsx"]))).Message);
    }

    [Fact]
    [Slow]
    public void Damage_anywhere_gives_data_or_a_message_and_never_a_crash()
    {
        var (random, text) = (new SeededRandom(9), "Title\ndate;price;dividend\n" + string.Join('\n', Enumerable.Range(1, 12).Select(month => $"15/{month}/99;1.0{month:00},5;2")));
        var outcomes = Enumerable.Range(0, 1500).Select(_ =>
        {
            var letters = text.ToList();
            for (var edits = 1 + random.NextIndex(12); edits > 0; edits--)
            {
                letters[random.NextIndex(letters.Count)] = "0123456789.,;/-\"\n\t Qq#:"[random.NextIndex(23)];
            }

            return Record.Exception(() => Read(new string([.. letters])).Faults.ToList().ForEach(fault => fault.Describe()));
        }).ToList();

        Assert.All(outcomes, outcome => Assert.True(outcome is null or HamException, outcome?.ToString()));
    }

    private MarketData Read(string text) => DataReader.Read(new(scratch.Write("data.csv", text)));
}
