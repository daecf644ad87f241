namespace Ham.Tests;

public sealed class BulkRandomTests
{
    private const int Draws = 400_003;

    [Fact]
    public void Normal_draws_are_normal_and_independent()
    {
        var draws = new double[Draws];
        new BulkRandom(new SeededRandom(1)).Normal(draws);
        double[] squares = [.. draws.Select(draw => draw * draw)];

        // Lags of 8 and 16 are those between the two draws of a pair, and within one stream.
        foreach (var lag in (int[])[1, 8, 16])
        {
            Assert.InRange(Math.Abs(Descriptive.Correlation(draws.AsSpan(lag), draws.AsSpan(..^lag))), 0, 4 / Math.Sqrt(Draws));
            Assert.InRange(Math.Abs(Descriptive.Correlation(squares.AsSpan(lag), squares.AsSpan(..^lag))), 0, 4 / Math.Sqrt(Draws));
        }

        Array.Sort(draws);
        var distance = draws.Select((draw, i) => Math.Abs(MathNet.Numerics.Distributions.Normal.CDF(0, 1, draw) - ((i + 0.5) / Draws))).Max();
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Draws));
    }

    [Fact]
    public void A_normal_pair_is_the_Box_Muller_transform_of_the_uniform_one()
    {
        var (uniform, normal) = (new double[BulkRandom.Group], new double[BulkRandom.Group]);
        new BulkRandom(new SeededRandom(5)).Uniform(uniform);
        new BulkRandom(new SeededRandom(5)).Normal(normal);

        for (var i = 0; i < 8; i++)
        {
            var (radius, angle) = (Math.Sqrt(-2 * Math.Log(uniform[i])), 2 * Math.PI * (uniform[i + 8] - 0.5));
            Assert.Equal(radius * Math.Cos(angle), normal[i], 1e-9);
            Assert.Equal(radius * Math.Sin(angle), normal[i + 8], 1e-9);
        }
    }
}
