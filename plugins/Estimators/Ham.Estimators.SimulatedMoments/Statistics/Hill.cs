using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    /// <summary>Sizes are scanned this many at a time: one for each bit of a mask.</summary>
    private const int Stretch = 64;

    public static double Of(ReturnSeries returns, double share)
    {
        var sizes = returns[Transform.Absolute];
        var k = Math.Max(1, (int)((share * returns.Count) + 1e-9));
        var (low, high) = Bracket(sizes, k, returns.Centred(Transform.Absolute).Mean);
        var near = returns.Scratch;
        Collect(sizes, low.Level, high.Level, near);
        near.Sort();

        // The largest k are those above the bracket, and the top ones within it.
        var within = k - high.Above;
        if (within >= near.Count)
        {
            return double.NaN;
        }

        var next = near[^(within + 1)];
        var sum = high.Above == 0 ? 0 : LogsAbove(sizes, high.Level) + (high.Above * Math.Log(high.Level / next));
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

    private static int CountAbove(ReadOnlySpan<double> sizes, double level)
    {
        var kernel = new CountKernel(sizes, level);
        Simd.Run(ref kernel);
        return kernel.Count;
    }

    /// <summary>Σ log(size / level) over the sizes above the level, by one logarithm for many factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LogsAbove(ReadOnlySpan<double> sizes, double level)
    {
        var inverse = 1 / level;
        var (product, logs, at) = (1.0, 0.0, 0);
        for (; at + Stretch <= sizes.Length; at += Stretch)
        {
            var products = Vector<double>.One;
            foreach (var vector in MemoryMarshal.Cast<double, Vector<double>>(sizes.Slice(at, Stretch)))
            {
                products *= Vector.MaxNative(vector * inverse, Vector<double>.One);
            }

            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                product *= products[lane];
            }

            (logs, product) = product > LargeProduct ? (logs + Math.Log(product), 1) : (logs, product);
        }

        foreach (var size in sizes[at..])
        {
            product *= Math.Max(size * inverse, 1);
        }

        return logs + Math.Log(product);
    }

    /// <summary>Lists the sizes above <paramref name="low"/> up to <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Collect(ReadOnlySpan<double> sizes, double low, double high, List<double> near)
    {
        near.Clear();
        var at = 0;
        for (; at + Stretch <= sizes.Length; at += Stretch)
        {
            for (var marks = MarksBetween(sizes.Slice(at, Stretch), low, high); marks != 0; marks &= marks - 1)
            {
                near.Add(sizes[at + BitOperations.TrailingZeroCount(marks)]);
            }
        }

        foreach (var size in sizes[at..])
        {
            if (size > low && size <= high)
            {
                near.Add(size);
            }
        }
    }

    /// <summary>A bit for each size of a stretch, set where it is above <paramref name="low"/> and up to <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MarksBetween(ReadOnlySpan<double> stretch, double low, double high)
    {
        var (lows, highs) = (Vector512.Create(low), Vector512.Create(high));
        var marks = 0UL;
        for (var at = 0; at < Stretch; at += Vector512<double>.Count)
        {
            var sizes = Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(stretch), (nuint)at);
            var isBetween = Vector512.GreaterThan(sizes, lows) & Vector512.LessThanOrEqual(sizes, highs);
            marks |= isBetween.ExtractMostSignificantBits() << at;
        }

        return marks;
    }

    private readonly record struct Cut(double Level, int Above);

    private ref struct CountKernel(ReadOnlySpan<double> sizes, double level) : IKernel
    {
        private readonly ReadOnlySpan<double> sizes = sizes;

        public int Count { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref var input = ref MemoryMarshal.GetReference(sizes);
            T levels = level, first = 0, second = 0;
            nint t = 0, end = sizes.Length;
            for (; t + (2 * T.Count) <= end; t += 2 * T.Count)
            {
                first += T.IfLess(levels, T.Load(ref input, t), 1, 0);
                second += T.IfLess(levels, T.Load(ref input, t + T.Count), 1, 0);
            }

            Count = (int)T.Sum(first + second);
            foreach (var size in sizes[(int)t..])
            {
                Count += size > level ? 1 : 0;
            }
        }
    }
}
