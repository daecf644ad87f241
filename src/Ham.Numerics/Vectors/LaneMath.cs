using System.Runtime.CompilerServices;

namespace Ham.Numerics;

/// <summary>Elementary functions for use inside kernels.</summary>
public static class LaneMath
{
    /// <summary>
    /// e to the power x, for x up to 709, to within two units in the last place. Below -690 it gives zero,
    /// since subnormal numbers slow some processors a hundredfold.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        // Adding 1.5 · 2^52 rounds x / ln 2 to an integer n and leaves n + 1023 in the low bits.
        const double Shifter = 6755399441055744.0 + 1023;
        var shifted = T.MultiplyAdd(x, 1.4426950408889634, Shifter);
        var n = shifted - Shifter;
        var r = T.MultiplyAdd(n, -1.9082149292705877e-10, T.MultiplyAdd(n, -0.6931471803691238, x));

        // A Chebyshev fit of e^r on |r| ≤ ln 2 / 2, as even and odd parts that run side by side.
        var square = r * r;
        var even = T.MultiplyAdd(T.MultiplyAdd(2.7620075879983367e-07, square, 2.4801521322368692e-05), square, 0.0013888888917196719);
        var odd = T.MultiplyAdd(T.MultiplyAdd(2.5100375832561234e-08, square, 2.7557268480310024e-06), square, 0.00019841269863040545);
        even = T.MultiplyAdd(T.MultiplyAdd(even, square, 0.041666666666624164), square, 0.5000000000000001);
        odd = T.MultiplyAdd(T.MultiplyAdd(odd, square, 0.008333333333330065), square, 0.16666666666666669);
        var power = T.ShiftToExponent(shifted);
        return T.IfLess(x, -690, 0, T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, r), power, power));
    }
}
