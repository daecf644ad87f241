namespace Ham.Abstractions;

/// <summary>Which skeleton to make.</summary>
public sealed record SkeletonRequest
{
    /// <summary>All the model's parameters.</summary>
    public required IReadOnlyList<double> Theta { get; init; }

    /// <summary>The model's options.</summary>
    public required OptionValues Options { get; init; }

    /// <summary>The length of the moving average in the trend signal.</summary>
    public int MovingAverage { get; init; } = 12;

    /// <summary>The conventions in force.</summary>
    public Conventions Conventions { get; init; } = Conventions.Stated;

    /// <summary>The data from which the model takes its means and the level of any series; null for none.</summary>
    public Sample? Data { get; init; }
}

/// <summary>A map from one period's state to the next. Its first number is the log price less the log fundamental, or a system's first series.</summary>
public interface ISkeleton
{
    /// <summary>The state to start from. It may be a steady state, and may have parts that are never used.</summary>
    IReadOnlyList<double> Start { get; }

    /// <summary>A name for each part of the state; empty for none.</summary>
    IReadOnlyList<string> Names => [];

    /// <summary>What a reader should know of how the noise was taken out.</summary>
    IReadOnlyList<string> Notes => [];

    /// <summary>Writes the whole of the next state, which must depend on <paramref name="state"/> alone.</summary>
    void Advance(ReadOnlySpan<double> state, Span<double> after);

    /// <summary>Adds a shock to the latest log price. A state that holds the latest return must add it there too.</summary>
    void Shock(Span<double> state, double size) => state[0] += size;
}
