using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>
/// Finds a peak of an exact posterior by its gradient, and the peak's shape from the gradient about one standard deviation away,
/// where a kink does not mislead. It belongs to one thread.
/// </summary>
internal sealed class GradientClimb(Target target, Prior prior, CancellationToken cancellation) : IObjective
{
    private const int MostRounds = 15, MostHalvings = 40;

    /// <summary>An axis this long spans most of a parameter's range.</summary>
    private const double LongestAxis = 1.5;

    /// <summary>One round changes the curvature along an axis by at most these factors, since one measure may be far off.</summary>
    private const double FlattestCurvature = 0.1, SteepestCurvature = 16;

    /// <summary>A round that changes the log density and the log of the volume by less than this is the last.</summary>
    private const double Settled = 0.02;

    private readonly int dimensions = prior.Marginals.Count;

    /// <summary>At the point last evaluated.</summary>
    private readonly double[] slopes = new double[prior.Marginals.Count];

    public long Evaluations => target.Evaluations;

    /// <summary>Halves a step along one coordinate until it is within about two standard deviations.</summary>
    public static double Reach(Func<double[], double> heightAt, double[] centre, int coordinate)
    {
        const double LargestFall = 4;
        double Moved(double by) => heightAt([.. centre[..coordinate], centre[coordinate] + by, .. centre[(coordinate + 1)..]]);
        var (step, height) = (LongestAxis, heightAt(centre));
        for (var i = 0; i < MostHalvings && (2 * height) - Moved(step) - Moved(-step) > LargestFall; i++)
        {
            step /= 2;
        }

        return step;
    }

    /// <summary>The peak above a point of the open space, and its log density; null if the point has no density.</summary>
    public (Peak Peak, double Height)? From(IReadOnlyList<double> start)
    {
        Parameter[] box = [.. prior.Marginals.Select(marginal => new Parameter(marginal.Support.Name, -Marginal.Farthest, Marginal.Farthest))];
        var centre = Vector<double>.Build.DenseOfEnumerable(new BoundedMinimizer(box).Minimize(this, start, cancellation).Values);
        var height = Height(centre);
        if (!double.IsFinite(height))
        {
            return null;
        }

        double FirstAxis(int coordinate) => Reach(point => -Value(point) / 2, centre.ToArray(), coordinate);
        var peak = new Peak(centre, Matrix<double>.Build.DenseDiagonal(dimensions, dimensions, FirstAxis), 1);
        for (var round = 0; round < MostRounds; round++)
        {
            var (before, heightBefore) = (peak, height);
            (peak, height) = NewtonStep(new Peak(peak.Centre, Reshaped(peak, height), 1), height);
            if (height - heightBefore < Settled && Math.Abs(peak.LogVolume - before.LogVolume) < Settled)
            {
                break;
            }
        }

        return (peak, height);
    }

    /// <summary>Minus twice the log posterior.</summary>
    public double Value(ReadOnlySpan<double> theta)
    {
        cancellation.ThrowIfCancellationRequested();
        return -2 * target.Evaluate(theta, slopes);
    }

    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient) => Series.Affine(slopes, -2, 0, gradient);

    private double Height(Vector<double> point) => -Value(point.ToArray()) / 2 is var height && double.IsFinite(height) ? height : double.NegativeInfinity;

    /// <summary>The log posterior and its gradient; null where either is no number.</summary>
    private (double Height, Vector<double> Slope)? Probe(Vector<double> point)
    {
        var (height, gradient) = (Height(point), new double[dimensions]);
        if (!double.IsFinite(height))
        {
            return null;
        }

        Gradient(point.ToArray(), gradient);
        return Array.TrueForAll(gradient, double.IsFinite) ? (height, Vector<double>.Build.Dense(gradient) / -2) : null;
    }

    /// <summary>The axes, turned and stretched to one standard deviation of the curvature along them.</summary>
    private Matrix<double> Reshaped(Peak peak, double height)
    {
        var measured = Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, dimensions).Select(axis => Curvature(peak, height, axis)));
        var eigen = ((measured + measured.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var lengths = eigen.D.Diagonal().Map(curvature => 1 / Math.Sqrt(Math.Clamp(curvature, FlattestCurvature, SteepestCurvature)));
        var parts = (peak.Axes * eigen.EigenVectors * Matrix<double>.Build.DiagonalOfDiagonalVector(lengths)).Svd();
        return parts.U * Matrix<double>.Build.DiagonalOfDiagonalVector(parts.S.PointwiseMinimum(LongestAxis));
    }

    /// <summary>One column of minus the Hessian, in units of the axes.</summary>
    private Vector<double> Curvature(Peak peak, double height, int axis)
    {
        var step = peak.Axes.Column(axis);
        if (Probe(peak.Centre + step) is not { } ahead || Probe(peak.Centre - step) is not { } behind)
        {
            // The model ends within reach, so the axis is halved.
            return Vector<double>.Build.Dense(dimensions, j => j == axis ? 4 : 0);
        }

        // A threshold moves the density in steps, which no gradient sees.
        var column = peak.Axes.TransposeThisAndMultiply(behind.Slope - ahead.Slope) / 2;
        column[axis] = Math.Max(column[axis], (2 * height) - ahead.Height - behind.Height);
        return column;
    }

    /// <summary>Finishes a search that bad scaling stopped early.</summary>
    private (Peak Peak, double Height) NewtonStep(Peak peak, double height)
    {
        const int Tries = 8;
        if (Probe(peak.Centre) is not { } here)
        {
            return (peak, height);
        }

        var step = peak.Axes * peak.Axes.TransposeThisAndMultiply(here.Slope);
        for (var i = 0; i < Tries; i++, step /= 2)
        {
            if (Height(peak.Centre + step) is var next && next > height)
            {
                return (peak with { Centre = peak.Centre + step }, next);
            }
        }

        return (peak, height);
    }
}
