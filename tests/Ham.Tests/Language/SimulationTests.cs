using Ham.Models.Language;
using MathNet.Numerics.Distributions;

namespace Ham.Tests;

public sealed class SimulationTests
{
    private const int Draws = 20_000;

    public static TheoryData<string> Laws => [.. Distributions.Keys];

    private static Dictionary<string, IUnivariateDistribution> Distributions => new()
    {
        ["normal(1, 2)"] = new MathNet.Numerics.Distributions.Normal(1, 2),
        ["student_t(4.5, 1, 2)"] = new StudentT(1, 2, 4.5),
        ["uniform(-1, 3)"] = new ContinuousUniform(-1, 3),
        ["lognormal(0.2, 0.5)"] = new LogNormal(0.2, 0.5),
        ["gamma(0.7, 2)"] = new Gamma(0.7, 2),
        ["inverse_gamma(5, 3)"] = new InverseGamma(5, 3),
        ["beta(2, 5)"] = new Beta(2, 5),
        ["bernoulli(0.3)"] = new Bernoulli(0.3),
        ["binomial(12, 0.8)"] = new Binomial(0.8, 12),
        ["binomial(4000, 0.3)"] = new Binomial(0.3, 4000),
    };

    [Theory]
    [MemberData(nameof(Laws))]
    public void Draws_follow_their_law(string law)
    {
        double[] draws = [.. Texts.Simulate($"series z\nz ~ {law}\nr = 0", Draws).Series["z"].Order()];

        var distance = draws.Index().GroupBy(draw => draw.Item).Max(ties => Math.Abs(((ties.Last().Index + 1.0) / Draws) - Distributions[law].CumulativeDistribution(ties.Key)));

        // Kolmogorov's critical value at 0.1%.
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Draws));
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_laws_density_mean_and_variance_are_the_librarys(string law)
    {
        var expected = Distributions[law];
        var at = expected is IDiscreteDistribution ? Math.Ceiling(expected.Mean) : 1.1 * expected.Mean;
        var graph = new Graph();
        var arguments = law[(law.IndexOf('(') + 1)..^1].Split(',').Select(text => graph.Constant(double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)));

        var actual = Models.Language.Laws.All[law[..law.IndexOf('(')]].Build([.. arguments]);

        var logDensity = expected is IDiscreteDistribution discrete ? discrete.ProbabilityLn((int)at) : ((IContinuousDistribution)expected).DensityLn(at);
        Assert.Equal(logDensity, actual.LogDensity(graph.Constant(at)).Value, 1e-10);
        Close.Relative(expected.Mean, actual.Mean.Value, 1e-13);
        Close.Relative(expected.Variance, actual.Variance.Value, 1e-13);
    }

    [Fact]
    public void A_random_variable_is_one_draw_a_period() =>
        Assert.All(Texts.Simulate("z ~ normal(0, 1)\nsame(x) = x\nr = z - same(z)", 50).Price, price => Assert.Equal(0, price));

    [Fact]
    public void A_latent_state_keeps_its_past_across_blocks()
    {
        var returns = Texts.Simulate("h ~ normal(0.8 * h[t-1], 0.01)\ninitial h ~ normal(0, 0.01 / 0.6)\nr = h", Draws).Returns();

        Assert.Equal(0.8, Descriptive.Correlation(returns.AsSpan(1), returns.AsSpan(..^1)), 0.015);
        Close.Relative(0.01 / 0.6, Series.StandardDeviation(returns), 0.04);
    }

    [Fact]
    public void An_initial_law_is_drawn_once_for_all_earlier_periods()
    {
        var returns = Texts.Simulate("x = 0\ninitial x ~ normal(0, 0.01)\nr = x[t-700]", 702).Returns();

        Assert.NotEqual(0, returns[0]);
        Assert.All(returns[..699], value => Assert.Equal(returns[0], value, 10));
        Assert.Equal(0, returns[699]);
    }

    [Fact]
    public void Prices_start_at_the_fundamental_unless_the_file_says_otherwise()
    {
        Assert.Equal([0, 0], Texts.Simulate("p = 0.5 * p[t-1]", 2).Price);
        Assert.Equal([2, 1], Texts.Simulate("p = 0.5 * p[t-1]\ninitial p = 4", 2).Price);
        Assert.Equal([3, 3], Texts.Simulate("p = p[t-2]\nfundamental ~ normal(0, 1)\ninitial fundamental = 3", 2).Price);
    }

    [Fact]
    public void A_fit_of_a_simulated_market_without_noise_has_no_error()
    {
        var model = Texts.Compile(Texts.Example("shi-zheng"));
        double[] theta = [0.03, 0.3, 0.15, 1.5];
        var market = Simulations.ToData(model.Simulate(Texts.Request(model, 1200, theta)));
        var sample = new SampleBuilder(market, new SampleSettings(Conventions.Stated, Detrend: false)).Build(12, 1199);

        var byPlugin = FittedSeries.Of(Studies.Model("full").Model, sample, theta).Return;

        Assert.All(byPlugin.Zip(sample.Return), pair => Assert.Equal(pair.Second, pair.First, 1e-12));
        Close.Relative(0.03, Series.StandardDeviation([.. sample.Fundamental.Zip(sample.LaggedFundamental, (now, last) => now - last)]), 0.08);
    }

    [Fact]
    public void Series_without_a_law_and_aggregates_come_from_the_data()
    {
        var (model, data) = (Texts.Compile("series rate\np = rate[t-1] + sd(r)"), Texts.Market(30));

        var market = model.Simulate(Texts.Request(model, 40) with { Data = data });

        var (rate, sd) = (data.Series["rate"], Series.StandardDeviation(data.Return.AsSpan()));
        Assert.Equal(rate[0] + sd, market.Price[0], 13);
        Assert.Equal(rate[4] + sd, market.Price[5], 13);
        Assert.Equal(rate[4] + sd, market.Price[35], 13);
        Assert.Equal(rate[5], market.Series["rate"][35]);
    }

    [Theory]
    [InlineData("series rate\n\nr = rate", "line 3, needs 'rate'")]
    [InlineData("x = price / dividend\nx ~ normal(20, 1)", "line 1, needs 'dividend'")]
    [InlineData("\nr ~ normal(0, sd(r))", "line 2, needs")]
    [InlineData("dividend ~ lognormal(log(dividend[t-1]), 0.1)\nr = 0", "initial dividend")]
    [InlineData("r ~ normal(0, sqrt(h))\nh = 1 + 0.5 * h[t-1]\ninitial h = var(r)\nmoment r - mean(r)", null)]
    public void Without_data_a_need_of_it_names_its_line(string text, string? expected)
    {
        var refusal = Texts.Compile(text).RefuseWithoutData(new OptionValues([]));

        Assert.Equal(expected is null, refusal is null);
        Assert.Contains(expected ?? "", refusal ?? "");
    }

    [Theory]
    [InlineData("p = 2 * p[t-1] + 1", "period 10: the simulated market exploded")]
    [InlineData("r = sqrt(p[t-1] - 1)", "period 1: the simulated price is NaN")]
    public void A_path_that_fails_says_when(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<HamException>(() => Texts.Simulate(text, 100)).Message);

    [Fact]
    public void Paths_side_by_side_are_each_the_path_of_their_own_shocks()
    {
        const int Lanes = 16, Periods = 100, Lane = 11;
        var text = Texts.Shipped("brock-hommes-4");
        var random = new SeededRandom(3);
        double[] shocks = [.. Enumerable.Range(0, Lanes * Periods).Select(_ => random.NextNormal())];
        double[] Path(int lanes, int width, double[] noise)
        {
            var model = Texts.Compile(text, width).File.AsWritten;
            var (runner, path) = (model.Paths(lanes, 12, null), new List<double>());
            runner.Start([20, 0.04], (_, _) => { });
            for (var t = 0; t < Periods; t += 10)
            {
                runner.Advance(t, 10, (_, values) => noise.AsSpan(t * lanes, values.Length).CopyTo(values));
                path.AddRange(runner[model.Equations.Data.Price]);
            }

            return [.. path];
        }

        var alone = Path(1, 1, [.. shocks.Chunk(Lanes).Select(period => period[Lane])]);

        Assert.All((int[])[2, 4, 8], width => Assert.Equal(alone, Path(Lanes, width, shocks).Chunk(Lanes).Select(period => period[Lane])));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(64)]
    [InlineData(203)]
    public void Each_sample_of_paths_side_by_side_is_one_lane_in_order(int periods)
    {
        const string Text = "r ~ normal(0.3 * r[t-1] - 0.2 * r[t-2] - 0.1 * p[t-1], 0.01)";
        var (model, data) = (Texts.Compile(Text), Texts.Market(rows: 50));
        var paths = model.CreatePaths(data, new OptionValues(model.Options));
        var samples = new SeriesMatrix(paths.Lanes, periods);
        paths.Start([], warmUp: 0, new SeededRandom(5), CancellationToken.None);
        paths.Next(samples, CancellationToken.None);

        // One period at a time, so that every lag is read from memory.
        var runner = model.File.AsWritten.Paths(paths.Lanes, data.MovingAverage, data);
        var shocks = PathRunner.ShocksFrom(new SeededRandom(5));
        runner.Start([], shocks);
        for (var t = 0; t < periods; t++)
        {
            runner.Advance(t, 1, shocks);
            var expected = runner[model.File.AsWritten.Equations.Data.Return].ToArray();
            Assert.Equal(expected, Enumerable.Range(0, paths.Lanes).Select(lane => samples[lane][t]));
        }
    }
}
