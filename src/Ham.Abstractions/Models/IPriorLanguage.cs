namespace Ham.Abstractions;

/// <summary>A language in which users can write priors for any model.</summary>
public interface IPriorLanguage : IComponent
{
    /// <summary>The log densities, as <see cref="IPriorModel.LogPriors"/> gives them, of priors that are separated by commas.</summary>
    /// <exception cref="HamException">The text has mistakes.</exception>
    IReadOnlyDictionary<string, Func<double, double>> ReadPriors(string text, IReadOnlyList<Parameter> parameters);

    /// <summary>The same priors with their gradients, and any that depend on other parameters; null if the language has only the densities.</summary>
    /// <exception cref="HamException">The text has mistakes.</exception>
    IReadOnlyList<IPrior>? ReadWithGradients(string text, IReadOnlyList<Parameter> parameters) => null;
}
