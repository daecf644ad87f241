using System.Runtime.CompilerServices;

namespace Ham.Numerics;

/// <summary>
/// output[t] = Σ weights[k] · input[t + offsets[k]], for t below a padded length. The input needs margins that cover the offsets.
/// </summary>
internal readonly ref struct FilterKernel(ref double input, Taps taps, ref double output, int length) : IKernel
{
    private readonly ref double input = ref input;
    private readonly ref double output = ref output;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        var (offsets, weights) = taps;
        ref var target = ref output;
        nint t = 0, end = length;
        for (; t + (4 * T.Count) <= end; t += 4 * T.Count)
        {
            T s0 = 0, s1 = 0, s2 = 0, s3 = 0;
            for (var k = 0; k < offsets.Length; k++)
            {
                ref var source = ref Unsafe.Add(ref input, t + offsets[k]);
                T weight = weights[k];
                s0 = T.MultiplyAdd(weight, T.Load(ref source, 0), s0);
                s1 = T.MultiplyAdd(weight, T.Load(ref source, T.Count), s1);
                s2 = T.MultiplyAdd(weight, T.Load(ref source, 2 * T.Count), s2);
                s3 = T.MultiplyAdd(weight, T.Load(ref source, 3 * T.Count), s3);
            }

            T.Store(s0, ref target, t);
            T.Store(s1, ref target, t + T.Count);
            T.Store(s2, ref target, t + (2 * T.Count));
            T.Store(s3, ref target, t + (3 * T.Count));
        }

        for (; t < end; t += T.Count)
        {
            T sum = 0;
            for (var k = 0; k < offsets.Length; k++)
            {
                sum = T.MultiplyAdd(weights[k], T.Load(ref input, t + offsets[k]), sum);
            }

            T.Store(sum, ref target, t);
        }
    }
}

/// <summary>The offsets and weights of a linear filter.</summary>
internal sealed record Taps(int[] Offsets, double[] Weights)
{
    public static Taps Range(int first, int last, Func<int, double> weight)
    {
        int[] offsets = [.. Enumerable.Range(first, last - first + 1)];
        return new(offsets, Array.ConvertAll(offsets, offset => weight(offset)));
    }
}
