using System.Runtime.CompilerServices;

namespace Ham.Diagnostics.TimeSeries;

/// <summary>The law of one series in one period, over the paths. All is NaN where no path has a number.</summary>
internal readonly record struct Summary(double Mean, double Sd, double Lower, double Median, double Upper);

/// <summary>
/// Summarises paths with a band at <paramref name="level"/>. The quantiles are exact, by R's default definition: a histogram finds the
/// few values that must be sorted. It belongs to one thread.
/// </summary>
internal sealed class Summariser(int paths, double level)
{
    /// <summary>The histogram's reach on each side of the mean, in sds. Its outer bins take the rest.</summary>
    private const double Reach = 4;

    private const int ValuesInBin = 16;

    private readonly double[] kept = new double[paths], chosen = new double[paths];
    private readonly int[] binOf = new int[paths], counts = new int[1 + (paths / ValuesInBin)];
    private readonly bool[] isWanted = new bool[1 + (paths / ValuesInBin)];

    /// <summary>Over the first lanes, but for those that are lost or have no number.</summary>
    public Summary Of(ReadOnlySpan<double> lanes, ReadOnlySpan<bool> isLost = default)
    {
        var values = Keep(lanes[..paths], isLost);
        if (values.IsEmpty)
        {
            return new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);
        }

        var first = values[0];
        if (values.IndexOfAnyExcept(first) < 0)
        {
            return new(first, 0, first, first, first);
        }

        var mean = Series.Mean(values);
        var deviations = chosen.AsSpan(0, values.Length);
        Series.Affine(values, 1, -mean, deviations);
        var sd = Math.Sqrt(Series.Dot(deviations, deviations) / (values.Length - 1));
        Count(deviations, sd);

        Span<double> quantiles = [(1 - level) / 2, 0.5, (1 + level) / 2];
        Select(values, quantiles);
        return new(mean, sd, quantiles[0], quantiles[1], quantiles[2]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<double> Keep(ReadOnlySpan<double> lanes, ReadOnlySpan<bool> isLost)
    {
        if (!isLost.Contains(true) && double.IsFinite(Series.Mean(lanes)))
        {
            return lanes;
        }

        var count = 0;
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            if (double.IsFinite(lanes[lane]) && (isLost.IsEmpty || !isLost[lane]))
            {
                kept[count++] = lanes[lane];
            }
        }

        return kept.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(ReadOnlySpan<double> deviations, double sd)
    {
        var (bins, places) = (counts, binOf);
        Array.Clear(bins);
        var (middle, last) = (0.5 * bins.Length, bins.Length - 1.0);
        var scale = double.IsNormal(sd) ? middle / (Reach * sd) : 0;
        for (var i = 0; i < deviations.Length; i++)
        {
            var place = double.MinNative(double.MaxNative(middle + (scale * deviations[i]), 0), last);
            bins[places[i] = double.ConvertToIntegerNative<int>(place)]++;
        }
    }

    /// <summary>Replaces each share by its quantile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Select(ReadOnlySpan<double> values, Span<double> shares)
    {
        // The places of the two values around each quantile: among all values at first, and then among those chosen.
        Span<int> ranks = stackalloc int[2 * shares.Length];
        for (var k = 0; k < ranks.Length; k++)
        {
            ranks[k] = Math.Min(values.Length - 1, (int)(shares[k / 2] * (values.Length - 1)) + (k % 2));
        }

        Span<int> places = stackalloc int[ranks.Length];
        for (int bin = 0, below = 0, skipped = 0; bin < counts.Length; below += counts[bin++])
        {
            isWanted[bin] = false;
            for (var k = 0; k < ranks.Length; k++)
            {
                if (ranks[k] >= below && ranks[k] < below + counts[bin])
                {
                    (isWanted[bin], places[k]) = (true, ranks[k] - skipped);
                }
            }

            skipped += isWanted[bin] ? 0 : counts[bin];
        }

        var (count, wanted, bins) = (0, isWanted, binOf);
        for (var i = 0; i < values.Length; i++)
        {
            if (wanted[bins[i]])
            {
                chosen[count++] = values[i];
            }
        }

        chosen.AsSpan(0, count).Sort();
        for (var k = 0; k < shares.Length; k++)
        {
            var (low, high) = (chosen[places[2 * k]], chosen[places[(2 * k) + 1]]);
            shares[k] = low + (((shares[k] * (values.Length - 1)) - ranks[2 * k]) * (high - low));
        }
    }
}
