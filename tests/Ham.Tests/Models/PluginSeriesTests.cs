namespace Ham.Tests;

public sealed class PluginSeriesTests : IDisposable
{
    private const int FirstRow = 24;
    private readonly MadeFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(40)]
    public void Lags_reach_the_files_earlier_rows_and_then_stay_at_its_first(int lag)
    {
        var rows = Enumerable.Range(FirstRow, files.Months.Length - FirstRow).Select(row => Math.Max(0, row - lag)).ToList();

        Assert.Equal(rows.Select(Rate), Fitted(now => now.Series("rate", lag)));
        Assert.Equal(rows.Select(Dividend), Fitted(now => now.Dividend(lag)));
    }

    [Fact]
    public void A_period_has_its_date() =>
        Assert.Equal(files.Months[FirstRow..].Select(date => (double)date.DayNumber), Fitted(now => now.Date.DayNumber));

    [Fact]
    public void An_unlisted_series_and_a_look_ahead_are_errors()
    {
        Assert.Contains("SeriesNames", Assert.Throws<HamException>(() => Fitted(now => now.Series("other", 0))).Message);
        Assert.Contains("looks ahead", Assert.Throws<HamException>(() => Fitted(now => now.Dividend(-1))).Message);
    }

    [Fact]
    public void A_simulation_replays_the_data_and_needs_it()
    {
        var dates = new List<DateOnly>();
        var model = new Reader(now =>
        {
            dates.Add(now.Date);
            return now.Series("rate", 0) / 100;
        });
        var sample = SampleFor(model);
        var options = new OptionValues(model.Options).With("noise-sd", 0.0);
        var request = new SimulationRequest { Theta = [0], Options = options, Periods = 2 * sample.Length, Random = new SeededRandom(1) };

        var market = model.Simulate(request with { Data = sample });

        Assert.Equal([.. sample.Series["rate"], .. sample.Series["rate"]], market.Series["rate"]);
        Assert.Equal([.. sample.Dividend, .. sample.Dividend], market.Dividend);
        Close.Absolute(Math.Log(100) + (market.Series["rate"].Sum() / 100), market.Price[^1], 1e-12);
        Assert.Equal(Simulations.ToData(market).Dates, dates);
        Assert.Contains("the series rate and the dividend", Assert.Throws<HamException>(() => model.Simulate(request)).Message);
    }

    private static double Rate(int row) => (row % 11) - 4;

    private static double Dividend(int row) => 2 + row;

    private Sample SampleFor(IModel model)
    {
        int Row(DateOnly date) => Array.IndexOf(files.Months, date);
        var text = files.Monthly("date,price,dividend,rate", (date, price) => $"{date:O},{price},{Dividend(Row(date))},{Rate(Row(date))}");
        var data = DataReader.Read(files.Bind(text, "").Data.For([model]));
        return new SampleBuilder(data, new SampleSettings(Conventions.Stated)).Build(FirstRow, data.Length - 1);
    }

    private double[] Fitted(Func<Period, double> equation)
    {
        var model = new Reader(equation);
        var sample = SampleFor(model);
        var returns = new double[sample.Length];
        model.CreateReturns(sample, new OptionValues(model.Options)).Evaluate([0], returns, new double[sample.Length]);
        return returns;
    }

    private sealed class Reader(Func<Period, double> equation) : EquationModel
    {
        public override string Name => "reader";

        public override bool NeedsDividend => true;

        public override IReadOnlyList<string> SeriesNames => ["rate"];

        protected override IReadOnlyList<Parameter> Parameters => [new("a", -1, 1, "Unused")];

        protected override Step Next(Period now, ReadOnlySpan<double> theta) => equation(now);
    }
}
