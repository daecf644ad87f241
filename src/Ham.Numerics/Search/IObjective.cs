namespace Ham.Numerics;

/// <summary>A function to minimise. It may keep buffers, so it belongs to one thread.</summary>
public interface IObjective
{
    /// <summary>The value at a point; infinity where there is none.</summary>
    double Value(ReadOnlySpan<double> theta);

    /// <summary>Writes the gradient. It is called only straight after a finite <see cref="Value"/> at the same point.</summary>
    void Gradient(ReadOnlySpan<double> theta, Span<double> gradient);
}
