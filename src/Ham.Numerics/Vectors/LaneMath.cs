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

    /// <summary>The natural logarithm of a positive number that is finite and not subnormal, to within three units in the last place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = 2^n · m. Putting the exponent's bits under those of 2^52 makes a number of them.
        const double TwoTo52 = 4503599627370496.0, RootTwo = 1.4142135623730951;
        var n = T.Or(T.ShiftFromExponent(x), TwoTo52) - (TwoTo52 + 1023);
        var m = T.Or(T.And(x, BitConverter.UInt64BitsToDouble((1UL << 52) - 1)), 1);
        n = T.IfLess(RootTwo, m, n + 1, n);
        m = T.IfLess(RootTwo, m, 0.5 * m, m);

        // log m = 2 artanh s, whose series is short because |s| < 0.172. Its even and odd parts run side by side.
        var s = (m - 1) / (m + 1);
        var square = s * s;
        var fourth = square * square;
        var even = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(2.0 / 19, fourth, 2.0 / 15), fourth, 2.0 / 11), fourth, 2.0 / 7);
        var odd = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(2.0 / 21, fourth, 2.0 / 17), fourth, 2.0 / 13), fourth, 2.0 / 9);
        var series = T.MultiplyAdd(T.MultiplyAdd(odd, fourth, 2.0 / 5), square, T.MultiplyAdd(even, fourth, 2.0 / 3));
        return T.MultiplyAdd(n, 0.6931471805599453, T.MultiplyAdd(s * square, series, s + s));
    }

    /// <summary>Mills' ratio Φ(-|x|) / φ(x), as a rational function fitted on [0, 40] to a relative 6e-17.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T MillsRatio<T>(T x)
        where T : struct, ILanes<T>
    {
        var a = T.Abs(x);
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
        return p / q;
    }
}
