namespace Ham.Estimators.EmpiricalLikelihood;

/// <summary>How the distance of the implied probabilities from equal ones is measured.</summary>
internal enum Divergence
{
    EmpiricalLikelihood,
    ExponentialTilting,
    Hellinger,
}

internal static class DivergenceOption
{
    private const string Name = "divergence", Tilting = "exponential-tilting", Hellinger = "hellinger";

    public static OptionSpec Spec { get; } =
        OptionSpec.Choice(Name, ["el", Tilting, Hellinger], "How far the blocks' implied probabilities are from equal ones");

    public static Divergence Read(OptionValues options) => options.Choice(Name) switch
    {
        Tilting => Divergence.ExponentialTilting,
        Hellinger => Divergence.Hellinger,
        _ => Divergence.EmpiricalLikelihood,
    };
}
