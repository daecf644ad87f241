namespace Ham.Abstractions;

/// <summary>Long paths, side by side, which are handed out one sample's length at a time.</summary>
public interface IPathSimulator
{
    /// <summary>The number of paths. It must not depend on the machine, since the results do on it.</summary>
    int Lanes { get; }

    /// <summary>
    /// Whether the paths follow a series of the data, so that only the first sample after <see cref="Start"/> stands for the data.
    /// False lets simulated moments cut several samples from each path, which saves their warm-ups.
    /// Null stands for whether the model declares that it needs a fundamental, a dividend or a series.
    /// </summary>
    bool? ReplaysData => null;

    /// <summary>Begins new paths, and runs them through the warm-up. Equal streams must give equal shocks, whatever the parameters.</summary>
    void Start(ReadOnlySpan<double> theta, int warmUp, SeededRandom random, CancellationToken cancellation);

    /// <summary>Writes each path's next log returns as one series. A path that has exploded gives NaN or huge values, and no exception.</summary>
    void Next(SeriesMatrix returns, CancellationToken cancellation);
}
