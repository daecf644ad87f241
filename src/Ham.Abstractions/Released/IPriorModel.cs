namespace Ham.Abstractions;

/// <summary>A model with priors of its own. A parameter without one is uniform over its bounds.</summary>
public interface IPriorModel : IModel
{
    /// <summary>By parameter, the log of its prior density up to a constant. Any number of threads may call them.</summary>
    IReadOnlyDictionary<string, Func<double, double>> LogPriors(OptionValues options);
}
