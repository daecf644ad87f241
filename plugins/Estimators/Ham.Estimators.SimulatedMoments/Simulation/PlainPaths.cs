namespace Ham.Estimators.SimulatedMoments;

/// <summary>One long path at a time, from any model that can be simulated.</summary>
internal sealed class PlainPaths(ConfiguredModel model, Sample data, int samples) : IPathSimulator
{
    private IReadOnlyList<double>? price;
    private int next;

    public int Lanes => 1;

    public void Start(ReadOnlySpan<double> theta, int warmUp, SeededRandom random, CancellationToken cancellation)
    {
        next = warmUp + 1;
        try
        {
            price = ((ISimulatedModel)model.Model).Simulate(new SimulationRequest
            {
                Theta = [.. theta],
                Options = model.Options,
                Periods = next + (samples * data.Length),
                Random = random,
                MovingAverage = data.MovingAverage,
                Conventions = data.Conventions,
                Data = data,
                Cancellation = cancellation,
            }).Price;
        }
        catch (HamException)
        {
            // That is how a simulator says that its path exploded.
            price = null;
        }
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
