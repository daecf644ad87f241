namespace Ham.Tests;

/// <summary>Systems' series, numbered time and panels, as they are read.</summary>
public sealed class GeneralDataTests : IDisposable
{
    private const double Missing = double.NaN;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("period,y\n1,5\n2,\n3,-7\n4,0", "1")]
    [InlineData("y,round\n0,3.0\n-7,2.0\nNA,1.0\n5,0.0", "0")]
    [InlineData("t,size,y\n101,3952,5\n102,3953,\n103,3954,-7\n104,3955,0", "101")]
    [InlineData("year,y\n1990,\n1991,5\n1992,\n1993,-7\n1994,0", "1991")]
    [InlineData("date,y\n2001-01-01,5\n2001-01-02,\n2001-01-03,-7\n2001-01-04,0", "2001-01-01")]
    [InlineData("y\n5\n\n-7\n0\n", "1")]
    [InlineData("y,note\n5,a\n,\n-7,c\n0,d", "1")]
    [InlineData(",y\n0,5\n1,\n2,-7\n3,0", "1")]
    public void An_observed_series_keeps_its_empty_cells_and_needs_no_price(string text, string first)
    {
        var data = Read(text);

        Assert.Equal([5, Missing, -7, 0], data.Series["y"]);
        Assert.Equal((first, false, 0), (data.DateAt(0), data.HasPrice, data.Faults.Count));
    }

    [Theory]
    [InlineData("price\n5.5\n6.25\n7.5", true)]
    [InlineData("price,dividend\n5.5,1\n6.25,1\n7.5,1", true)]
    [InlineData("period,volume,price\n1,5200,5.5\n2,1300,6.25\n3,7100,7.5", false)]
    public void A_market_may_be_numbered_too(string text, bool byRows)
    {
        var data = DataReader.Read(new DataSpec(scratch.Write("a.csv", text)));

        Assert.Equal([5.5, 6.25, 7.5], data.Price);
        Assert.Equal(("1 to 3", byRows), (data.Extent, data.Notes.Any(note => note.Contains("numbered from 1", StringComparison.Ordinal))));
    }

    [Fact]
    public void Periods_past_a_thousand_are_no_years_in_any_order()
    {
        var rows = Enumerable.Range(1, 2500).Reverse().Select(t => $"{t},{t % 7}");

        Assert.Equal("1 to 2500", Read(string.Join('\n', rows.Prepend("period,y"))).Extent);
    }

    [Fact]
    public void A_series_may_be_the_column_of_years()
    {
        var spec = Spec("year,y\n1920,5\n1921,6\n1922,7").Needing(["year"]);

        Assert.Equal([1920, 1921, 1922], DataReader.Read(spec).Series["year"]);
    }

    [Fact]
    public void A_quarterly_series_stands_in_each_quarters_last_month()
    {
        var quarters = scratch.Write("q.csv", "quarter,gdp\n2001Q1,10\n2001Q2,20\n2001Q3,30");
        var spec = Spec("date,y\n" + string.Join('\n', Enumerable.Range(1, 8).Select(month => $"2001-{month:00},{month}")));
        var data = DataReader.Read((spec with { Series = [.. spec.Series, new("gdp", File: quarters)] }).Observing(["y", "gdp"]));

        Assert.Equal([Missing, Missing, 10, Missing, Missing, 20, Missing, Missing], data.Series["gdp"]);
        Assert.Empty(data.Faults);
    }

    [Fact]
    public void Groups_are_in_the_order_of_their_names_and_keep_their_own_dates()
    {
        var data = Read("g,date,y\nb,2001-03,4\n10,2001-02,2\n9,2005-07,1\n10,2001-01,\nb,2001-02,3\n10,2001-03,\nB,2001-01,6", group: "g");

        Assert.Equal(["9", "10", "B", "b"], data.Groups.Select(group => group.Name));
        Assert.Equal([1, 2, Missing, 6, 3, 4], data.Series["y"]);
        Assert.Equal("2001-02 to 2001-03", data.Groups[^1].Data.Extent);
    }

    [Fact]
    public void Groups_of_one_row_need_no_dates()
    {
        var data = Read("school,y\nC,-3\nA,28\nB,8", group: "school");

        Assert.Equal([28, 8, -3], data.Series["y"]);
        Assert.All(data.Groups, group => Assert.Equal("1 to 1", group.Data.Extent));
    }

    [Fact]
    public void A_second_file_serves_all_groups_or_each_its_own()
    {
        var spec = Spec("g,year,y\na,1990,1\na,1991,2\nb,1991,3\nb,1992,4").With("group", "g");
        double[] Joined(string text) => DataReader.Read(spec with { Series = [.. spec.Series, new("x", File: scratch.Write("x.csv", text))] }).Series["x"];

        Assert.Equal([7, 8, 8, 9], Joined("year,x\n1990,7\n1991,8\n1992,9"));
        Assert.Equal([5, 6, 7, 8], Joined("g,year,x\nb,1992,8\nb,1991,7\na,1990,5\na,1991,6"));
    }

    [Theory]
    [InlineData("g,year,y\na,1990,1\nb,1990,2\na,1991,3\na,1990,4", "Group 'a' has a date twice. a.csv, row 5 (1990): duplicate date; row 2")]
    [InlineData("g,year,y\na,1990,1\n,1991,2\na,1992,3", "row 3: the cell in column 'g' is empty")]
    [InlineData("g,year,y\na,1990,1\n,1991,\na,1991,3", "row 3: the cell in column 'g' is empty")]
    [InlineData("g,year,y\na,1990,1\na,soon,2\na,1991,3", "row 3: 'soon' is not a date")]
    [InlineData("firm,year,y\na,1990,1\na,1991,3", "no column 'g' for the group")]
    [InlineData("g,t,y\na,1,1\na,2,2\na,3,1\na,5,3", "Group 'a': a.csv, row 5 (5): a gap in the dates")]
    public void A_fault_of_a_panel_is_named_with_its_cell(string text, string cause)
    {
        var refusal = Assert.Throws<HamException>(() => Read(text, group: "g").Groups[0].Data.RequireSound(0, 3));

        Assert.Contains(cause, refusal.Message);
    }

    [Theory]
    [InlineData("date,y\n2001-01-04,1\n2001-01-05,2\n2001-01-08,3", 5, "2001-01-15")]
    [InlineData("date,y\n2001Q2,1\n2001Q3,2\n2001Q4,3", 2, "2002-Q2")]
    [InlineData("t,y\n1,1\n2,2\n3,3", 10, "13")]
    public void Time_goes_on_as_the_data_count_it(string text, int periods, string later)
    {
        var data = Read(text);

        Assert.Equal(later, data.Time.Format(data.Time.After(data.Dates[^1], periods)));
        Assert.Equal(data.Dates[0], data.Time.Parse(data.DateAt(0))!.Value.First);
    }

    private DataSpec Spec(string text) => new DataSpec(scratch.Write("a.csv", text)).Observing(["y"]) with { NeedsPrice = false };

    private MarketData Read(string text, string? group = null) => DataReader.Read(group is null ? Spec(text) : Spec(text).With("group", group));
}
