namespace Ham.Abstractions;

/// <summary>In what a prior's law is a fixed shape, moved by a centre and stretched by a scale.</summary>
public enum PriorLocation
{
    /// <summary>In nothing.</summary>
    None,

    /// <summary>In the parameter itself, as a normal law is.</summary>
    InLevels,

    /// <summary>In the parameter's log, as a lognormal law is.</summary>
    InLogs,
}

/// <summary>
/// The prior of one parameter, or of each member of a family, with its gradient. It may depend on other parameters, and the priors
/// of a model multiply to that of its whole vector. Any number of threads may use it, and it should allocate nothing.
/// </summary>
public interface IPrior
{
    /// <summary>The <see cref="Parameter.Family"/> that it is for, or the name of one member.</summary>
    string Family { get; }

    /// <summary>The families that its law depends on. Of one with several members, each member reads its own counterpart.</summary>
    IReadOnlyList<string> Given => [];

    /// <summary>The values outside which it has no weight, whatever is given.</summary>
    (double Lower, double Upper) Support => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Where it has a centre and a scale, which let a sampler standardise it.</summary>
    PriorLocation Location => PriorLocation.None;

    /// <summary>Whether it is normal in what it is located in, which a sampler can work out by itself.</summary>
    bool IsNormal => false;

    /// <summary>The log density: up to a constant if nothing is given, and otherwise with all its terms.</summary>
    /// <param name="values">The parameter, and then each of <see cref="Given"/>.</param>
    /// <param name="slopes">Takes the derivative by each of the values.</param>
    double LogDensity(ReadOnlySpan<double> values, Span<double> slopes);

    /// <summary>Writes the centre and the scale of a prior with a <see cref="Location"/>, each followed by its derivatives by what is given.</summary>
    void Locate(ReadOnlySpan<double> given, Span<double> centre, Span<double> scale) => throw new NotSupportedException();

    /// <summary>The log of its weight between two bounds, as a function of what is given; null where they cut off nothing.</summary>
    Func<ReadOnlySpan<double>, double>? LogWeightWithin(double lower, double upper) => null;
}
