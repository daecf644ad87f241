namespace Ham.Abstractions;

/// <summary>
/// The log density of a sample's data given the parameters and every hidden variable's shocks, which are independent and standard
/// normal. It is continuous in the shocks, so that a sampler with gradients can draw them with the parameters. It belongs to one thread.
/// </summary>
public interface IShockDensity
{
    /// <summary>The number of shocks in the whole sample.</summary>
    int ShockCount { get; }

    /// <summary>The log density, without the shocks' own, and its derivatives. It should allocate nothing.</summary>
    double Evaluate(ReadOnlySpan<double> theta, ReadOnlySpan<double> shocks, Span<double> byTheta, Span<double> byShock);
}
