using System.Text.Json;
using Ham.Diagnostics.Robustness;

namespace Ham.Tests;

public class NestedBootstrapTests
{
    private const string Noisy = "models: [{name: full, noise: true}, {name: fundamentalist, noise: true}]";
    private const string Truth = $"{{name: full, noise: true, at: {{{Studies.NoisyDesign}}}}}";

    [Fact]
    public void A_false_null_gets_the_least_p_value_and_the_other_columns_do_not_move()
    {
        // The market's sigma_mu is 0.03, some ten standard errors from the null.
        const string Study = "detrend: none, models: [{name: full, noise: true}, {name: full, noise: true, label: held, fix: {sigma_mu: 0.04}}]";

        var (plain, drawn) = (Test(Study, draws: 0).Tables[0], Test(Study, draws: 19).Tables[0]);

        Assert.Equal([.. plain.Columns, "bootstrap p"], drawn.Columns);
        Assert.Equal(plain.Rows[0], drawn.Rows[0].SkipLast(1));
        Assert.Equal(1.0 / 20, drawn.Rows[0][^1].Number);
    }

    [Fact]
    [Slow]
    public void In_a_regular_problem_it_is_near_the_chi_squared_p_value()
    {
        const string Source = "parameter a in [-1, 1]\nparameter b in [-1, 1]\nparameter s in [0.001, 1]\n"
            + "r ~ normal(a * (fundamental[t-1] - p[t-1]) + b * r[t-1], s)";
        var file = $"name: ar, source: {JsonSerializer.Serialize(Source)}";
        using var scratch = new Scratch();
        var data = scratch.Write("market.csv", Simulations.ToCsv(OwnMarket(file)));
        var models = $"detrend: none, models: [{{{file}, label: free}}, {{{file}, label: held, fix: {{b: 0.05}}}}]";

        var table = Test(models, draws: 399, data).Tables[0];

        // The bootstrap's own standard error is at most 0.025.
        var chiSquared = table.Number("held by xmm against free by xmm", "p-value");
        Assert.InRange(chiSquared, 0.02, 0.98);
        Close.Absolute(chiSquared, table.Rows[0][^1].Number!.Value, 0.075);
    }

    [Fact]
    public void It_does_not_depend_on_the_threads() =>
        Assert.Equal(Test(Noisy, draws: 9, threads: 1).Tables[0].Rows[0], Test(Noisy, draws: 9).Tables[0].Rows[0]);

    [Theory]
    [InlineData("models: [full, fundamentalist]", "has no noise")]
    [InlineData($"conventions: published, {Noisy}", "published alignment cannot be simulated")]
    [InlineData("models: [{name: bare, noise: true}, {name: bare, noise: true, label: held, fix: {alpha: 1}}]", "no simulator")]
    [Slow]
    public void A_model_that_cannot_be_simulated_keeps_its_row_and_gets_a_note(string study, string reason)
    {
        var table = Test(study, draws: 9, catalog: Studies.With(new AlteredMoments("bare", AlteredMoments.Full))).Tables[0];

        Assert.Equal(Cell.Empty, table.Rows.Single()[^1]);
        Assert.NotNull(table.Rows[0][^2].Number);
        Assert.Contains(reason, table.Notes[^1]);
    }

    [Fact]
    public void Markets_that_explode_give_no_p_value_and_say_why()
    {
        const string Explosive = "name: full, noise: true, bounds: {tau: [3, 4]}";

        var table = Test($"models: [{{{Explosive}}}, {{{Explosive}, label: held, fix: {{eta: 0.01, alpha: 0.01}}}}]", draws: 9).Tables[0];

        Assert.Equal(Cell.Empty, table.Rows.Single()[^1]);
        Assert.Contains("draws failed. The simulated market exploded", table.Notes[^1]);
    }

    [Theory]
    [InlineData("none")]
    [InlineData("linear")]
    public void A_simulated_market_is_prepared_as_the_same_market_would_be_as_data(string detrend)
    {
        var (data, study) = (Studies.Simulate(Truth, 112), Studies.Bind($"{{detrend: {detrend}, {Noisy}, estimators: [xmm]}}"));
        var expected = PlannedSample.Create(study.Samples[0], data).Sample;
        var other = PlannedSample.Create(study.Samples[0], Studies.Simulate(Truth, 112, seed: 2)).Sample;
        var market = new SimulatedMarket([.. data.Price.Select(price => Math.Log(price))], [.. data.Fundamental!.Select(value => Math.Log(value))]);
        static double[] Numbers(Sample rows) =>
        [
            .. rows.Price, .. rows.LaggedPrice, .. rows.Return, .. rows.Trend, .. rows.Fundamental, .. rows.LaggedFundamental,
            .. rows.EarlierReturns, rows.PriceDrift, rows.PriceIntercept,
        ];

        var actual = new SimulatedSample(market, other).InPlaceOf(other);

        Assert.Equal(Numbers(expected), Numbers(actual), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Equal(Numbers(expected.Before(5)!), Numbers(actual.Before(5)!), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void Replayed_data_end_where_the_simulation_does()
    {
        var sample = Studies.Task("full").Sample.Sample;

        var longer = SimulatedSample.Lengthen(sample, sample.Length + 12);

        Assert.Equal(sample.Fundamental, longer.Fundamental.Skip(12));
        Assert.Equal(longer.Fundamental.SkipLast(1), longer.LaggedFundamental.Skip(1));
    }

    private static MarketData OwnMarket(string file)
    {
        var model = Studies.Model($"{{{file}, at: {{a: 0.2, b: 0.05, s: 0.02}}}}");
        var (settings, given) = (new SampleSettings(Conventions.Stated), Studies.Task("full", "{detrend: none}").Sample.Sample);
        return Simulations.ToData(Simulations.RunPath(model.Model, model.At!, settings, given.Length, new SeededRandom(1), given, CancellationToken.None));
    }

    private static DiagnosticResult Test(string study, int draws, string? data = null, PluginCatalog? catalog = null, int threads = 2)
    {
        var yaml = $"{{{study}, estimators: [{{name: xmm, starts: 8}}], diagnostics: [{{name: nested-test, draws: {draws}, searches: 2}}]}}";
        var result = Studies.Run(yaml, data, catalog, threads).Diagnostics.Single();
        Assert.True(result.Status == DiagnosticStatus.Ok, result.Reason);
        return result;
    }
}
