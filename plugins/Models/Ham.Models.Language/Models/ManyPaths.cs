using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>A model file's paths, side by side in vectors.</summary>
internal sealed unsafe class ManyPaths(CompiledModel model, Sample data) : IPathSimulator
{
    /// <summary>Two of the widest vectors: a period waits on the one before, and a second vector fills that wait.</summary>
    private const int Paths = 16;

    private readonly PathRunner runner = model.Paths(Paths, data.MovingAverage, data);
    private ShockSource shocks = (_, _) => { };

    public int Lanes => Paths;

    public void Start(ReadOnlySpan<double> theta, int warmUp, SeededRandom random, CancellationToken cancellation)
    {
        shocks = PathRunner.ShocksFrom(random);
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
            runner.Advance(period, count, shocks);
            Separate(runner[model.Equations.Data.Return], returns, period, count);
        }
    }

    /// <summary>From the lanes of each period together to the periods of each lane together, four lanes at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Separate(ReadOnlySpan<double> block, SeriesMatrix returns, int first, int count)
    {
        for (var lane = 0; lane < Paths; lane += 4)
        {
            fixed (double* start = block, a = returns[lane][first..], b = returns[lane + 1][first..], c = returns[lane + 2][first..], d = returns[lane + 3][first..])
            {
                var period = start + lane;
                for (var t = 0; t < count; t++, period += Paths)
                {
                    (a[t], b[t], c[t], d[t]) = (period[0], period[1], period[2], period[3]);
                }
            }
        }
    }
}
