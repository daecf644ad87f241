using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The continuously updated criterion J = T ḡ' Ω(θ)⁻¹ ḡ of Hansen, Heaton and Yaron (1996), with its exact gradient.
/// It allocates only when constructed, and belongs to one thread.
/// </summary>
public sealed class CueCriterion : IObjective
{
    private readonly IDifferentiableMoments moments;
    private readonly LagWindow window;
    private readonly SeriesMatrix values;
    private readonly SeriesMatrix weights;
    private readonly SeriesMatrix combined;
    private readonly SeriesMatrix smoothed;
    private readonly LongRunVariance variance;
    private readonly VarianceSolver solver;
    private readonly double[] a;
    private readonly double[] b;

    /// <summary>Prepares the criterion of <paramref name="moments"/>.</summary>
    public CueCriterion(IDifferentiableMoments moments, LagWindow window)
    {
        (this.moments, this.window) = (moments, window);
        var (count, length) = (moments.Moments.Count, moments.Length);
        (values, weights) = (new SeriesMatrix(count, length), new SeriesMatrix(count, length));
        variance = new LongRunVariance(count, length, window);
        (combined, smoothed) = (new SeriesMatrix(1, length, variance.Margin), new SeriesMatrix(2, length));
        solver = new VarianceSolver(count);
        (a, b) = (new double[count], new double[count]);
    }

    /// <summary>J, or infinity where Ω is singular or a moment is not finite.</summary>
    public double Value(ReadOnlySpan<double> theta)
    {
        moments.Evaluate(theta, values);
        variance.Compute(values);
        if (!solver.TryFactor(variance.Matrix))
        {
            return double.PositiveInfinity;
        }

        solver.Solve(variance.Means, a);
        return values.Length * Series.Dot(variance.Means, a);
    }

    /// <inheritdoc/>
    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        // With a = Ω⁻¹ḡ, b = Ω'⁻¹ḡ and Ω = U'KU/T: ∂J/∂g[i][t] = b_i (1 - K U a)[t] + a_i (1 - K' U b)[t].
        Sensitivity(a, transposed: false, 0);
        if (!window.Symmetric)
        {
            solver.SolveTransposed(variance.Means, b);
            Sensitivity(b, transposed: true, 1);
        }

        for (var i = 0; i < a.Length; i++)
        {
            Series.Affine(smoothed.Padded(0), window.Symmetric ? 2 * a[i] : b[i], 0, weights.Padded(i));
            if (!window.Symmetric)
            {
                Series.AddScaled(smoothed.Padded(1), a[i], weights.Padded(i));
            }
        }

        moments.Gradient(theta, weights, gradient);
    }

    private void Sensitivity(double[] combination, bool transposed, int slot)
    {
        var sum = combined.Padded(0);
        Series.Affine(values.Padded(0), combination[0], window.Centred ? -Series.Dot(combination, variance.Means) : 0, sum);
        for (var i = 1; i < combination.Length; i++)
        {
            Series.AddScaled(values.Padded(i), combination[i], sum);
        }

        sum[combined.Length..].Clear();
        variance.Smooth(ref combined.Start(0), transposed, ref smoothed.Start(slot), smoothed.PaddedLength);
        var result = smoothed[slot];
        Series.Affine(result, -1, window.Centred ? 1 + Series.Mean(result) : 1, result);
        smoothed.Padded(slot)[smoothed.Length..].Clear();
    }
}
