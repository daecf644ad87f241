namespace Ham.Tests;

public sealed class FittedRowTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("xmm")]
    [InlineData("nls")]
    public void The_sample_leaves_out_the_burn_in(string estimator)
    {
        var results = Studies.Run($"{{models: [lux, he-westerhoff], estimators: [{{name: {estimator}, starts: 3}}]}}", Annual());

        // 12 rows go to the moving average, and 12 more to Lux's burn-in.
        Assert.Equal(new SampleInfo("all", "1924", "2029", 106) { Detrended = true }, results.Fits[0].Sample);
        Assert.Equal(new SampleInfo("all", "1912", "2029", 118) { Detrended = true }, results.Fits[1].Sample);
        Assert.Contains("from 1924, 106 observations", HtmlOf(results));
    }

    [Theory]
    [InlineData(2, 1950)]
    [InlineData(12, 1912)]
    [InlineData(40, 1950)]
    public void A_deep_lag_reads_the_rows_before_the_sample(int lag, int from)
    {
        var sample = Studies.Task("he-westerhoff", $"{{from: {from}, detrend: none}}", Annual()).Problem.Sample;
        var row = from - 1900 - lag;

        Assert.Equal(Math.Log(Price(row)), First(sample, now => now.Price(lag)), 12);
        Assert.Equal(Math.Log(Value(row)), First(sample, now => now.Fundamental(lag)), 12);
        Assert.Equal(Math.Log(Price(row + 1) / Price(row)), First(sample, now => now.Return(lag - 1)), 12);
    }

    [Fact]
    public void Earlier_rows_are_under_the_samples_trend()
    {
        var sample = Studies.Task("he-westerhoff", "{from: 1950}", Annual()).Problem.Sample;
        var expected = sample.LaggedPrice[0] - (Math.Log(Price(49) / Price(20)) - (29 * sample.PriceDrift));

        Assert.Equal(expected, First(sample, now => now.Price(30)), 12);
    }

    [Fact]
    public void A_lag_stops_at_the_start_of_the_data_or_at_a_fault()
    {
        var whole = Studies.Task("he-westerhoff", "{from: 1950, detrend: none}", Annual()).Problem.Sample;
        var broken = Studies.Task("he-westerhoff", "{from: 1950, detrend: none}", Annual(without: 25)).Problem.Sample;

        Assert.Equal(Math.Log(Price(0)), First(whole, now => now.Price(500)), 12);
        Assert.Equal(0, First(whole, now => now.Return(500)));
        Assert.Equal(Math.Log(Price(26)), First(broken, now => now.Price(40)), 12);
    }

    [Fact]
    public void A_lagged_instrument_reads_the_rows_before_the_sample()
    {
        var sample = Studies.Task("he-westerhoff", "{from: 1950, detrend: none}", Annual()).Problem.Sample;
        var scaled = Instrument.Scaled(sample, (rows, t) => rows.Return[t]);

        Assert.Equal(Math.Log(Price(48) / Price(47)) / Series.StandardDeviation(sample.Return.AsSpan()), scaled(-2), 10);
    }

    private static double Price(int row) => 100 * Math.Exp((0.02 * row) + (0.2 * Math.Sin(row * row)));

    private static double Value(int row) => 90 * Math.Exp((0.02 * row) + (0.1 * Math.Cos(3 * row)));

    private static string HtmlOf(StudyResults results) => ComparisonSection.Render(results)!.ToString();

    private static double First(Sample sample, Func<Period, double> read)
    {
        var model = new Probe(read);
        return FittedSeries.Of(new ConfiguredModel(model, new OptionValues(model.Options)), sample, [0.5]).Return[0];
    }

    private string Annual(int without = -1)
    {
        var rows = Enumerable.Range(0, 130).Where(row => row != without).Select(row => $"{1900 + row},{Price(row):R},{Value(row):R}\n");
        return scratch.Write($"annual{without}.csv", "year,price,fundamental\n" + string.Concat(rows));
    }

    private sealed class Probe(Func<Period, double> read) : EquationModel
    {
        public override string Name => "probe";

        protected override IReadOnlyList<Parameter> Parameters => [new("a", 0, 1)];

        protected override Step Next(Period now, ReadOnlySpan<double> theta) => read(now);
    }
}
