using System.Runtime.CompilerServices;

namespace Ham.Numerics;

/// <summary>
/// Solves with a small matrix whose symmetric part should be positive definite, by LU after scaling it to a unit
/// diagonal. Such a matrix needs no pivoting, and each pivot is the share of a row that the rows before it leave
/// unexplained, so a tiny pivot names the redundant row. It allocates only when constructed.
/// </summary>
/// <param name="size">The number of rows.</param>
public sealed class VarianceSolver(int size)
{
    /// <summary>A pivot below this leaves fewer than five good digits, and counts as zero.</summary>
    private const double SmallestPivot = 1e-11;

    private readonly double[] factors = new double[size * size];
    private readonly double[] scales = new double[size];

    /// <summary>After a failed <see cref="TryFactor"/>, the first row that is constant, not finite, or explained by earlier rows.</summary>
    public int RedundantRow { get; private set; }

    /// <summary>Factors a matrix given by rows; false if it is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor(ReadOnlySpan<double> matrix)
    {
        var (n, lu, scale) = (size, factors, scales);
        for (var i = 0; i < n; i++)
        {
            var variance = matrix[(i * n) + i];
            if (!(variance > 1e-290 && variance < double.PositiveInfinity))
            {
                RedundantRow = i;
                return false;
            }

            scale[i] = 1 / Math.Sqrt(variance);
        }

        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                lu[(i * n) + j] = matrix[(i * n) + j] * scale[i] * scale[j];
            }
        }

        for (var k = 0; k < n; k++)
        {
            var pivotRow = lu.AsSpan(k * n, n);
            if (!(pivotRow[k] > SmallestPivot))
            {
                RedundantRow = k;
                return false;
            }

            var inverse = pivotRow[k] = 1 / pivotRow[k];
            for (var i = k + 1; i < n; i++)
            {
                var row = lu.AsSpan(i * n, n);
                var factor = row[k] *= inverse;
                for (var j = k + 1; j < row.Length; j++)
                {
                    row[j] -= factor * pivotRow[j];
                }
            }
        }

        return true;
    }

    /// <summary>Writes A⁻¹b for the matrix last factored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        var (n, lu) = (size, factors);
        for (var i = 0; i < n; i++)
        {
            var sum = b[i] * scales[i];
            for (var j = 0; j < i; j++)
            {
                sum -= lu[(i * n) + j] * x[j];
            }

            x[i] = sum;
        }

        for (var i = n - 1; i >= 0; i--)
        {
            var sum = x[i];
            for (var j = n - 1; j > i; j--)
            {
                sum -= lu[(i * n) + j] * x[j];
            }

            x[i] = sum * lu[(i * n) + i];
        }

        Unscale(x);
    }

    /// <summary>Writes the solution of A'x = b for the matrix last factored.</summary>
    public void SolveTransposed(ReadOnlySpan<double> b, Span<double> x)
    {
        var (n, lu) = (size, factors);
        for (var i = 0; i < n; i++)
        {
            var sum = b[i] * scales[i];
            for (var j = 0; j < i; j++)
            {
                sum -= lu[(j * n) + i] * x[j];
            }

            x[i] = sum * lu[(i * n) + i];
        }

        for (var i = n - 1; i >= 0; i--)
        {
            for (var j = n - 1; j > i; j--)
            {
                x[i] -= lu[(j * n) + i] * x[j];
            }
        }

        Unscale(x);
    }

    private void Unscale(Span<double> x)
    {
        for (var i = 0; i < size; i++)
        {
            x[i] *= scales[i];
        }
    }
}
