namespace Ham.Estimators.Bayes;

/// <summary>What a sampler gave.</summary>
/// <param name="Draws">By parameter, chain and step.</param>
/// <param name="Note">How it went, in sentences.</param>
internal sealed record Sampled(string Sampler, double[][][] Draws, Convergence[] Convergence, string Note, long Evaluations)
{
    /// <summary>The log evidence of the data as the model's density has them, and its error; null if the sampler gives none.</summary>
    public (double Value, double Error)? Evidence { get; init; }

    public Dictionary<string, double> Tuning { get; init; } = [];

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The starts of the search for the peaks.</summary>
    public int Starts { get; init; }

    /// <summary>The filter's, in the chains; null if they ran none.</summary>
    public int? Particles { get; init; }

    public bool HasConverged => Array.TrueForAll(Convergence, parameter => parameter.IsGood);
}
