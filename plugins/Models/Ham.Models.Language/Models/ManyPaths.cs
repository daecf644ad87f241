using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Ham.Models.Language;

/// <summary>A model file's paths, side by side in vectors.</summary>
/// <param name="series">The kept variables that are handed out.</param>
internal sealed unsafe class ManyPaths(PathRunner runner, IReadOnlyList<Variable> series) : IPathSimulator
{
    /// <summary>Two of the widest vectors: a period waits on the one before, and a second vector fills that wait.</summary>
    public const int Paths = 16;

    private ShockSource shocks = (_, _) => { };

    /// <summary>The periods since the warm-up.</summary>
    private int elapsed;

    public int Lanes => runner.Lanes;

    public bool? ReplaysData => runner.ReplaysData;

    /// <summary>The paths of a market's return, or of a system's observed series.</summary>
    public static ManyPaths OfObserved(CompiledModel model, Sample data) =>
        new(model.Paths(Paths, data.MovingAverage, data), model.Equations.IsSystem ? model.Equations.Data.Observed : [model.Equations.Data.Return]);

    public void Start(ReadOnlySpan<double> theta, int warmUp, SeededRandom random, CancellationToken cancellation)
    {
        shocks = PathRunner.ShocksFrom(random);
        (elapsed, runner.TurnsAtEnds) = (0, true);
        runner.Start(theta, shocks);
        for (var period = -warmUp; period < 0; period += runner.BlockPeriods)
        {
            cancellation.ThrowIfCancellationRequested();
            runner.Advance(period, Math.Min(runner.BlockPeriods, -period), shocks);
        }
    }

    public void Next(SeriesMatrix returns, CancellationToken cancellation)
    {
        for (var period = 0; period < returns.Length; period += runner.BlockPeriods)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(runner.BlockPeriods, returns.Length - period);
            runner.Advance(elapsed, count, shocks);
            elapsed += count;
            for (var index = 0; index < series.Count; index++)
            {
                if (Lanes == 1)
                {
                    runner[series[index]].CopyTo(returns[index][period..]);
                    continue;
                }

                Separate(runner[series[index]], returns, index * Paths, period, count);
            }
        }
    }

    /// <summary>From the lanes of each period together to the periods of each lane together, four lanes at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Separate(ReadOnlySpan<double> block, SeriesMatrix returns, int firstSeries, int first, int count)
    {
        for (var lane = 0; lane < Paths; lane += 4)
        {
            var k = firstSeries + lane;
            fixed (double* start = block, a = returns[k][first..], b = returns[k + 1][first..], c = returns[k + 2][first..], d = returns[k + 3][first..])
            {
                var period = start + lane;
                var t = 0;
                for (; Avx.IsSupported && t + 4 <= count; t += 4, period += 4 * Paths)
                {
                    Transpose(period, a + t, b + t, c + t, d + t);
                }

                for (; t < count; t++, period += Paths)
                {
                    (a[t], b[t], c[t], d[t]) = (period[0], period[1], period[2], period[3]);
                }
            }
        }
    }

    /// <summary>Writes four periods of four lanes, which start at <paramref name="corner"/>, to each lane's own series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(double* corner, double* a, double* b, double* c, double* d)
    {
        const byte LowerHalves = 0x20, UpperHalves = 0x31;
        var (first, second) = (Avx.LoadVector256(corner), Avx.LoadVector256(corner + Paths));
        var (third, fourth) = (Avx.LoadVector256(corner + (2 * Paths)), Avx.LoadVector256(corner + (3 * Paths)));
        var (earlyAC, earlyBD) = (Avx.UnpackLow(first, second), Avx.UnpackHigh(first, second));
        var (lateAC, lateBD) = (Avx.UnpackLow(third, fourth), Avx.UnpackHigh(third, fourth));
        Avx.Store(a, Avx.Permute2x128(earlyAC, lateAC, LowerHalves));
        Avx.Store(b, Avx.Permute2x128(earlyBD, lateBD, LowerHalves));
        Avx.Store(c, Avx.Permute2x128(earlyAC, lateAC, UpperHalves));
        Avx.Store(d, Avx.Permute2x128(earlyBD, lateBD, UpperHalves));
    }
}
