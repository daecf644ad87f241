namespace Ham.Tests;

public sealed class StataFileTests : IDisposable
{
    private static readonly int[] Months = [492, 493, 494];
    private static readonly float[] Prices = [75.51f, 76.39f, 75.68f];
    private static readonly string[] Days = ["2001-01-01", "2001-02-01", "2001-03-01"];

    private readonly Scratch scratch = new();

    public static MatrixTheoryData<int, bool> Layouts => new([113, 114, 115, 117, 118, 119], [false, true]);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_release_is_read_in_both_byte_orders(int release, bool bigEndian)
    {
        var path = scratch.Write("prices", DtaWriter.Write(release, bigEndian, ("stamp", "%9s", Days), ("date", "%tm", Months), ("price", "%9.0g", Prices)));

        var data = DataReader.Read(new DataSpec(path).With("date", "date"));

        Assert.Equal([75.51, 76.39, 75.68], data.Price);
        Assert.Equal("2001-01", data.DateAt(0));
        Assert.Equal(data.Dates, DataReader.Read(new DataSpec(path).With("date", "stamp")).Dates);
    }

    [Theory]
    [InlineData("%td", 14977, 1, "2001-01-02", "daily")]
    [InlineData("%dD_m_Y", -3, 1, "1959-12-29", "daily")]
    [InlineData("%tw", 2183, 1, "2001-12-24", "weekly")]
    [InlineData("%-tmCCYY!mNN", -1056, 1, "1872-01", "monthly")]
    [InlineData("%tq", -1, 1, "1959-Q4", "quarterly")]
    [InlineData("%ty", 1999, 1, "1999", "annual")]
    [InlineData("%tc", 14977 * 864e5, 864e5, "2001-01-02", "daily")]
    public void A_date_is_read_in_the_unit_of_its_format(string format, double start, double step, string first, string frequency)
    {
        double[] dates = [start, start + step, start + (2 * step)];

        var data = Read(DtaWriter.Write(118, false, ("t", format, dates), ("price", "%9.0g", Prices)));

        Assert.Equal((first, frequency, 3), (data.DateAt(0), data.Frequency.Name(), data.Length));
        Assert.Empty(data.Faults);
    }

    [Fact]
    public void The_missing_values_of_every_type_are_missing()
    {
        Array[] columns =
        [
            new sbyte[] { 99, 100, 101 },
            new short[] { 99, 100, 32741 },
            new[] { 99, 100, 2147483647 },
            new[] { 99, 100, BitConverter.Int32BitsToSingle(0x7F000000) },
            new[] { 99, 100, BitConverter.Int64BitsToDouble(0x7FE0010000000000) },
        ];

        Assert.All(columns, values => Assert.Equal([99.0, 100], Read(DtaWriter.Write(114, true, ("date", "%tm", Months), ("price", "%9.0g", values))).Price));
    }

    [Theory]
    [InlineData(114)]
    [InlineData(118)]
    public void Damage_gives_data_or_a_message_and_never_a_crash(int release)
    {
        var whole = DtaWriter.Write(release, false, ("date", "%tm", Months), ("stamp", "%9s", Days), ("price", "%9.0g", Prices));
        Assert.Contains("cut short", Assert.Throws<HamException>(() => Read(whole[..^40])).Message);

        for (var i = 0; i < whole.Length; i++)
        {
            byte[] damaged = [.. whole];
            damaged[i] = 0xFE;
            var failure = Record.Exception(() => Read(damaged));
            Assert.True(failure is null or HamException, $"byte {i}: {failure}");
        }
    }

    [Fact]
    public void Another_release_is_refused_with_the_way_to_convert_it() =>
        Assert.Contains("saveold", Assert.Throws<HamException>(() => Read(DtaWriter.Write(120, false, ("date", "%tm", Months)))).Message);

    private MarketData Read(byte[] content) => DataReader.Read(new DataSpec(scratch.Write("prices.dta", content)));
}
