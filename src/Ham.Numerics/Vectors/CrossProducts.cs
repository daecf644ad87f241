using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The inner products of every series of one matrix with every series of another.</summary>
public static class CrossProducts
{
    /// <summary>
    /// Writes scale · Σ left[i][t] · right[j][t] at i · count + j. The padding of one matrix must be zero, and
    /// that of the other finite. With <paramref name="symmetric"/>, half is computed and mirrored.
    /// </summary>
    public static void Compute(SeriesMatrix left, SeriesMatrix right, double scale, bool symmetric, Span<double> result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Count, left.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        Simd.Run(new Kernel(left, right, scale, symmetric, result));
    }

    /// <summary>Works in tiles of two series by four, so that six loads feed eight multiplications.</summary>
    private readonly ref struct Kernel(SeriesMatrix left, SeriesMatrix right, double scale, bool symmetric, Span<double> result) : IKernel
    {
        private readonly Span<double> result = result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            int count = left.Count, last = count - 1;
            for (var i = 0; i < count; i += 2)
            {
                var block = i & ~3;
                var onDiagonal = symmetric && ReferenceEquals(left, right) && block + 4 <= count;
                if (onDiagonal && i == block)
                {
                    Triangle<T>(block);
                }

                for (var j = 0; j < (onDiagonal ? block : symmetric ? Math.Min(i + 2, count) : count); j += 4)
                {
                    // A tile that overhangs the edge repeats the last series.
                    Tile<T>(i, Math.Min(i + 1, last), j, Math.Min(j + 1, last), Math.Min(j + 2, last), Math.Min(j + 3, last));
                }
            }

            for (var i = 0; symmetric && i < count; i++)
            {
                for (var j = 0; j < i; j++)
                {
                    result[(j * count) + i] = result[(i * count) + j];
                }
            }
        }

        /// <summary>Four series with themselves, in ten multiplications where two tiles would take sixteen.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Triangle<T>(int first)
            where T : struct, ILanes<T>
        {
            ref double a0 = ref left.Start(first), a1 = ref left.Start(first + 1), a2 = ref left.Start(first + 2), a3 = ref left.Start(first + 3);
            T s00 = 0, s10 = 0, s11 = 0, s20 = 0, s21 = 0, s22 = 0, s30 = 0, s31 = 0, s32 = 0, s33 = 0;
            for (nint t = 0, end = left.PaddedLength; t < end; t += T.Count)
            {
                T x0 = T.Load(ref a0, t), x1 = T.Load(ref a1, t), x2 = T.Load(ref a2, t), x3 = T.Load(ref a3, t);
                s00 = T.MultiplyAdd(x0, x0, s00);
                s10 = T.MultiplyAdd(x1, x0, s10);
                s11 = T.MultiplyAdd(x1, x1, s11);
                s20 = T.MultiplyAdd(x2, x0, s20);
                s21 = T.MultiplyAdd(x2, x1, s21);
                s22 = T.MultiplyAdd(x2, x2, s22);
                s30 = T.MultiplyAdd(x3, x0, s30);
                s31 = T.MultiplyAdd(x3, x1, s31);
                s32 = T.MultiplyAdd(x3, x2, s32);
                s33 = T.MultiplyAdd(x3, x3, s33);
            }

            var row = left.Count;
            var corner = result[((first * row) + first)..];
            corner[0] = scale * T.Sum(s00);
            corner[row] = scale * T.Sum(s10);
            corner[row + 1] = scale * T.Sum(s11);
            corner[2 * row] = scale * T.Sum(s20);
            corner[(2 * row) + 1] = scale * T.Sum(s21);
            corner[(2 * row) + 2] = scale * T.Sum(s22);
            corner[3 * row] = scale * T.Sum(s30);
            corner[(3 * row) + 1] = scale * T.Sum(s31);
            corner[(3 * row) + 2] = scale * T.Sum(s32);
            corner[(3 * row) + 3] = scale * T.Sum(s33);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Tile<T>(int i0, int i1, int j0, int j1, int j2, int j3)
            where T : struct, ILanes<T>
        {
            ref double a0 = ref left.Start(i0), a1 = ref left.Start(i1);
            ref double b0 = ref right.Start(j0), b1 = ref right.Start(j1), b2 = ref right.Start(j2), b3 = ref right.Start(j3);
            T s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
            for (nint t = 0, end = left.PaddedLength; t < end; t += T.Count)
            {
                T x0 = T.Load(ref a0, t), x1 = T.Load(ref a1, t);
                T y0 = T.Load(ref b0, t), y1 = T.Load(ref b1, t), y2 = T.Load(ref b2, t), y3 = T.Load(ref b3, t);
                s00 = T.MultiplyAdd(x0, y0, s00);
                s01 = T.MultiplyAdd(x0, y1, s01);
                s02 = T.MultiplyAdd(x0, y2, s02);
                s03 = T.MultiplyAdd(x0, y3, s03);
                s10 = T.MultiplyAdd(x1, y0, s10);
                s11 = T.MultiplyAdd(x1, y1, s11);
                s12 = T.MultiplyAdd(x1, y2, s12);
                s13 = T.MultiplyAdd(x1, y3, s13);
            }

            Span<double> first = result[(i0 * left.Count)..], second = result[(i1 * left.Count)..];
            first[j0] = scale * T.Sum(s00);
            first[j1] = scale * T.Sum(s01);
            first[j2] = scale * T.Sum(s02);
            first[j3] = scale * T.Sum(s03);
            second[j0] = scale * T.Sum(s10);
            second[j1] = scale * T.Sum(s11);
            second[j2] = scale * T.Sum(s12);
            second[j3] = scale * T.Sum(s13);
        }
    }
}
