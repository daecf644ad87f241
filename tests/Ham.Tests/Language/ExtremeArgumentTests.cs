using Ham.Models.Language;

namespace Ham.Tests;

public sealed class ExtremeArgumentTests
{
    private static readonly Sample Rows = Texts.Market(37);

    /// <summary>The shape, the chance, and the log of the quantile by SciPy's gamma.ppf and gamma.isf.</summary>
    public static TheoryData<double, double, double> GammaQuantiles => new()
    {
        { 0.001, 0.6, -511.4020173642747 },
        { 0.001, 0.9999, 0.4061503048262308 },
        { 0.02, 0.9, -5.826060480399052 },
        { 0.3, 1e-09, -69.4381354881809 },
        { 0.3, 0.7, -1.3603735730125572 },
        { 1, 1e-09, -20.723265836446412 },
        { 1, 0.7, 0.18562675886236518 },
        { 7.5, 1e-09, -1.4626565731429833 },
        { 7.5, 0.7, 2.1588125525751622 },
        { 200, 1e-09, 4.839991431038671 },
        { 200, 0.7, 5.333528282717998 },
        { 999, 1e-09, 6.7104348343518945 },
        { 999, 0.7, 6.922968918719209 },
        { 1001, 1e-09, 6.712637833013156 },
        { 1001, 0.7, 6.924953087601329 },
        { 100000.0, 1e-09, 11.49389522786875 },
        { 100000.0, 0.7, 11.514579975761977 },
        { 1000000000.0, 0.3, 20.72324925356698 },
        { 0.001, 0.9, -105.93690925610966 },
        { 0.02, 0.6, -26.102205654783475 },
        { 0.02, 0.9999, 1.3360866417725776 },
        { 0.3, 0.3, -4.3640564484140185 },
    };

    [Theory]
    [MemberData(nameof(GammaQuantiles))]
    public void Gamma_quantiles_hold_at_every_shape(double shape, double u, double logQuantile) =>
        Close.Absolute(logQuantile, Quantiles.LogOfGamma(shape, u), 1e-8);

    [Fact]
    public void Gamma_quantiles_rise_with_the_chance()
    {
        for (var shape = 1e-6; shape < 1e12; shape *= 2.3)
        {
            double[] chances = [1e-16, 1e-8, .. Enumerable.Range(1, 99).Select(k => k / 100.0), 1 - 1e-5, 1 - 1e-8];
            var logs = Array.ConvertAll(chances, u => Quantiles.LogOfGamma(shape, u));

            Assert.All(logs.Zip(logs.Skip(1)), pair => Assert.True(pair.First < pair.Second, $"{pair} at shape {shape}"));
        }
    }

    /// <summary>The counts are by SciPy's binom.ppf.</summary>
    [Theory]
    [InlineData(1900000, 0.5, 0.49, 949983)]
    [InlineData(1900000, 0.5, 0.52, 950035)]
    [InlineData(1000000000000, 5e-07, 0.3, 499629)]
    [InlineData(100000000000000, 1e-12, 0.9, 113)]
    [InlineData(100000000000, 1e-09, 0.5, 100)]
    public void Binomial_quantiles_hold_for_many_trials(double trials, double chance, double u, double count) =>
        Assert.Equal(count, Quantiles.Binomial(trials, chance, u));

    [Fact]
    public void A_beta_law_with_small_shapes_keeps_to_its_ends()
    {
        var draws = Texts.Simulate("x ~ beta(0.02, 0.02)\np = x", 20_000).Price;

        Close.Absolute(0.00789, draws.Count(x => x is > 0.4 and < 0.6) / 20_000.0, 0.002);
    }

    [Theory]
    [InlineData("gamma(100000, 100000)", 1, 0.0031623)]
    [InlineData("inverse_gamma(100000, 100000)", 1, 0.0031623)]
    [InlineData("beta(100000, 100000)", 0.5, 0.001118)]
    [InlineData("student_t(1e17, 1, 0.01)", 1, 0.01)]
    public void Draws_hold_at_large_shapes(string law, double mean, double sd)
    {
        double[] draws = [.. Texts.Simulate($"x ~ {law}\np = x", 90_000).Price.Skip(1)];

        Close.Absolute(mean, draws.Average(), 4 * sd / 300);
        Close.Relative(sd, Series.StandardDeviation(draws), 0.01);
    }

