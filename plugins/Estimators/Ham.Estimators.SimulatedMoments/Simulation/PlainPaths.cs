namespace Ham.Estimators.SimulatedMoments;

/// <summary>One long path at a time, from any model that can be simulated.</summary>
/// <param name="periods">The returns that are taken from each path.</param>
internal sealed class PlainPaths(PlainSimulator simulator, int periods) : IPathSimulator
{
    private IReadOnlyList<double>? price;
    private int next;

    public int Lanes => 1;

    public bool? ReplaysData => simulator.ReplaysData;

    /// <summary>The periods before the first return that is kept. A path's first price has no return.</summary>
    public static int Lead(int warmUp) => warmUp + 1;

    public void Start(ReadOnlySpan<double> theta, int warmUp, SeededRandom random, CancellationToken cancellation)
    {
        next = Lead(warmUp);
        price = simulator.Prices([.. theta], next + periods, random, cancellation);
    }

    public void Next(SeriesMatrix returns, CancellationToken cancellation)
    {
        var series = returns[0];
        for (var t = 0; t < series.Length; t++, next++)
        {
            series[t] = price is null ? double.NaN : price[next] - price[next - 1];
        }
    }
}
