using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ham.Numerics;

/// <summary>Vectorised arithmetic on series of any length.</summary>
public static class Series
{
    /// <summary>The mean.</summary>
    public static double Mean(ReadOnlySpan<double> x)
    {
        var kernel = new SumKernel(x);
        Simd.Run(ref kernel);
        return kernel.Result / x.Length;
    }

    /// <summary>The standard deviation, dividing by n - 1.</summary>
    public static double StandardDeviation(ReadOnlySpan<double> x)
    {
        double mean = Mean(x), squares = 0;
        foreach (var value in x)
        {
            squares += (value - mean) * (value - mean);
        }

        return Math.Sqrt(squares / (x.Length - 1));
    }

    /// <summary>Σ x[t] · y[t], over the length of <paramref name="x"/>.</summary>
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var kernel = new DotKernel(x, y[..x.Length]);
        Simd.Run(ref kernel);
        return kernel.Result;
    }

    /// <summary>Writes scale · x + shift. The output may be the input.</summary>
    public static void Affine(ReadOnlySpan<double> x, double scale, double shift, Span<double> result) =>
        Simd.Run(new AffineKernel(x, scale, shift, result[..x.Length]));

    /// <summary>Adds scale · x to <paramref name="result"/>.</summary>
    public static void AddScaled(ReadOnlySpan<double> x, double scale, Span<double> result) =>
        Simd.Run(new AddScaledKernel(x, scale, result[..x.Length]));

    private ref struct SumKernel(ReadOnlySpan<double> x) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;

        public double Result { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref var input = ref MemoryMarshal.GetReference(x);
            T first = 0, second = 0;
            nint t = 0, end = x.Length;
            for (; t + (2 * T.Count) <= end; t += 2 * T.Count)
            {
                first += T.Load(ref input, t);
                second += T.Load(ref input, t + T.Count);
            }

            double rest = 0;
            for (; t < end; t++)
            {
                rest += Unsafe.Add(ref input, t);
            }

            Result = T.Sum(first + second) + rest;
        }
    }

    private ref struct DotKernel(ReadOnlySpan<double> x, ReadOnlySpan<double> y) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;
        private readonly ReadOnlySpan<double> y = y;

        public double Result { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref var left = ref MemoryMarshal.GetReference(x);
            ref var right = ref MemoryMarshal.GetReference(y);
            T first = 0, second = 0;
            nint t = 0, end = x.Length;
            for (; t + (2 * T.Count) <= end; t += 2 * T.Count)
            {
                first = T.MultiplyAdd(T.Load(ref left, t), T.Load(ref right, t), first);
                second = T.MultiplyAdd(T.Load(ref left, t + T.Count), T.Load(ref right, t + T.Count), second);
            }

            double rest = 0;
            for (; t < end; t++)
            {
                rest += Unsafe.Add(ref left, t) * Unsafe.Add(ref right, t);
            }

            Result = T.Sum(first + second) + rest;
        }
    }

    private readonly ref struct AffineKernel(ReadOnlySpan<double> x, double scale, double shift, Span<double> result) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;
        private readonly Span<double> result = result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref var input = ref MemoryMarshal.GetReference(x);
            ref var output = ref MemoryMarshal.GetReference(result);
            T a = scale, b = shift;
            nint t = 0, end = x.Length;
            for (; t + T.Count <= end; t += T.Count)
            {
                T.Store(T.MultiplyAdd(a, T.Load(ref input, t), b), ref output, t);
            }

            for (; t < end; t++)
            {
                Unsafe.Add(ref output, t) = double.MultiplyAddEstimate(scale, Unsafe.Add(ref input, t), shift);
            }
        }
    }

    private readonly ref struct AddScaledKernel(ReadOnlySpan<double> x, double scale, Span<double> result) : IKernel
    {
        private readonly ReadOnlySpan<double> x = x;
        private readonly Span<double> result = result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref var input = ref MemoryMarshal.GetReference(x);
            ref var output = ref MemoryMarshal.GetReference(result);
            T a = scale;
            nint t = 0, end = x.Length;
            for (; t + T.Count <= end; t += T.Count)
            {
                T.Store(T.MultiplyAdd(a, T.Load(ref input, t), T.Load(ref output, t)), ref output, t);
            }

            for (; t < end; t++)
            {
                Unsafe.Add(ref output, t) = double.MultiplyAddEstimate(scale, Unsafe.Add(ref input, t), Unsafe.Add(ref output, t));
            }
        }
    }
}
