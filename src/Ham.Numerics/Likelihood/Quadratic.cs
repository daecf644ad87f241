using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Ham.Numerics;

/// <summary>f(u) ≈ Level + Slope' u - u' Curvature u / 2, fitted to noisy values.</summary>
internal sealed record Quadratic(double Level, Vector<double> Slope, Matrix<double> Curvature, double ResidualSd)
{
    /// <summary>A residual beyond this many of the typical ones counts less, since a filter's errors have a long lower tail (Huber 1964).</summary>
    private const double Outlying = 2.5;

    /// <summary>The median size of a standard normal number.</summary>
    private const double MedianSize = 0.6745;

    /// <summary>Smaller residuals are rounding. Beside a typical one of zero they would get no weight, and too few points might be left.</summary>
    private const double LeastTypical = 1e-6;

    /// <summary>Beside the largest, a smaller pivot is rounding: the design lacks rank.</summary>
    private const double LeastPivot = 1e-8;

    private readonly Evd<double> eigen = Curvature.Evd(Symmetricity.Symmetric);

    /// <summary>The principal directions, as columns.</summary>
    public Matrix<double> Directions => eigen.EigenVectors;

    /// <summary>The curvature along each of them.</summary>
    public Vector<double> Curvatures => eigen.D.Diagonal();

    public static int Terms(int dimensions) => (dimensions + 1) * (dimensions + 2) / 2;

    /// <summary>Null if the points do not determine every term.</summary>
    public static Quadratic? Fit(IReadOnlyList<Vector<double>> points, IReadOnlyList<double> values)
    {
        var n = points[0].Count;
        (int I, int J)[] pairs = [.. Enumerable.Range(0, n).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j)))];
        double[] Row(Vector<double> u) => [1, .. u, .. pairs.Select(pair => -u[pair.I] * u[pair.J] * (pair.I == pair.J ? 0.5 : 1))];
        var design = Matrix<double>.Build.DenseOfRowArrays(points.Select(Row));
        var target = Vector<double>.Build.DenseOfEnumerable(values);

        var factors = design.QR();
        var pivots = factors.R.Diagonal();
        if (pivots.AbsoluteMinimum() < LeastPivot * pivots.AbsoluteMaximum())
        {
            return null;
        }

        var sizes = (target - (design * factors.Solve(target))).PointwiseAbs();
        var typical = Math.Max(LeastTypical, sizes.Order().ElementAt(sizes.Count / 2) / MedianSize);
        var roots = Matrix<double>.Build.DiagonalOfDiagonalVector(sizes.Map(size => size > Outlying * typical ? Math.Sqrt(Outlying * typical / size) : 1));
        var terms = (roots * design).QR().Solve(roots * target);

        var curvature = Matrix<double>.Build.Dense(n, n);
        foreach (var (index, (i, j)) in pairs.Index())
        {
            curvature[i, j] = curvature[j, i] = terms[1 + n + index];
        }

        var residualSd = (roots * (target - (design * terms))).L2Norm() / Math.Sqrt(points.Count - terms.Count);
        return new Quadratic(terms[0], terms.SubVector(1, n), curvature, residualSd);
    }
}
