using MathNet.Numerics.Statistics;

namespace Ham.Numerics;

/// <summary>What is reported of a number's draws from a posterior or a bootstrap.</summary>
/// <param name="Mean">Their mean.</param>
/// <param name="Sd">Their standard deviation.</param>
/// <param name="Lower">The lower end of their central interval.</param>
/// <param name="Upper">Its upper end.</param>
public readonly record struct DrawSummary(double Mean, double Sd, double Lower, double Upper)
{
    /// <summary>With 199 draws, the ends at a level of 0.9 are the 10th and the 190th (Davison and Hinkley 1997). All is NaN for fewer than two.</summary>
    public static DrawSummary Of(IEnumerable<double> draws, double level = 0.95)
    {
        double[] sorted = [.. draws];
        Array.Sort(sorted);
        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R6);
        return sorted.Length < 2
            ? new(double.NaN, double.NaN, double.NaN, double.NaN)
            : new(ArrayStatistics.Mean(sorted), ArrayStatistics.StandardDeviation(sorted), Quantile((1 - level) / 2), Quantile((1 + level) / 2));
    }
}
