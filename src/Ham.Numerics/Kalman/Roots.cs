namespace Ham.Numerics;

/// <summary>Square roots of small covariance matrices, which may be singular. A matrix is an array of rows.</summary>
internal static class Roots
{
    /// <summary>A pivot within this share of its variance from zero is what rounding left of a singular matrix.</summary>
    private const double Rounding = 1e-14;

    public static double[][] Zeros(int rows, int columns)
    {
        var matrix = new double[rows][];
        for (var i = 0; i < rows; i++)
        {
            matrix[i] = new double[columns];
        }

        return matrix;
    }

    /// <summary>Over the length of <paramref name="x"/>. The vectors are too short to gain from a vector kernel.</summary>
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Writes weights · matrix, for as many columns as <paramref name="product"/> has. A weight of zero hides its row, even an infinite one.</summary>
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double[]> matrix, Span<double> product)
    {
        product.Clear();
        for (var i = 0; i < weights.Length; i++)
        {
            AddTo(product, weights[i], matrix[i]);
        }
    }

    public static void AddTo(Span<double> sum, double weight, ReadOnlySpan<double> x)
    {
        for (var j = 0; weight != 0 && j < sum.Length; j++)
        {
            sum[j] += weight * x[j];
        }
    }

    /// <summary>Writes Cholesky's lower factor, with NaN in it where the matrix is no covariance.</summary>
    public static void Factor(double[][] covariance, double[][] root)
    {
        for (var i = 0; i < root.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                root[i][j] = root[j][j] == 0 ? 0 : (covariance[i][j] - Dot(root[i].AsSpan(0, j), root[j])) / root[j][j];
            }

            var pivot = covariance[i][i] - Dot(root[i].AsSpan(0, i), root[i]);
            root[i][i] = Math.Abs(pivot) < Rounding * covariance[i][i] ? 0 : Math.Sqrt(pivot);
        }
    }

    /// <summary>
    /// Writes the lower triangle L for which L L' = rows · rows', by modified Gram-Schmidt, and uses the rows up.
    /// No covariance is formed or subtracted, so it stays positive and keeps its digits (Bierman 1977, chapter 6).
    /// </summary>
    public static void Triangularise(ReadOnlySpan<double[]> rows, double[][] lower)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            var length = lower[i][i] = Math.Sqrt(Dot(row, row));
            var inverse = length == 0 ? 0 : 1 / length;
            for (var j = i + 1; j < rows.Length; j++)
            {
                var share = lower[j][i] = Dot(row, rows[j]) * inverse;
                AddTo(rows[j], -share * inverse, row);
            }
        }
    }
}
