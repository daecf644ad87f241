using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The sums of every window of W rows that overlaps a series, as differences of its running sum, at a cost that does not
/// grow with W. The running sum is of the series less a rough mean, so that it stays small and the differences keep their digits.
/// </summary>
internal sealed class MovingSums
{
    private readonly int width;
    private readonly bool centred;
    private readonly SeriesMatrix running;
    private readonly SeriesMatrix rowsInWindow;

    public MovingSums(int length, int width, bool centred)
    {
        (this.width, this.centred) = (width, centred);
        (running, rowsInWindow) = (new(1, length + width - 1, width), new(1, length + width - 1));
        for (var t = 0; t < rowsInWindow.Length; t++)
        {
            rowsInWindow[0][t] = Math.Min(t, length - 1) - Math.Max(0, t - width + 1) + 1;
        }
    }

    /// <summary>Writes each series' mean, and its windows' sums: about the mean, if centred.</summary>
    public void Compute(SeriesMatrix input, double[] means, SeriesMatrix output) => Simd.Run(new Kernel(this, input, means, output));

    private readonly struct Kernel(MovingSums owner, SeriesMatrix input, double[] means, SeriesMatrix output) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double sums = ref owner.running.Start(0), counts = ref owner.rowsInWindow.Start(0);
            nint length = input.Length, rows = input.PaddedLength, end = owner.running.PaddedLength, lag = owner.width;
            for (var i = 0; i < means.Length; i++)
            {
                ref double source = ref input.Start(i), target = ref output.Start(i);
                var rough = Median(source, Unsafe.Add(ref source, length / 2), Unsafe.Add(ref source, length - 1));
                for (var pad = length; pad < rows; pad++)
                {
                    Unsafe.Add(ref source, pad) = rough;
                }

                T origin = rough, carried = 0;
                nint t = 0;
                for (; t < rows; t += T.Count)
                {
                    // Multiplying by one moves two of the six additions to the multipliers, which would otherwise idle.
                    var within = T.RunningSum(T.MultiplyAdd(-1, origin, T.Load(ref source, t)));
                    T.Store(T.MultiplyAdd(1, carried, within), ref sums, t);
                    carried += T.Last(within);
                }

                for (; t < end; t += T.Count)
                {
                    T.Store(carried, ref sums, t);
                }

                var correction = Unsafe.Add(ref sums, end - 1) / length;
                means[i] = rough + correction;
                T perRow = owner.centred ? -correction : rough;
                for (t = 0; t < end; t += T.Count)
                {
                    T.Store(T.MultiplyAdd(perRow, T.Load(ref counts, t), T.Load(ref sums, t) - T.Load(ref sums, t - lag)), ref target, t);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Median(double a, double b, double c) => double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
    }
}
