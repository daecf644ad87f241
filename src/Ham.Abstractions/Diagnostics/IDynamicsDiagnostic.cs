namespace Ham.Abstractions;

/// <summary>A diagnostic that can study a model's skeleton with no fit. <c>ham dynamics</c> runs it.</summary>
public interface IDynamicsDiagnostic : IDiagnostic
{
    /// <summary>Studies the skeleton.</summary>
    /// <exception cref="HamException">The model has no skeleton, or the request does not suit it.</exception>
    ModelDynamics Analyse(DynamicsRequest request, WorkContext context);
}

/// <summary>A model and the point at which to study it.</summary>
/// <param name="Model">The model, with its bounds.</param>
/// <param name="Point">Its parameters and settings.</param>
public sealed record DynamicsRequest(ConfiguredModel Model, SkeletonRequest Point)
{
    /// <summary>The parameter of the bifurcation diagram; null to have one chosen.</summary>
    public string? Vary { get; init; }

    /// <summary>Where the diagram starts; null for the parameter's lower bound.</summary>
    public double? Lower { get; init; }

    /// <summary>Where the diagram ends; null for the parameter's upper bound.</summary>
    public double? Upper { get; init; }
}

/// <summary>What a skeleton does.</summary>
public sealed record ModelDynamics
{
    /// <summary>point, cycle, quasi-periodic, chaos or explosive; null where that is undecided.</summary>
    public required string? Attractor { get; init; }

    /// <summary>The length of a cycle, and 1 for a point; otherwise null.</summary>
    public required int? Period { get; init; }

    /// <summary>The largest Lyapunov exponent, per period. Null if the path explodes, or if every disturbance vanishes in finite time.</summary>
    public required double? Lyapunov { get; init; }

    /// <summary>What steady states' values measure: mispricing or a system's first series, or its change where it has no level of its own.</summary>
    public required string Variable { get; init; }

    /// <summary>The steady states that were found, from the lowest.</summary>
    public required IReadOnlyList<SteadyState> SteadyStates { get; init; }

    /// <summary>The parameter of the bifurcation diagram; null if there is none.</summary>
    public string? Varied { get; init; }

    /// <summary>The values of that parameter at which a steady state gains or loses stability.</summary>
    public IReadOnlyList<StabilityChange> StabilityChanges { get; init; } = [];

    /// <summary>The same as tables and figures, with any warnings.</summary>
    public Findings Findings { get; init; } = new();
}

/// <summary>A state that the skeleton maps to itself.</summary>
/// <param name="Value">The <see cref="ModelDynamics.Variable"/> there.</param>
/// <param name="Stable">Whether it attracts all that is near; null where the eigenvalues cannot tell.</param>
/// <param name="Eigenvalues">The Jacobian's eigenvalues, from the largest modulus, less those that are 1 by construction.</param>
/// <param name="State">The whole state, by name.</param>
public sealed record SteadyState(double Value, bool? Stable, IReadOnlyList<Eigenvalue> Eigenvalues, IReadOnlyDictionary<string, double> State);

/// <summary>An eigenvalue.</summary>
/// <param name="Real">Its real part.</param>
/// <param name="Imaginary">Its imaginary part.</param>
public sealed record Eigenvalue(double Real, double Imaginary)
{
    /// <summary>Its distance from zero.</summary>
    public double Modulus => double.Hypot(Real, Imaginary);
}

/// <summary>A bifurcation of a steady state.</summary>
/// <param name="At">The parameter's value.</param>
/// <param name="SteadyState">The steady state's value there.</param>
/// <param name="StableBelow">Whether it is stable below that value, and not above.</param>
/// <param name="Kind">How an eigenvalue crosses the unit circle: plus-one, flip or neimark-sacker.</param>
public sealed record StabilityChange(double At, double SteadyState, bool StableBelow, string Kind);