    [Theory]
    [InlineData("r ~ student_t(1e14, 0, 0.04)", "r ~ normal(0, 0.04)", 1e-10)]
    [InlineData("r ~ normal(exp(logsumexp(log(0 * r[t-1]), log(0))), 0.04)", "r ~ normal(0, 0.04)", 1e-12)]
    [InlineData("y = 1 + r / 1e6\ny ~ gamma(1e14, 1e14)", "r ~ normal(0, 0.1)", 1e-6)]
    [InlineData("y = 1 + r / 1e6\ny ~ inverse_gamma(1e14, 1e14)", "r ~ normal(0, 0.1)", 1e-6)]
    [InlineData("y = 0.5 + r / 1e6\ny ~ beta(1.25e13, 1.25e13)", "r ~ normal(0, 0.1)", 1e-6)]
    public void Densities_reach_their_limits(string extreme, string limit, double tolerance) =>
        Assert.All(LogDensity(limit).Zip(LogDensity(extreme)), pair => Close.Absolute(pair.First, pair.Second, tolerance));

    [Theory]
    [InlineData(3)]
    [InlineData(99)]
    [InlineData(101)]
    [InlineData(5000)]
    public void Densities_hold_on_both_sides_of_the_series(double k)
    {
        var (student, gamma) = (LogDensity($"r ~ student_t({k}, 0, 0.04)"), LogDensity($"y = 1 + r\ny ~ gamma({k / 2}, {k / 2})"));

        foreach (var (row, r) in Rows.Return.Index())
        {
            Close.Absolute(MathNet.Numerics.Distributions.StudentT.PDFLn(0, 0.04, k, r), student[row], 1e-10);
            Close.Absolute(MathNet.Numerics.Distributions.Gamma.PDFLn(k / 2, k / 2, 1 + r), gamma[row], 1e-10);
        }
    }

    [Theory]
    [InlineData("exp(u) / (exp(u) + exp(v))", "logistic(u - v)")]
    [InlineData("exp(u) / (1 + exp(u))", "logistic(u)")]
    [InlineData("share(exp(u), exp(v))", "logistic(u - v)")]
    [InlineData("(exp(u) / (exp(u) + exp(v) + 1))[t-1]", "exp(u - logsumexp(u, v, 0))[t-1]")]
    [InlineData("(2 * exp(u) - exp(v) * rate) / (exp(u) + exp(v))", "2 * logistic(u - v) - rate * logistic(v - u)")]
    [InlineData("3 * exp(u) / (3 * exp(u) + exp(v) / 2)", "logistic(u - v + log(6))")]
    [InlineData("(exp(u) - exp(-u)) / (exp(u) + exp(-u))", "tanh(u)")]
    [InlineData("exp(u) * (1 / (exp(u) + exp(v)))", "logistic(u - v)")]
    [InlineData("1 / (1 + exp(u)) * rate * exp(u)", "rate * logistic(u)")]
    [InlineData("exp(u) * (exp(u) + exp(v) + 1)^(-1)", "exp(u - logsumexp(u, v, 0))")]
    [InlineData("exp(v) * weight", "logistic(v - u)")]
    [InlineData("exp(rate) * (1 / (1 + exp(u)))", "exp(rate) * logistic(-u)")]
    [InlineData("exp(u) / exp(v)", "exp(u - v)")]
    [InlineData("log(exp(u) + exp(v))", "logsumexp(u, v)")]
    public void A_ratio_of_exponentials_does_not_overflow(string printed, string safe)
    {
        const string Lines = "series rate\nu = 30000 * r\nv = u + rate\nZ = exp(u) + exp(v)\nweight = 1 / Z\n"
            + "share(a, b) = a / (a + b)\nr ~ normal(0, 1)";
        var values = Texts.Compile($"{Lines}\nmoment {printed}\nmoment {safe}").Configured().CreateMoments(Rows, MomentSet.All).Values();

        Assert.All(values[1].Zip(values[0]), pair => Close.Absolute(pair.First, pair.Second, 1e-10));
    }

    private static double[] LogDensity(string text) => Texts.Compile(text).Configured().CreateLogDensity(Rows).Values()[0];
}
