using System.Runtime.CompilerServices;

namespace Ham.Diagnostics.TimeSeries;

/// <summary>Paths of a process side by side: their state, and the matrices that a step needs.</summary>
internal sealed class Lanes
{
    /// <summary>The most numbers that one set of paths may take, which is 1 GB.</summary>
    private const long MostNumbers = 1 << 27;

    private SeriesMatrix next;

    public Lanes(IProcess process, int count)
    {
        var each = (2L * process.StateCount) + process.Laws.Count + process.SeriesNames.Count;
        if (each * count > MostNumbers)
        {
            throw new HamException($"Each path of this model takes {each} numbers, so there is room for {MostNumbers / each}. Lower 'paths'.");
        }

        (Process, Count, State, next) = (process, count, new(process.StateCount, count), new(process.StateCount, count));
        (Shocks, Values, LogDensity) = (new(process.Laws.Count, count), new(process.SeriesNames.Count, count), new(1, count));
    }

    public IProcess Process { get; }

    public int Count { get; }

    public SeriesMatrix State { get; private set; }

    public SeriesMatrix Shocks { get; }

    public SeriesMatrix Values { get; }

    public SeriesMatrix LogDensity { get; }

    /// <summary>Which of several things a lane gets, when the first <paramref name="paths"/> lanes share them evenly and in runs.</summary>
    public static int ShareOf(int lane, int paths, int things) => (int)((long)Math.Min(lane, paths - 1) * things / paths);

    public static void Copy(SeriesMatrix source, SeriesMatrix target)
    {
        for (var i = 0; i < source.Count; i++)
        {
            source[i].CopyTo(target[i]);
        }
    }

    /// <summary>Shares out some points among the first <paramref name="paths"/> lanes, one number in each series.</summary>
    public static void Spread(IReadOnlyList<double[]> points, int paths, SeriesMatrix target)
    {
        for (var lane = 0; lane < target.Length; lane++)
        {
            var point = points[ShareOf(lane, paths, points.Count)];
            for (var i = 0; i < point.Length; i++)
            {
                target[i][lane] = point[i];
            }
        }
    }

    public void SetParameters(IReadOnlyList<double[]> thetas, int paths)
    {
        var byLane = new SeriesMatrix(thetas[0].Length, Count);
        Spread(thetas, paths, byLane);
        Process.SetParameters(byLane);
    }

    public double[] StateOf(int lane) => [.. Enumerable.Range(0, State.Count).Select(k => State[k][lane])];

    public void DrawShocks(BulkRandom random)
    {
        for (var law = 0; law < Shocks.Count; law++)
        {
            random.Normal(Shocks[law]);
        }
    }

    public void Step(int row, SeriesMatrix shocks, Impulse impulse = default)
    {
        Process.Step(row, State, next, shocks, Values, impulse);
        (State, next) = (next, State);
    }

    public void Follow(int row)
    {
        Process.Follow(row, State, next, Shocks, Values, LogDensity);
        (State, next) = (next, State);
    }

    public void Weigh(int row)
    {
        Process.Weigh(row, State, next, Shocks, Values, LogDensity);
        (State, next) = (next, State);
    }

    /// <summary>Gives each lane the state of its parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inherit(ReadOnlySpan<int> parents)
    {
        for (var k = 0; k < State.Count; k++)
        {
            Span<double> from = State[k], to = next[k];
            for (var lane = 0; lane < to.Length; lane++)
            {
                to[lane] = from[parents[lane]];
            }
        }

        (State, next) = (next, State);
    }
}
