using System.Runtime.CompilerServices;

namespace Ham.Numerics;

/// <summary>The scalar fallback.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Lanes64(double lanes) : ILanes<Lanes64>
{
    private readonly double lanes = lanes;

    public static int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lanes64(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator +(Lanes64 left, Lanes64 right) => new(left.lanes + right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator -(Lanes64 left, Lanes64 right) => new(left.lanes - right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator *(Lanes64 left, Lanes64 right) => new(left.lanes * right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator /(Lanes64 left, Lanes64 right) => new(left.lanes / right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Load(ref double source, nint offset) => new(Unsafe.Add(ref source, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes64 value, ref double destination, nint offset) => Unsafe.Add(ref destination, offset) = value.lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 MultiplyAdd(Lanes64 left, Lanes64 right, Lanes64 addend) => new(double.MultiplyAddEstimate(left.lanes, right.lanes, addend.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Abs(Lanes64 value) => new(Math.Abs(value.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 CopySign(Lanes64 value, Lanes64 sign) => new(Math.CopySign(value.lanes, sign.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 IfLess(Lanes64 left, Lanes64 right, Lanes64 then, Lanes64 otherwise) => left.lanes < right.lanes ? then : otherwise;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 ShiftToExponent(Lanes64 value) => new(BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value.lanes) << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 ShiftFromExponent(Lanes64 value) => new(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(value.lanes) >> 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 And(Lanes64 left, Lanes64 right) => new(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(left.lanes) & BitConverter.DoubleToUInt64Bits(right.lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Or(Lanes64 left, Lanes64 right) => new(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(left.lanes) | BitConverter.DoubleToUInt64Bits(right.lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Sqrt(Lanes64 value) => new(Math.Sqrt(value.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes64 value) => value.lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 RunningSum(Lanes64 value) => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Last(Lanes64 value) => value;
}
