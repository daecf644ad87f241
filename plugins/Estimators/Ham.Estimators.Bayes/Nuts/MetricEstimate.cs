using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>
/// Learns a metric from draws and their gradients. A normal law's covariance is that of its draws, and the inverse of its gradients'.
/// The geometric mean of the two is exact from a few draws, even of a chain that has not mixed (as in Seyboldt's nutpie).
/// </summary>
internal static class MetricEstimate
{
    /// <summary>With fewer draws than this for each dense coordinate, no other coordinate follows them.</summary>
    private const int DrawsPerTie = 10;

    /// <summary>Each scatter's diagonal grows by this share, times the coordinates over the draws, so that few draws change little.</summary>
    private const double Ridge = 0.05;

    /// <param name="draws">A row for each draw, less its chain's mean.</param>
    /// <param name="gradients">Likewise.</param>
    /// <returns>The old metric where the chains stood still.</returns>
    public static Metric From(Metric old, Matrix<double> draws, Matrix<double> gradients)
    {
        var (dense, rest) = (old.Dense, old.Rest);
        double[] scales = [.. old.Scales.Take(old.Dimensions)];
        if (dense.Length == 0)
        {
            WriteScales(draws, gradients, rest, scales);
            return new Metric(dense, null, scales);
        }

        // Along the old axes, a narrow ridge costs no digits.
        var along = Columns(draws, dense).TransposeAndMultiply(old.DenseInverse!);
        var forces = Columns(gradients, dense) * old.DenseAxes!;
        if (!AreSpread(along) || !AreSpread(forces))
        {
            return old;
        }

        var axes = Matrix<double>.Build.Dense(old.Dimensions, dense.Length);
        Array.ForEach([.. dense.Index()], row => axes.SetRow(row.Item, old.DenseAxes!.Row(row.Index)));
        if (rest.Length > 0)
        {
            var others = Columns(gradients, rest);
            var ties = Ties(along, Columns(draws, rest), others, rest, scales);
            forces += others.TransposeAndMultiply(ties);
            Array.ForEach([.. rest.Index()], row => axes.SetRow(row.Item, ties.Column(row.Index)));
        }

        axes *= RootOfGeometricMean(along, forces);
        return axes.Enumerate().All(double.IsFinite) ? new Metric(dense, axes, scales) : old;
    }

    /// <summary>How each other coordinate's mean moves along each dense axis. Its scale is that of what is left.</summary>
    private static Matrix<double> Ties(Matrix<double> along, Matrix<double> draws, Matrix<double> gradients, int[] places, double[] scales)
    {
        if (along.RowCount < DrawsPerTie * along.ColumnCount)
        {
            WriteScales(draws, gradients, places, scales);
            return Matrix<double>.Build.Dense(along.ColumnCount, places.Length);
        }

        var regression = Scatter(along).Inverse().TransposeAndMultiply(along);
        var (ofDraws, ofGradients) = (regression * draws, regression * gradients);
        WriteScales(draws - (along * ofDraws), gradients - (along * ofGradients), places, scales);
        return ofDraws + ofGradients.MapIndexed((_, i, slope) => slope * scales[places[i]] * scales[places[i]]);
    }

    private static void WriteScales(Matrix<double> draws, Matrix<double> gradients, int[] places, double[] scales)
    {
        foreach (var (i, scale) in Scales(draws, gradients).Index().Where(scale => double.IsNormal(scale.Item)))
        {
            scales[places[i]] = scale;
        }
    }

    private static Vector<double> Scales(Matrix<double> draws, Matrix<double> gradients) =>
        Lengths(draws).PointwiseDivide(Lengths(gradients)).PointwiseSqrt();

    private static Matrix<double> RootOfGeometricMean(Matrix<double> draws, Matrix<double> gradients)
    {
        var scales = Scales(draws, gradients);
        var root = Power(Scatter(draws.MapIndexed((_, axis, x) => x / scales[axis])), 0.5);
        var ofGradients = Scatter(gradients.MapIndexed((_, axis, x) => x * scales[axis]));
        return Matrix<double>.Build.DenseOfDiagonalVector(scales) * root * Power(root * ofGradients * root, -0.25);
    }

    private static Matrix<double> Scatter(Matrix<double> rows)
    {
        var scatter = rows.TransposeThisAndMultiply(rows);
        scatter.SetDiagonal(scatter.Diagonal() * (1 + (Ridge * rows.ColumnCount / rows.RowCount)));
        return scatter;
    }

    private static Matrix<double> Power(Matrix<double> symmetric, double exponent)
    {
        const double Rounding = 1e-14;
        if (!symmetric.Enumerate().All(double.IsFinite))
        {
            return symmetric;
        }

        var parts = ((symmetric + symmetric.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var values = parts.D.Diagonal();
        var powers = values.PointwiseMaximum(Rounding * values.Maximum()).PointwisePower(exponent);
        return (parts.EigenVectors * Matrix<double>.Build.DenseOfDiagonalVector(powers)).TransposeAndMultiply(parts.EigenVectors);
    }

    private static bool AreSpread(Matrix<double> rows) => Lengths(rows).All(double.IsNormal);

    private static Vector<double> Lengths(Matrix<double> rows) => Vector<double>.Build.Dense(rows.ColumnCount, column =>
    {
        var values = rows.AsColumnMajorArray().AsSpan(column * rows.RowCount, rows.RowCount);
        return Math.Sqrt(Series.Dot(values, values));
    });

    private static Matrix<double> Columns(Matrix<double> rows, int[] places) => Matrix<double>.Build.DenseOfColumnVectors(places.Select(rows.Column));
}
