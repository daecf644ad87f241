using Ham.Models.ShiZheng;

namespace Ham.Tests;

public class DispersedTests
{
    private const string Point = "sigma_mu: 0.03, eta: 0.3, tau: 0.4, alpha: 1.5";

    [Theory]
    [InlineData("stated")]
    [InlineData("published")]
    public void At_zero_dispersion_it_equals_full(string conventions)
    {
        var dispersed = Studies.Fit($"{{name: dispersed, at: {{{Point}, dispersion: 0}}}}", "xmm", $"{{conventions: {conventions}}}");
        var full = Studies.Fit($"{{name: full, at: {{{Point}}}}}", "xmm", $"{{conventions: {conventions}}}");

        Close.Relative(full.Test!.Statistic, dispersed.Test!.Statistic, 1e-9);
        Assert.All(full.Series!.Return.Zip(dispersed.Series!.Return), pair => Close.Absolute(pair.First, pair.Second, 1e-12));
        Assert.Equal(["dispersion"], dispersed.Warnings.Single(warning => warning.Code == WarningCodes.SingularVariance).Parameters);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void It_equals_a_crowd_of_agents(double dispersion) =>
        new Crowd($"{{name: dispersed, at: {{{Point}, dispersion: {dispersion}}}}}").AssertMatchesModel(random => random.NextNormal());

    [Fact]
    public void The_quadrature_equals_a_fine_sum_over_plain_agents_even_where_the_switch_is_sharp()
    {
        var (random, crowd) = (new SeededRandom(6), new DispersedCrowd());
        for (var trial = 0; trial < 150; trial++)
        {
            var theta = new Theta(0.001 * Math.Pow(100, random.NextUniform()), 0.3, 0.05 + random.NextUniform(), 1.5, Dispersion: 3 * Math.Pow(random.NextUniform(), 2));
            var now = new MarketState(0.08 * random.NextNormal(), 0.1 * random.NextNormal(), 0, 0.01);
            var (delta, zeta) = PlainModel.Thresholds(theta, now, Convention.Stated);
            double expected = 0, chartists = 0, s = theta.Dispersion;
            for (var u = -9.0; u < 12; u += 1 / 512.0)
            {
                var (demand, m) = PlainModel.Demand(theta with { Eta = theta.Eta * Math.Exp((s * u) - (s * s / 2)) }, now, Convention.Stated, Signal.Gaussian);
                (expected, chartists) = (expected + (demand * Signal.Gaussian.PartialMean(u) / 512), chartists + (m * Signal.Gaussian.PartialMean(u) / 512));
            }

            var result = crowd.Average(delta, zeta, Scales.Of(theta, Convention.Stated).Demand, theta.Tau * now.Trend, theta);

            Close.Absolute(chartists, result.Chartists, 1e-7);
            Close.Absolute(expected, result.Fundamentalist + (result.Chartists * theta.Tau * now.Trend), 1e-8);
        }
    }

    [Fact]
    public void With_a_varying_tau_the_simulator_and_the_model_agree()
    {
        const string Entry = "{name: dispersed, varying-tau: true, noise: true, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.08, alpha: 1.5, dispersion: 0.5, sigma_e: 0.01}}";
        var (entry, sample) = (Studies.Model(Entry), new SampleBuilder(Studies.Simulate(Entry, 3012), new(Conventions.Stated, Detrend: false)).Build(12, 3011));

        double[] errors = [.. sample.Return.Zip(FittedSeries.Of(entry.Model, sample, entry.At!).Return, (real, model) => real - model)];

        Close.Relative(0.01, Series.StandardDeviation(errors), 0.04);
    }
}
