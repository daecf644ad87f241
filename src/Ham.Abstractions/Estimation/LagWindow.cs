using System.Text.Json.Serialization;

namespace Ham.Abstractions;

/// <summary>The shape of the weights on autocovariances.</summary>
public enum LagKernel
{
    /// <summary>Weights that fall in a straight line.</summary>
    Bartlett,

    /// <summary>Parzen's piecewise cubic.</summary>
    Parzen,

    /// <summary>Andrews' quadratic-spectral kernel, which weights every lag.</summary>
    QuadraticSpectral,
}

/// <summary>How a long-run variance is estimated: lag j has the weight k(j / width).</summary>
/// <param name="Kernel">The shape k.</param>
/// <param name="Width">The bandwidth.</param>
public sealed record LagWindow(LagKernel Kernel, double Width)
{
    /// <summary>Whether each series has its mean removed first.</summary>
    public bool Centred { get; init; } = true;

    /// <summary>True for Γ0 + Σ w (Γj + Γj'); false for Γ0 + 2 Σ w Γj, the published convention.</summary>
    public bool Symmetric { get; init; } = true;

    /// <summary>The rows of each group of a panel, between which no lag is taken; null for one series.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<int>? Groups { get; init; }
}
