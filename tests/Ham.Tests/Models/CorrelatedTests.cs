using Ham.Models.ShiZheng;

namespace Ham.Tests;

public class CorrelatedTests
{
    private const string Point = "sigma_mu: 0.03, eta: 0.3, tau: 0.4, alpha: 1.5";

    [Theory]
    [InlineData("stated", 0.5)]
    [InlineData("published", 2)]
    public void At_zero_correlation_it_equals_the_independent_model(string conventions, double dispersion)
    {
        var (at, sample) = ($"{Point}, dispersion: {dispersion}", $"{{conventions: {conventions}}}");
        var correlated = Studies.Fit($"{{name: dispersed, correlated: true, at: {{{at}, rho: 0}}}}", "xmm", sample);
        var independent = Studies.Fit($"{{name: dispersed, at: {{{at}}}}}", "xmm", sample);

        Close.Relative(independent.Test!.Statistic, correlated.Test!.Statistic, 1e-7);
        Assert.All(independent.Series!.Return.Zip(correlated.Series!.Return), pair => Close.Absolute(pair.First, pair.Second, 1e-8));
    }

    [Theory]
    [InlineData(0.5, 0.6)]
    [InlineData(1.5, -0.6)]
    [InlineData(0.5, -0.99)]
    [Slow]
    public void It_equals_a_crowd_of_agents(double dispersion, double rho) =>
        new Crowd($"{{name: dispersed, correlated: true, at: {{{Point}, dispersion: {dispersion}, rho: {rho}}}}}")
            .AssertMatchesModel(random => random.NextNormal());

    // In some rows the mean rests on rare agents with a huge eta, of whom a small crowd has too few.
    [Fact]
    [Slow]
    public void It_equals_a_large_crowd_where_rare_agents_carry_the_demand() =>
        new Crowd($"{{name: dispersed, correlated: true, at: {{{Point}, dispersion: 1.5, rho: -0.99}}}}", agents: 2_000_000)
            .AssertMatchesModel(random => random.NextNormal());

    [Fact]
    public void The_quadrature_equals_a_fine_sum_even_where_the_switch_is_sharp()
    {
        const double Step = 1 / 1024.0;
        var (random, crowd, normal) = (new SeededRandom(6), new CorrelatedCrowd(), Signal.Gaussian);
        for (var trial = 0; trial < 150; trial++)
        {
            var (s, rho) = (3 * random.NextUniform(), 0.99 * Math.Cos(Math.PI * random.NextUniform()));
            var size = Math.Pow(30, random.NextUniform());
            var (delta, zeta, w) = (size * random.NextNormal(), size * Math.Abs(random.NextNormal()), Math.Sqrt(1 - (rho * rho)));
            double chartists = 0, fundamentalist = 0;
            for (var u = -9.0; u < 12; u += Step)
            {
                var intensity = Math.Exp((s * u) - (s * s / 2));
                var (centre, reach) = ((delta - (rho * u)) / w, zeta / Math.Sqrt(intensity) / w);
                var m = normal.Distribution(centre + reach) - normal.Distribution(centre - reach);
                var bracket = normal.PartialMean(centre + reach) - normal.PartialMean(centre - reach) - ((1 - m) * centre);
                chartists += Step * normal.PartialMean(u) * m;
                fundamentalist += Step * normal.PartialMean(u) * intensity * w * bracket;
            }

            var result = crowd.Average(delta, zeta, 1, 0, new Theta(0, 0, 0, 0, Dispersion: s, Rho: rho));

            Close.Absolute(chartists, result.Chartists, 1e-8);
            Close.Absolute(fundamentalist, result.Fundamentalist, 1e-8 * size);
        }
    }

    [Fact]
    public void The_simulator_and_the_model_agree()
    {
        const string Entry = $"{{name: dispersed, correlated: true, noise: true, at: {{{Studies.NoisyDesign}, dispersion: 1, rho: 0.8}}}}";
        var entry = Studies.Model(Entry);
        var sample = new SampleBuilder(Studies.Simulate(Entry, 3012), new(Conventions.Stated, Detrend: false)).Build(12, 3011);

        var fitted = FittedSeries.Of(entry.Model, sample, entry.At!).Return;

        Close.Relative(0.01, Math.Sqrt(sample.Return.Zip(fitted, (real, model) => Math.Pow(real - model, 2)).Average()), 0.04);
    }
}
