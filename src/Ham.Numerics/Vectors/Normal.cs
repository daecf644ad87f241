using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ham.Numerics;

/// <summary>The standard normal distribution over whole series, accurate to about 13 digits far into the tails.</summary>
public static class Normal
{
    /// <summary>The half-width of a 95% interval, in standard errors.</summary>
    public const double Z95 = 1.959963984540054;

    /// <summary>Writes φ(x). Values below 1e-300 are written as zero. The output may be the input.</summary>
    public static void Density(ReadOnlySpan<double> x, Span<double> density)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(density.Length, x.Length);
        var whole = x.Length & ~7;
        Simd.Run(new DensityKernel(x[..whole], density));
        if (whole < x.Length)
        {
            new DensityKernel(x[whole..], density[whole..]).Run<Lanes64>();
        }
    }

    /// <summary>Writes φ(x) and the smaller tail Φ(-|x|), which keeps its precision where 1 - Φ would not.</summary>
    public static void DensityAndTail(ReadOnlySpan<double> x, Span<double> density, Span<double> tail)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(tail.Length, x.Length);
        Density(x, density);
        var whole = x.Length & ~7;
        Simd.Run(new TailKernel(x[..whole], density, tail));
        if (whole < x.Length)
        {
            new TailKernel(x[whole..], density[whole..], tail[whole..]).Run<Lanes64>();
        }
    }

    internal readonly ref struct DensityKernel(ReadOnlySpan<double> x, Span<double> density) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;
        private readonly Span<double> density = density;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref var input = ref MemoryMarshal.GetReference(x);
            ref var output = ref MemoryMarshal.GetReference(density);
            for (nint t = 0, end = x.Length; t < end; t += T.Count)
            {
                var value = T.Load(ref input, t);
                T.Store(0.3989422804014327 * LaneMath.Exp(-0.5 * value * value), ref output, t);
            }
        }
    }

    /// <summary>Multiplies the density by Mills' ratio.</summary>
    internal readonly ref struct TailKernel(ReadOnlySpan<double> x, ReadOnlySpan<double> density, Span<double> tail) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;
        private readonly ReadOnlySpan<double> density = density;
        private readonly Span<double> tail = tail;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref var input = ref MemoryMarshal.GetReference(x);
            ref var factor = ref MemoryMarshal.GetReference(density);
            ref var output = ref MemoryMarshal.GetReference(tail);
            for (nint t = 0, end = x.Length; t < end; t += T.Count)
            {
                T.Store(T.Load(ref factor, t) * LaneMath.MillsRatio(T.Load(ref input, t)), ref output, t);
            }
        }
    }
}
