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

    /// <summary>Multiplies the density by Mills' ratio, as a rational function fitted on [0, 40] to a relative 6e-17.</summary>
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
                var a = T.Abs(T.Load(ref input, t));
                a = T.IfLess(40, a, 40, a);
                var p = T.MultiplyAdd(3.452373953589828e-06, a, 9.293737125509986e-05);
                p = T.MultiplyAdd(T.MultiplyAdd(p, a, 0.0012246280010884036), a, 0.010219454325312346);
                p = T.MultiplyAdd(T.MultiplyAdd(p, a, 0.05907240026132054), a, 0.244452730149842);
                p = T.MultiplyAdd(T.MultiplyAdd(p, a, 0.7242944675604157), a, 1.487760732358217);
                p = T.MultiplyAdd(T.MultiplyAdd(p, a, 1.9414625196305668), a, 1.2533141373155003);
                var q = T.MultiplyAdd(T.MultiplyAdd(3.4523739535997836e-06, a, 9.293737125301721e-05), a, 0.001228080375238076);
                q = T.MultiplyAdd(T.MultiplyAdd(q, a, 0.010312391685485638), a, 0.06029012393809603);
                q = T.MultiplyAdd(T.MultiplyAdd(q, a, 0.2544862980228205), a, 0.780952380109568);
                q = T.MultiplyAdd(T.MultiplyAdd(q, a, 1.7126999491641863), a, 2.5596545181926036);
                q = T.MultiplyAdd(T.MultiplyAdd(q, a, 2.346947530593518), a, 1);
                T.Store(T.Load(ref factor, t) * (p / q), ref output, t);
            }
        }
    }
}
