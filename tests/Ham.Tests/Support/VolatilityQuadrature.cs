namespace Ham.Tests;

/// <summary>The exact log likelihood of stochastic volatility, by a filter on a grid of the log variance.</summary>
internal static class VolatilityQuadrature
{
    private const int Points = 160;

    /// <summary>The grid reaches this many stationary standard deviations each way, or this many units if that is less.</summary>
    private const double Reach = 6;

    public static double LogLikelihood(IEnumerable<double> percentReturns, double mu, double beta, double phi, double sigma)
    {
        var stationarySd = sigma / Math.Sqrt(1 - (phi * phi));
        var step = 2 * Reach * Math.Min(stationarySd, 1.2) / (Points - 1);
        double[] grid = [.. Enumerable.Range(0, Points).Select(i => (i - ((Points - 1) / 2.0)) * step)];
        var into = Array.ConvertAll(grid, next => Array.ConvertAll(grid, last => step * Density(next, phi * last, sigma)));
        var mass = Array.ConvertAll(grid, h => step * Density(h, 0, stationarySd));
        var total = 0.0;
        foreach (var y in percentReturns)
        {
            double[] weighted = [.. grid.Select((h, i) => mass[i] * Density(y, mu, beta * Math.Exp(h / 2)))];
            var sum = weighted.Sum();
            total += Math.Log(sum);
            mass = Array.ConvertAll(into, row => Series.Dot(row, weighted) / sum);
        }

        return total;
    }

    private static double Density(double x, double mean, double sd) => Math.Exp(-0.5 * Math.Pow((x - mean) / sd, 2)) / (sd * Math.Sqrt(2 * Math.PI));
}
