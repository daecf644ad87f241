using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The test that a series of differences in loss has a mean of zero (Diebold and Mariano 1995, Vuong 1989).</summary>
public static class MeanTest
{
    /// <summary>Σd / √(T v), with v the Bartlett long-run variance on that many lags, none of which spans two groups.</summary>
    /// <param name="differences">The groups' rows, end to end.</param>
    /// <param name="lags">The last lag with a weight.</param>
    /// <param name="groupLengths">Each group's rows; null for one series.</param>
    public static double Statistic(ReadOnlySpan<double> differences, int lags, IReadOnlyList<int>? groupLengths = null)
    {
        groupLengths ??= [differences.Length];
        var (rows, mean) = (differences.Length, Series.Mean(differences));

        // Zeros between the groups keep them out of each other's reach.
        var spaced = new SeriesMatrix(1, rows + (lags * (groupLengths.Count - 1)));
        var start = 0;
        foreach (var (group, length) in groupLengths.Index())
        {
            Series.Affine(differences.Slice(start, length), 1, -mean, spaced[0].Slice(start + (group * lags), length));
            start += length;
        }

        var variance = new LongRunVariance(1, spaced.Length, new LagWindow(LagKernel.Bartlett, lags + 1));
        variance.Compute(spaced);
        return rows * mean / Math.Sqrt(spaced.Length * variance.Matrix[0]);
    }
}
