namespace Ham.Models.ShiZheng;

/// <summary>A model's thin-set moments, which take the series after g1.</summary>
internal interface IThinSet
{
    IReadOnlyList<Moment> Moments { get; }

    void Evaluate(in Theta theta, double meanReturn, SeriesMatrix values);

    /// <summary>Adds what flows through R to <paramref name="returnWeights"/>, and the rest to <paramref name="gradient"/>.</summary>
    void AddGradient(in Theta theta, SeriesMatrix weights, SeriesMatrix returnWeights, ref Theta gradient);

    IReadOnlyList<ThinSetKernel> Kernels();
}
