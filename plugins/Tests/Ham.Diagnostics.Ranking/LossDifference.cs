using MathNet.Numerics;

namespace Ham.Diagnostics.Ranking;

/// <summary>The test of equal mean loss: Vuong's (1989) on log densities, and Diebold and Mariano's (1995) on squared errors.</summary>
internal static class LossDifference
{
    /// <summary>Losses that differ by less than this share of their size differ by rounding, or by where two searches stopped.</summary>
    private const double Rounding = 1e-7;

    public static bool AreEqual(double[] first, double[] second) =>
        first.Zip(second, (a, b) => Math.Abs(a - b)).Sum() <= Rounding * first.Sum(Math.Abs);

    /// <summary>Σd / √(T v), with v the Bartlett long-run variance of the rows' differences. It is positive where the first loses less.</summary>
    public static double Statistic(double[] first, double[] second)
    {
        if (AreEqual(first, second))
        {
            return 0;
        }

        var rows = first.Length;
        var lags = Math.Min(rows - 1, (int)(4 * Math.Pow(rows / 100.0, 2.0 / 9)));
        var differences = new SeriesMatrix(1, rows);
        for (var t = 0; t < rows; t++)
        {
            differences[0][t] = second[t] - first[t];
        }

        var variance = new LongRunVariance(1, rows, new LagWindow(LagKernel.Bartlett, lags + 1));
        variance.Compute(differences);
        return variance.Means[0] / Math.Sqrt(variance.Matrix[0] / rows);
    }

    /// <summary>Two-sided, from the normal law.</summary>
    public static double PValue(double statistic) => SpecialFunctions.Erfc(Math.Abs(statistic) / Math.Sqrt(2));
}
