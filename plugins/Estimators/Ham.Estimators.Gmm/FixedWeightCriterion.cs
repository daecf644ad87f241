namespace Ham.Estimators.Gmm;

/// <summary>T ḡ' V⁻¹ ḡ for a matrix V that does not move with the parameters.</summary>
internal sealed class FixedWeightCriterion(IDifferentiableMoments moments, VarianceSolver variance) : IObjective
{
    private readonly SeriesMatrix values = new(moments.Moments.Count, moments.Length), weights = new(moments.Moments.Count, moments.Length);
    private readonly double[] means = new double[moments.Moments.Count], solved = new double[moments.Moments.Count], transposed = new double[moments.Moments.Count];

    public double Value(ReadOnlySpan<double> theta)
    {
        moments.Evaluate(theta, values);
        for (var i = 0; i < means.Length; i++)
        {
            means[i] = Series.Mean(values[i]);
        }

        variance.Solve(means, solved);
        return values.Length * Series.Dot(means, solved);
    }

    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        variance.SolveTransposed(means, transposed);
        for (var i = 0; i < means.Length; i++)
        {
            weights[i].Fill(solved[i] + transposed[i]);
        }

        moments.Gradient(theta, weights, gradient);
    }
}
