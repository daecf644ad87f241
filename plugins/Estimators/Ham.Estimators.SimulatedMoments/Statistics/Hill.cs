using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>
/// Hill's (1975) γ: the mean log of the k largest sizes over the next largest. Counting in vectors narrows down where
/// the k-th lies, so that only a few values near it are sorted.
/// </summary>
internal static class Hill
{
    /// <summary>Sorting this many costs about as much as one more count.</summary>
    private const int FewEnough = 40;

    /// <summary>Only many equal values keep the bracket from closing sooner.</summary>
    private const int MostCounts = 40;

    /// <summary>A product is moved into the sum of logs before it can overflow.</summary>
    private const double LargeProduct = 1e150;

    public static double Of(ReturnSeries returns, double share)
    {
        var sizes = returns[Transform.Absolute];
        var k = Math.Max(1, (int)((share * sizes.Length) + 1e-9));
        var (low, high) = Bracket(sizes, k, returns.Centred(Transform.Absolute).Mean);
        var near = returns.Scratch;
        var logsAbove = Split(sizes, low.Level, high.Level, near);
        near.Sort();

        // The largest k are those above the bracket, and the top ones within it.
        var within = k - high.Above;
        if (within >= near.Count)
        {
            return double.NaN;
        }

        var next = near[^(within + 1)];
        var sum = high.Above == 0 ? 0 : logsAbove + (high.Above * Math.Log(high.Level / next));
        for (var i = 1; i <= within; i++)
        {
            sum += Math.Log(near[^i] / next);
        }

        return sum / k;
    }

    /// <summary>Levels with more than k sizes above the first, and at most k above the second.</summary>
    private static (Cut Low, Cut High) Bracket(ReadOnlySpan<double> sizes, int k, double mean)
    {
        var (low, high) = (new Cut(0, sizes.Length), new Cut(double.PositiveInfinity, 0));
        var level = mean * Math.Log((double)sizes.Length / k);
        for (var counts = 0; counts < MostCounts && low.Above - high.Above > FewEnough && level > 0; counts++)
        {
            var cut = new Cut(level, CountAbove(sizes, level));
            (low, high) = cut.Above > k ? (cut, high) : (low, cut);

            // Aim a little past k on the side that is still far, as if the tail were exponential.
            var aim = Math.Max(0.5, k + ((low.Above - k > k - high.Above ? 1 : -1) * FewEnough / 4.0));
            var far = double.IsFinite(high.Level) ? high : new Cut(0, sizes.Length);
            var step = Math.Log(low.Above / aim) / Math.Log(low.Above / (far.Above + 0.5));
            level = low.Level + (double.IsFinite(high.Level) ? Math.Clamp(step, 0.02, 0.98) * (high.Level - low.Level) : Math.Clamp(-step, 0.01, 1) * low.Level);
        }

        return (low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountAbove(ReadOnlySpan<double> sizes, double level)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(sizes);
        var (counts, levels) = (Vector<long>.Zero, new Vector<double>(level));
        foreach (var vector in vectors)
        {
            counts -= Vector.GreaterThan(vector, levels);
        }

        var count = (int)Vector.Sum(counts);
        foreach (var size in sizes[(vectors.Length * Vector<double>.Count)..])
        {
            count += size > level ? 1 : 0;
        }

        return count;
    }

    /// <summary>Collects the sizes above <paramref name="low"/> up to <paramref name="high"/>, and gives Σ log(size / high) over those above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Split(ReadOnlySpan<double> sizes, double low, double high, List<double> near)
    {
        const int Stretch = 64;
        near.Clear();
        var (lows, highs, inverse) = (new Vector<double>(low), new Vector<double>(high), 1 / high);
        var (product, logs, at) = (1.0, 0.0, 0);
        for (; at + Stretch <= sizes.Length; at += Stretch)
        {
            var stretch = sizes.Slice(at, Stretch);
            var (products, isNear) = (Vector<double>.One, Vector<long>.Zero);
            foreach (var vector in MemoryMarshal.Cast<double, Vector<double>>(stretch))
            {
                products *= Vector.MaxNative(vector * inverse, Vector<double>.One);
                isNear |= Vector.AndNot(Vector.GreaterThan(vector, lows), Vector.GreaterThan(vector, highs));
            }

            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                product *= products[lane];
            }

            (logs, product) = product > LargeProduct ? (logs + Math.Log(product), 1) : (logs, product);
            if (isNear != Vector<long>.Zero)
            {
                Collect(stretch, low, high, near);
            }
        }

        Collect(sizes[at..], low, high, near);
        foreach (var size in sizes[at..])
        {
            product *= Math.Max(size * inverse, 1);
        }

        return logs + Math.Log(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Collect(ReadOnlySpan<double> sizes, double low, double high, List<double> near)
    {
        foreach (var size in sizes)
        {
            if ((size > low) & (size <= high))
            {
                near.Add(size);
            }
        }
    }

    private readonly record struct Cut(double Level, int Above);
}
