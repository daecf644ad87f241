namespace Ham.Diagnostics.FitQuality;

/// <summary>Simulates a system on one time series, and judges each observed series as <see cref="Divergence"/> judges a log price.</summary>
/// <param name="theta">All the model's parameters, as that series sees them.</param>
/// <param name="isInLevels">Whether the left sides keep the data's units. If not, a positive series is judged in logs, where steady growth is no divergence.</param>
internal sealed class SystemPaths(ConfiguredModel model, Sample data, double[] theta, bool isInLevels)
{
    /// <summary>Changes are scaled so that the data's have this sd, which is about that of a market's returns.</summary>
    private const double Spread = 0.01;

    /// <exception cref="HamException">The model cannot be simulated.</exception>
    public bool Diverges(int periods, SeededRandom random)
    {
        var request = new SimulationRequest
        {
            Theta = theta,
            Options = model.Options,
            Periods = periods,
            Random = random,
            Data = ReplayedData.BackAndForth(data, periods),
        };
        try
        {
            var path = model.Parts.Simulator.Create(request).Series;
            return model.Parts.Observed.Any(name => Diverges(path[name], [.. data.Series[name].Where(double.IsFinite)]));
        }
        catch (ExplodedPathException)
        {
            return isInLevels;
        }
    }

    private bool Diverges(IReadOnlyList<double> path, double[] real)
    {
        var inLogs = !isInLevels && path.Concat(real).All(value => value > 0);
        double[] Changes(IEnumerable<double> values) => [.. values.Zip(values.Skip(1), (before, after) => inLogs ? Math.Log(after / before) : after - before)];
        var unit = real.Length > 2 ? Series.StandardDeviation(Changes(real)) / Spread : 0;
        return unit > 0 && Divergence.IsShownBy(new([.. Changes(path).Select(change => change / unit)], PathEnd.Complete), Spread);
    }
}
