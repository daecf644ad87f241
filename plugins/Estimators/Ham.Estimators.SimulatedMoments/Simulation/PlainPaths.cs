namespace Ham.Estimators.SimulatedMoments;

/// <summary>One long path at a time, from any model that can be simulated.</summary>
/// <param name="periods">The periods that are taken from each path.</param>
internal sealed class PlainPaths(PlainSimulator simulator, int periods) : IPathSimulator
{
    private IReadOnlyList<double>[]? columns;
    private int next;

    public int Lanes => 1;

    public bool? ReplaysData => simulator.ReplaysData;

    /// <summary>The periods before the first return that is kept. A path's first price has no return.</summary>
    public static int Lead(int warmUp) => warmUp + 1;

    public void Start(ReadOnlySpan<double> theta, int warmUp, SeededRandom random, CancellationToken cancellation)
    {
        next = Lead(warmUp);
        columns = simulator.Columns([.. theta], next + periods, random, cancellation);
    }

    public void Next(SeriesMatrix returns, CancellationToken cancellation)
    {
        var isPrice = simulator.IsMarket;
        for (var index = 0; index < returns.Count; index++)
        {
            var series = returns[index];
            var column = columns?[index];
            for (var t = 0; t < series.Length; t++)
            {
                series[t] = column is null ? double.NaN : isPrice ? column[next + t] - column[next + t - 1] : column[next + t];
            }
        }

        next += returns.Length;
    }
}
