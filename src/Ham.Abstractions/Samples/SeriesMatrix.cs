using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ham.Abstractions;

/// <summary>Several series of one length, each aligned and padded so that vector code needs no remainder loop.</summary>
public sealed class SeriesMatrix
{
    /// <summary>Padded lengths are multiples of this, the widest vector's number of values.</summary>
    public const int Alignment = 8;

    private readonly double[] values;
    private readonly int first;
    private readonly int stride;

    /// <summary>Creates series of zeros, with <paramref name="margin"/> more zeros that can be read on each side of each.</summary>
    public SeriesMatrix(int count, int length, int margin = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        ArgumentOutOfRangeException.ThrowIfNegative(margin);
        (Count, Length, PaddedLength, margin) = (count, length, RoundUp(length), RoundUp(margin));
        stride = PaddedLength + margin;
        values = GC.AllocateArray<double>(checked((count * stride) + margin + Alignment), pinned: true);
        var misalignment = (int)(Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) / sizeof(double) % Alignment);
        first = ((Alignment - misalignment) % Alignment) + margin;
    }

    /// <summary>The number of series.</summary>
    public int Count { get; }

    /// <summary>The length of each series.</summary>
    public int Length { get; }

    /// <summary><see cref="Length"/>, rounded up to a multiple of <see cref="Alignment"/>.</summary>
    public int PaddedLength { get; }

    /// <summary>One series.</summary>
    public Span<double> this[int series] => MemoryMarshal.CreateSpan(ref Start(series), Length);

    /// <summary>One series with its padding, which anyone may overwrite.</summary>
    public Span<double> Padded(int series) => MemoryMarshal.CreateSpan(ref Start(series), PaddedLength);

    /// <summary>The first value of one series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Start(int series)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)series, (uint)Count, nameof(series));
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), first + (series * stride));
    }

    private static int RoundUp(int length) => (length + Alignment - 1) / Alignment * Alignment;
}
