using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The filters that integrate hidden variables out, and the option that chooses among them.</summary>
public static class Filters
{
    /// <summary>The name of the option, and of the entry in <see cref="Estimate.Choices"/>.</summary>
    public const string Name = "filter";

    /// <summary>The option's values.</summary>
    public const string Auto = "auto", Kalman = "kalman", Guided = "guided", Bootstrap = "bootstrap";

    /// <summary>The filters, best first.</summary>
    public static IReadOnlyList<string> All { get; } = [Kalman, Guided, Bootstrap];

    /// <summary>The option's declaration.</summary>
    public static OptionSpec Option { get; } =
        OptionSpec.Choice(Name, [Auto, .. All], "For a model with hidden variables: the filter; auto takes the first of the others that applies");

    /// <summary>Why a filter does not apply to a model, on those data or on any; null if it does.</summary>
    public static string? WhyNot(string filter, ModelParts parts, Sample? data = null) => filter switch
    {
        Kalman => parts.StateSpace.WhyNot(data),
        Guided => parts.GuidedParticles.WhyNot(data),
        _ => parts.Particles.WhyNot(data),
    };
}
