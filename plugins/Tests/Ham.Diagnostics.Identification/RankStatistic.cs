using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.Identification;

/// <summary>The rk statistic of Kleibergen and Paap (2006).</summary>
internal static class RankStatistic
{
    /// <summary>
    /// Tests that the mean of <paramref name="rows"/>, already normalised, has rank <paramref name="nullRank"/>.
    /// The degrees of freedom are the rank of the variance, which can be below (k - q)(p - q).
    /// </summary>
    public static TestStatistic Test(IReadOnlyList<Matrix<double>> rows, int nullRank, LagWindow window, CancellationToken cancellation = default)
    {
        var mean = rows.Aggregate((sum, row) => sum + row) / rows.Count;
        var svd = mean.Svd();
        var left = svd.U.SubMatrix(0, mean.RowCount, nullRank, mean.RowCount - nullRank);
        var right = svd.VT.SubMatrix(nullRank, mean.ColumnCount - nullRank, 0, mean.ColumnCount);
        var size = left.ColumnCount * right.RowCount;
        var z = new SeriesMatrix(size, rows.Count);
        for (var t = 0; t < rows.Count; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            var projected = left.TransposeThisAndMultiply(rows[t]).TransposeAndMultiply(right).ToColumnMajorArray();
            for (var i = 0; i < size; i++)
            {
                z[i][t] = projected[i];
            }
        }

        var variance = new LongRunVariance(size, rows.Count, window);
        variance.Compute(z);
        var eigen = Matrix<double>.Build.Dense(size, size, variance.Matrix.ToArray()).Evd(Symmetricity.Symmetric);
        var loadings = eigen.EigenVectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(variance.Means.ToArray()));

        // Differencing leaves noise of about 1e-10 in a direction that does not vary, so 1e-20 in its variance.
        var floor = Math.Max(1e-12 * eigen.D.Diagonal().Maximum(), 1e-18);
        var varying = Enumerable.Range(0, size).Where(i => eigen.D[i, i] > floor).ToList();
        return MomentProblems.ChiSquared("rk", rows.Count * varying.Sum(i => loadings[i] * loadings[i] / eigen.D[i, i]), varying.Count);
    }
}
