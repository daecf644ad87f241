using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The sums of every window of W rows that overlaps a series, in about 2√W additions a row: first sums of
/// √W rows, then sums of those. A running sum would take two, but does not vectorise and drifts.
/// </summary>
internal sealed class MovingSums
{
    private readonly SeriesMatrix shortSums;
    private readonly int shortWidth;
    private readonly int width;

    public MovingSums(int length, int width)
    {
        this.width = width;
        shortWidth = Enumerable.Range(1, width).MinBy(size => size + (width / size) + (width % size));
        shortSums = new SeriesMatrix(1, length + width - 1, width);
    }

    /// <summary>The zeros that the input needs on each side.</summary>
    public int Margin => width + SeriesMatrix.Alignment;

    public void Compute(ref double input, ref double output)
    {
        var (blocks, rest) = Math.DivRem(width, shortWidth);
        var length = shortSums.PaddedLength;
        Simd.Run(new Kernel(ref input, shortWidth, 1, ref input, 0, ref shortSums.Start(0), length));
        Simd.Run(new Kernel(ref shortSums.Start(0), blocks, shortWidth, ref Unsafe.Subtract(ref input, width - rest), rest, ref output, length));
    }

    /// <summary>output[t] = Σ spaced[t - k · gap] for k below terms, plus Σ adjacent[t - k] for k below rest.</summary>
    private readonly ref struct Kernel(ref double spaced, int terms, int gap, ref double adjacent, int rest, ref double output, int length) : IKernel
    {
        private readonly ref double spaced = ref spaced;
        private readonly ref double adjacent = ref adjacent;
        private readonly ref double output = ref output;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double first = ref spaced, second = ref adjacent, target = ref output;
            nint step = gap, reach = terms * gap, others = rest;
            for (nint t = 0, end = length; t < end; t += T.Count)
            {
                var sum = T.Load(ref first, t);
                for (var lag = step; lag < reach; lag += step)
                {
                    sum += T.Load(ref first, t - lag);
                }

                for (nint lag = 0; lag < others; lag++)
                {
                    sum += T.Load(ref second, t - lag);
                }

                T.Store(sum, ref target, t);
            }
        }
    }
}
