using Ham.Abstractions;
using Ham.Numerics;
using MathNet.Numerics.Statistics;

namespace Ham.Tests.Numerics;

public class ParameterSamplerTests
{
    [Fact]
    public void Draws_have_the_covariance_whatever_the_units_and_hold_a_parameter_without_one()
    {
        var estimate = new Estimate
        {
            Values = [1e-9, 7, 1e6],
            Covariance = [[1e-20, double.NaN, 0.6e-5], [double.NaN, double.NaN, double.NaN], [0.6e-5, double.NaN, 1e10]],
        };
        var sampler = new ParameterSampler([new("a"), new("b"), new("c")], estimate);
        var draws = sampler.Draw(20_000, new SeededRandom(1));

        Assert.Equal(["b"], sampler.Held);
        Assert.All(draws, draw => Assert.Equal(7, draw[1]));
        Assert.Equal(1, draws.Select(draw => draw[0]).StandardDeviation() / 1e-10, 0.02);
        Assert.Equal(0.6, Correlation.Pearson(draws.Select(draw => draw[0]), draws.Select(draw => draw[2])), 0.02);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void An_estimate_on_its_bounds_gives_the_half_normal_law(int count)
    {
        var indices = Enumerable.Range(0, count).ToList();
        var estimate = new Estimate
        {
            Values = new double[count],
            Covariance = [.. indices.Select(i => indices.ConvertAll(j => i == j ? 4.0 : 0))],
        };
        var sampler = new ParameterSampler(indices.ConvertAll(j => new Parameter($"p{j}", 0, 100)), estimate);
        var values = sampler.Draw(6000 / count, new SeededRandom(2)).SelectMany(draw => draw).ToList();

        Assert.True(values.Min() > 0);
        Assert.Equal(2 * Math.Sqrt(2 / Math.PI), values.Average(), 0.05);
    }

    [Fact]
    public void A_posterior_gives_its_own_draws_from_every_chain()
    {
        var estimate = new Estimate { Values = [2], Draws = new(DrawKind.Posterior, 2, [[1, 1, 3, 3]]) };
        var draws = new ParameterSampler([new("a")], estimate).Draw(2, new SeededRandom(3));

        Assert.Equal([1.0, 3], draws.Select(draw => draw[0]));
    }
}
