namespace Ham.Abstractions;

/// <summary>What to simulate.</summary>
public sealed record SimulationRequest
{
    /// <summary>The model's parameters.</summary>
    public required IReadOnlyList<double> Theta { get; init; }

    /// <summary>The model's options.</summary>
    public required OptionValues Options { get; init; }

    /// <summary>The length of the path.</summary>
    public required int Periods { get; init; }

    /// <summary>The only source of randomness to use.</summary>
    public required SeededRandom Random { get; init; }

    /// <summary>The length of the moving average in the trend signal.</summary>
    public int MovingAverage { get; init; } = 12;

    /// <summary>The conventions in force.</summary>
    public Conventions Conventions { get; init; } = Conventions.Stated;

    /// <summary>
    /// The data from which the model takes what it cannot simulate; null for none. Period t replays its row t.
    /// It may have been lengthened to the path, so take a mean from its <see cref="Sample.Calibration"/>.
    /// </summary>
    public Sample? Data { get; init; }

    /// <summary>Whether the caller reads the returns alone, so that a price that drifts far from its fundamental is no reason to stop.</summary>
    public bool AllowsDrift { get; init; }

    /// <summary>Signals that the simulation should stop.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>A simulated path.</summary>
/// <param name="Price">The log price in each period.</param>
/// <param name="Fundamental">The log fundamental in each period.</param>
public sealed record SimulatedMarket(IReadOnlyList<double> Price, IReadOnlyList<double> Fundamental)
{
    /// <summary>The trend that was removed from the data's log price, where the model puts it back; otherwise empty.</summary>
    public IReadOnlyList<double> RemovedTrend { get; init; } = [];

    /// <summary>The dividend in each period, in levels; empty for a model that has none.</summary>
    public IReadOnlyList<double> Dividend { get; init; } = [];

    /// <summary>The model's further series, by name.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Series { get; init; } = new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>Stops a simulation whose log price has left its log fundamental for good.</summary>
    /// <exception cref="ExplodedPathException">The path has exploded.</exception>
    /// <exception cref="HamException">The price is NaN.</exception>
    public static void ThrowIfExploded(double price, double fundamental, string advice)
    {
        if (double.IsNaN(price))
        {
            throw new HamException("The model's return is NaN in the simulation. Guard its equation against, for one, the root or the log of a negative number.");
        }

        if (!(Math.Abs(price - fundamental) < 20))
        {
            throw new ExplodedPathException($"The simulated market exploded: the log price moved more than 20 from its fundamental. {advice}", price);
        }
    }
}

/// <summary>A simulator stopped because its price passed a limit. A long trend can do that too, without exploding.</summary>
/// <param name="message">What happened, and what to change.</param>
/// <param name="price">The log price that passed the limit.</param>
public sealed class ExplodedPathException(string message, double price) : HamException(message)
{
    /// <summary>The log price that passed the limit.</summary>
    public double Price { get; } = price;
}
