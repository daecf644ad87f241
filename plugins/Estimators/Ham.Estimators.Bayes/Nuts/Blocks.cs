using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ham.Estimators.Bayes;

/// <summary>Arrays that are padded with zeros to whole vectors. The width is fixed, so that sums round alike on every processor.</summary>
internal static class Blocks
{
    public static double[] New(int length) => new double[(length + Vector256<double>.Count - 1) / Vector256<double>.Count * Vector256<double>.Count];

    public static double[] Padded(IReadOnlyList<double> values, int length)
    {
        var padded = New(length);
        values.ToArray().CopyTo(padded, 0);
        return padded;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<double>> Of(double[] values) => MemoryMarshal.Cast<double, Vector256<double>>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double[] left, double[] right)
    {
        var x = Of(left);
        var y = Of(right)[..x.Length];
        var (even, odd, i) = (Vector256<double>.Zero, Vector256<double>.Zero, 0);
        for (; i + 1 < x.Length; i += 2)
        {
            even += x[i] * y[i];
            odd += x[i + 1] * y[i + 1];
        }

        return Vector256.Sum(i < x.Length ? even + odd + (x[i] * y[i]) : even + odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double[] values, double scale, double[] sum)
    {
        var x = Of(values);
        var y = Of(sum)[..x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            y[i] += scale * x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(double[] from, double[] to) => from.AsSpan().CopyTo(to);
}
