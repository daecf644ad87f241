namespace Ham.Numerics;

/// <summary>A vector of doubles of any width, so that a kernel is written once. Only Ham implements it.</summary>
/// <typeparam name="TSelf">The vector type itself.</typeparam>
public interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    /// <summary>The number of values in a vector.</summary>
    static abstract int Count { get; }

    /// <summary>The same value in every lane.</summary>
    static abstract implicit operator TSelf(double value);

    /// <summary>Adds lane by lane.</summary>
    static abstract TSelf operator +(TSelf left, TSelf right);

    /// <summary>Subtracts lane by lane.</summary>
    static abstract TSelf operator -(TSelf left, TSelf right);

    /// <summary>Multiplies lane by lane.</summary>
    static abstract TSelf operator *(TSelf left, TSelf right);

    /// <summary>Divides lane by lane.</summary>
    static abstract TSelf operator /(TSelf left, TSelf right);

    /// <summary>Reads the values at <paramref name="offset"/>, with no bounds check.</summary>
    static abstract TSelf Load(ref double source, nint offset);

    /// <summary>Writes the values at <paramref name="offset"/>, with no bounds check.</summary>
    static abstract void Store(TSelf value, ref double destination, nint offset);

    /// <summary>left · right + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>The absolute values.</summary>
    static abstract TSelf Abs(TSelf value);

    /// <summary>The size of <paramref name="value"/> with the sign of <paramref name="sign"/>.</summary>
    static abstract TSelf CopySign(TSelf value, TSelf sign);

    /// <summary>left &lt; right ? then : otherwise, lane by lane.</summary>
    static abstract TSelf IfLess(TSelf left, TSelf right, TSelf then, TSelf otherwise);

    /// <summary>Shifts each value's bits left by 52, which turns a low integer into an exponent.</summary>
    static abstract TSelf ShiftToExponent(TSelf value);

    /// <summary>Shifts each value's bits right by 52, which turns its exponent into a low integer.</summary>
    static abstract TSelf ShiftFromExponent(TSelf value);

    /// <summary>The bits that both values have.</summary>
    static abstract TSelf And(TSelf left, TSelf right);

    /// <summary>The bits that either value has.</summary>
    static abstract TSelf Or(TSelf left, TSelf right);

    /// <summary>The square roots.</summary>
    static abstract TSelf Sqrt(TSelf value);

    /// <summary>In each lane, the sum of the lanes up to it.</summary>
    static abstract TSelf RunningSum(TSelf value);

    /// <summary>The last lane's value in every lane.</summary>
    static abstract TSelf Last(TSelf value);

    /// <summary>The sum of the lanes.</summary>
    static abstract double Sum(TSelf value);
}
