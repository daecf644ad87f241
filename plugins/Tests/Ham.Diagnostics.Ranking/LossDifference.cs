using MathNet.Numerics;

namespace Ham.Diagnostics.Ranking;

/// <summary>The test of equal mean loss: Vuong's (1989) on log densities, and Diebold and Mariano's (1995) on squared errors.</summary>
internal static class LossDifference
{
    /// <summary>Losses that differ by less than this share of their size differ by rounding, or by where two searches stopped.</summary>
    private const double Rounding = 1e-7;

    public static bool AreEqual(double[] first, double[] second) =>
        first.Zip(second, (a, b) => Math.Abs(a - b)).Sum() <= Rounding * first.Sum(Math.Abs);

    /// <summary>It is positive where the first loses less. The lags are Newey and West's for a group of the mean length.</summary>
    public static double Statistic(double[] first, double[] second, IReadOnlyList<int>? groupLengths = null)
    {
        var periods = first.Length / (groupLengths?.Count ?? 1);
        var lags = Math.Min(periods - 1, (int)(4 * Math.Pow(periods / 100.0, 2.0 / 9)));
        return AreEqual(first, second) ? 0 : MeanTest.Statistic([.. second.Zip(first, (b, a) => b - a)], lags, groupLengths);
    }

    /// <summary>Two-sided, from the normal law.</summary>
    public static double PValue(double statistic) => SpecialFunctions.Erfc(Math.Abs(statistic) / Math.Sqrt(2));
}
