using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ham.Abstractions;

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

    private readonly int size = size;

    /// <summary>L below the diagonal, and the inverse pivots on it.</summary>
    private readonly double[] lower = new double[size * size];
    private readonly SeriesMatrix upper = new(size, Math.Max(1, size));
    private readonly SeriesMatrix scales = new(1, Math.Max(1, size));

    /// <summary>After a failed <see cref="TryFactor"/>, the first row that is constant, not finite, or explained by earlier rows.</summary>
    public int RedundantRow { get; private set; }

    /// <summary>Factors a matrix given by rows; false if it is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor(ReadOnlySpan<double> matrix)
    {
        var n = size;
        var scale = scales[0];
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

        var elimination = new Elimination(this, matrix);
        Simd.Run(ref elimination);
        return elimination.Succeeded;
    }

    /// <summary>Writes A⁻¹b for the matrix last factored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        var (n, lu) = (size, lower);
        for (var i = 0; i < n; i++)
        {
            var sum = b[i] * scales[0][i];
            for (var j = 0; j < i; j++)
            {
                sum -= lu[(i * n) + j] * x[j];
            }

            x[i] = sum;
        }

        for (var i = n - 1; i >= 0; i--)
        {
            var sum = x[i];
            var row = upper[i];
            for (var j = n - 1; j > i; j--)
            {
                sum -= row[j] * x[j];
            }

            x[i] = sum * lu[(i * n) + i];
        }

        Unscale(x);
    }

    /// <summary>Writes the solution of A'x = b for the matrix last factored.</summary>
    public void SolveTransposed(ReadOnlySpan<double> b, Span<double> x)
    {
        var (n, lu) = (size, lower);
        for (var i = 0; i < n; i++)
        {
            var sum = b[i] * scales[0][i];
            for (var j = 0; j < i; j++)
            {
                sum -= upper[j][i] * x[j];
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
            x[i] *= scales[0][i];
        }
    }

    /// <summary>Subtracts whole rows as vectors. What that leaves below the diagonal of U is never read.</summary>
    private ref struct Elimination(VarianceSolver owner, ReadOnlySpan<double> matrix) : IKernel
    {
        private readonly ReadOnlySpan<double> matrix = matrix;

        public bool Succeeded { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            var (n, upper, lower) = (owner.size, owner.upper, owner.lower);
            var scale = owner.scales[0];
            for (var i = 0; i < n; i++)
            {
                var source = matrix.Slice(i * n, n);
                ref var row = ref upper.Start(i);
                var (j, own) = (0, scale[i]);
                for (; j + T.Count <= n; j += T.Count)
                {
                    T.Store(T.Load(ref MemoryMarshal.GetReference(source), j) * own * T.Load(ref scale[0], j), ref row, j);
                }

                for (; j < n; j++)
                {
                    Unsafe.Add(ref row, j) = source[j] * own * scale[j];
                }
            }

            for (var k = 0; k < n; k++)
            {
                ref var pivotRow = ref upper.Start(k);
                if (!(Unsafe.Add(ref pivotRow, k) > SmallestPivot))
                {
                    owner.RedundantRow = k;
                    return;
                }

                var inverse = lower[(k * n) + k] = 1 / Unsafe.Add(ref pivotRow, k);
                for (var i = k + 1; i < n; i++)
                {
                    ref var row = ref upper.Start(i);
                    T factor = -(lower[(i * n) + k] = Unsafe.Add(ref row, k) * inverse);
                    for (nint j = k & -T.Count; j < n; j += T.Count)
                    {
                        T.Store(T.MultiplyAdd(factor, T.Load(ref pivotRow, j), T.Load(ref row, j)), ref row, j);
                    }
                }
            }

            Succeeded = true;
        }
    }
}
