namespace Ham.Abstractions;

/// <summary>The law that draws of the parameters come from.</summary>
public enum DrawKind
{
    /// <summary>The posterior. The estimate is then its mean, and the covariance and the intervals are its own.</summary>
    Posterior,

    /// <summary>The estimator's own law: each draw is an estimate from other data.</summary>
    Bootstrap,
}

/// <summary>Draws of the free parameters.</summary>
/// <param name="Kind">What they are draws from.</param>
/// <param name="Chains">The number of chains, which are equally long; 1 for independent draws.</param>
/// <param name="Values">For each free parameter, its draws, chain after chain.</param>
public sealed record ParameterDraws(DrawKind Kind, int Chains, IReadOnlyList<IReadOnlyList<double>> Values)
{
    /// <summary>The number of draws in all chains; zero where no parameter is free.</summary>
    public int Count => Values.Count == 0 ? 0 : Values[0].Count;

    /// <summary>The number of draws in each chain.</summary>
    public int ChainLength => Count / Chains;

    /// <summary>The free parameters in one draw.</summary>
    public double[] At(int draw) => [.. Values.Select(parameter => parameter[draw])];
}
