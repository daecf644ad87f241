namespace Ham.Estimators.EmpiricalLikelihood;

/// <summary>
/// LR(θ) = 2 max Σ ρ(λ'g_s), which for empirical likelihood is -2 Σ log(S π_s).
/// A positive <paramref name="adjustment"/> a adds the point -a ḡ, which keeps zero inside
/// the hull (Chen, Variyath and Abraham 2008); the search uses that only to find its way to the feasible region.
/// </summary>
internal sealed class LikelihoodRatio(BlockMeans blocks, double adjustment, Divergence divergence = Divergence.EmpiricalLikelihood) : IObjective
{
    private readonly double[] byBlock = new double[blocks.Count];

    public IDualProblem Dual { get; } = CreateDual(divergence, blocks.MomentCount, blocks.Count + (adjustment > 0 ? 1 : 0));

    public double Value(ReadOnlySpan<double> theta)
    {
        blocks.Evaluate(theta, Dual.Points);
        for (var i = 0; adjustment > 0 && i < blocks.MomentCount; i++)
        {
            Dual.Points[i][^1] = -adjustment * Series.Mean(Dual.Points[i][..^1]);
        }

        return Dual.Solve();
    }

    /// <summary>By the envelope theorem, λ may be held fixed.</summary>
    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        Series.Affine(Dual.Weights[..blocks.Count], 2, -2 * adjustment * Dual.Weights[^1] / blocks.Count, byBlock);
        blocks.Gradient(theta, Dual.Lambda, byBlock, gradient);
    }

    private static IDualProblem CreateDual(Divergence divergence, int moments, int points) =>
        divergence == Divergence.EmpiricalLikelihood ? new DualProblem(moments, points) : new GeneralisedDual(divergence, moments, points);
}
