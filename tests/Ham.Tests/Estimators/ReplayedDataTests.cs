using System.Text.Json;

namespace Ham.Tests;

/// <summary>The price closes half its gap to a series that climbs by 0.005 a month, and so ends 2 above its start.</summary>
public sealed class ReplayedDataTests : IDisposable
{
    private const int Rows = 400;
    private const double Climb = 0.005, Pull = 0.5, Noise = 0.03;
    private const string Parameters = "parameter k in [0, 1] typical 0.5\nparameter s in [0.001, 1] typical 0.03\n";
    private const string Truth = "at: {k: 0.5, s: 0.03}";
    private const string Estimator = "{name: smm, warm-up: 100, starts: 10, statistics: [sd, kurtosis, mean, 'acf:1']}";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("r ~ normal(k * (fundamental[t-1] - p[t-1]), s)", "none", Climb)]
    [InlineData("r ~ normal(k * (log(dividend[t-1]) - p[t-1]), s)", "none", Climb)]
    [InlineData("series level\nr ~ normal(k * (level[t-1] - p[t-1]), s)", "none", Climb)]
    [InlineData("r ~ normal(k * (3 - log(price[t-1])), s)", "linear", -Climb)]
    public void A_files_samples_have_no_leap(string law, string detrend, double drift) =>
        AssertNoLeap(Studies.Fit(Inline(law, Truth), Estimator, $"{{detrend: {detrend}}}", Market(law.Contains("dividend"))), drift);

    [Theory]
    [InlineData("equation")]
    [InlineData("by-hand")]
    public void A_plugins_samples_have_no_leap(string name)
    {
        var catalog = Studies.With(new DividendFollower(), new FundamentalFollower());

        AssertNoLeap(Studies.Fit($"{{name: {name}, {Truth}}}", Estimator, "{detrend: none}", Market(name == "equation"), catalog), Climb);
    }

    [Fact]
    public void A_drift_through_the_warm_up_is_no_explosion()
    {
        const string LongWarmUp = "{name: smm, warm-up: 300, statistics: [sd, mean]}";

        var fit = Studies.Fit("{name: drifter, at: {b: 0.03}}", LongWarmUp, "{detrend: none}", Market(), Studies.With(new Drifter()));

        Close.Relative(100 * 0.03 * (3 + (Climb * Rows / 2)), fit.Simulation!.Statistics[1].Model, 0.01);
    }

    [Fact]
    public void The_search_finds_the_pull()
    {
        var fit = Studies.Fit(Inline("r ~ normal(k * (fundamental[t-1] - p[t-1]), s)"), Estimator, "{detrend: none}", Market());

        Close.Absolute(Pull, fit.Parameter("k").Estimate, 0.2);
    }

    [Fact]
    public void A_stable_model_is_not_called_explosive_for_a_leap_in_the_data()
    {
        // A gap of 2 would overshoot without end, and the model's own gaps stay near 0.03.
        const string Cubic = "gap = fundamental[t-1] - p[t-1]\nr ~ normal(k * gap + 2 * gap^3, s)";

        Assert.DoesNotContain(WarningCodes.Explosive, Studies.Fit(Inline(Cubic), "ml", "{detrend: none}", Market()).Codes());
    }

    /// <summary>The gap is an autoregression with the root 1 - k, so the return's variance is 2 s² / (2 - k).</summary>
    private static void AssertNoLeap(FitResult fit, double drift)
    {
        var statistics = fit.Simulation!.Statistics;
        Close.Relative(100 * Noise * Math.Sqrt(2 / (2 - Pull)), statistics[0].Model, 0.01);
        Close.Absolute(3, statistics[1].Model, 0.05);
        Close.Relative(100 * drift, statistics[2].Model, 0.03);
    }

    private static string Inline(string law, string more = "") => $"{{name: mine, source: {JsonSerializer.Serialize(Parameters + law)}, {more}}}";

    private string Market(bool hasDividend = false)
    {
        var (random, price) = (new SeededRandom(1), 3.0);
        var lines = new List<string> { $"date,price,{(hasDividend ? "dividend" : "fundamental")},level" };
        for (var t = 0; t < Rows; t++)
        {
            var level = 3 + (Climb * t);
            lines.Add(FormattableString.Invariant($"{new DateOnly(1980, 1, 1).AddMonths(t):O},{Math.Exp(price)},{Math.Exp(level)},{level}"));
            price += (Pull * (level - price)) + (Noise * random.NextNormal());
        }

        return scratch.Write("market.csv", string.Join('\n', lines));
    }

    private sealed class DividendFollower : EquationModel
    {
        public override string Name => "equation";

        public override bool NeedsDividend => true;

        protected override IReadOnlyList<Parameter> Parameters => [new("k", 0, 1), new("s", 0.001, 1)];

        protected override Step Next(Period now, ReadOnlySpan<double> theta) => theta[0] * (Math.Log(now.Dividend(1)) - now.Price(1));
    }

    private sealed class Drifter : EquationModel
    {
        public override string Name => "drifter";

        public override IReadOnlyList<string> SeriesNames => ["level"];

        protected override IReadOnlyList<Parameter> Parameters => [new("b", 0, 1)];

        protected override Step Next(Period now, ReadOnlySpan<double> theta) => theta[0] * now.Series("level", 0);
    }

    /// <summary>It replays the fundamental, and declares nothing.</summary>
    private sealed class FundamentalFollower : ISimulatedModel
    {
        public string Name => "by-hand";

        public string Description => "";

        public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("k", 0, 1) { Typical = 0 }, new("s", 0.001, 1)];

        public SimulatedMarket Simulate(SimulationRequest request)
        {
            double[] fundamental = [.. Enumerable.Range(0, request.Periods).Select(t => request.Data!.Fundamental[t % request.Data.Length])];
            var price = new double[request.Periods];
            for (var t = 1; t < price.Length; t++)
            {
                price[t] = price[t - 1] + (request.Theta[0] * (fundamental[t - 1] - price[t - 1])) + (request.Theta[1] * request.Random.NextNormal());
            }

            return new SimulatedMarket(price, fundamental);
        }
    }
}
