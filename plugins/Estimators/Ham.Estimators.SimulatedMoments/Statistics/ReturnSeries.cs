using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ham.Estimators.SimulatedMoments;

internal enum Transform
{
    Plain,
    Absolute,
    Squared,
}

/// <summary>One sample of returns or another series, with the work that its statistics share done once. It belongs to one thread.</summary>
/// <param name="hasGaps">Whether a NaN is a missing cell, which is then held as a zero.</param>
internal sealed class ReturnSeries(int length, bool hasGaps = false)
{
    private readonly Presence? presence = hasGaps ? new(length) : null;
    private readonly SeriesMatrix values = new(Enum.GetValues<Transform>().Length, length);
    private readonly CentredSeries?[] centred = new CentredSeries?[Enum.GetValues<Transform>().Length];
    private readonly bool[] hasValues = new bool[Enum.GetValues<Transform>().Length], isCentred = new bool[Enum.GetValues<Transform>().Length];

    public int Length => length;

    /// <summary>The rows that have a value.</summary>
    public int Count => presence?.Count ?? length;

    /// <summary>Room for a statistic's own use.</summary>
    public List<double> Scratch { get; } = [];

    public ReadOnlySpan<double> this[Transform transform]
    {
        get
        {
            if (!hasValues[(int)transform])
            {
                Simd.Run(new TransformKernel(values, transform));
                hasValues[(int)transform] = true;
            }

            return values[(int)transform];
        }
    }

    public void Load(ReadOnlySpan<double> returns, double scale = 1)
    {
        Series.Affine(returns, scale, 0, values[(int)Transform.Plain]);
        presence?.Take(values[(int)Transform.Plain]);
        Array.Clear(hasValues);
        Array.Clear(isCentred);
        hasValues[(int)Transform.Plain] = true;
    }

    /// <summary>The values without the missing cells. They may lie in <see cref="Scratch"/>.</summary>
    public ReadOnlySpan<double> Present()
    {
        var all = this[Transform.Plain];
        if (presence is null)
        {
            return all;
        }

        Scratch.Clear();
        for (var t = 0; t < length; t++)
        {
            if (presence.Mask[t] > 0)
            {
                Scratch.Add(all[t]);
            }
        }

        return CollectionsMarshal.AsSpan(Scratch);
    }

    public CentredSeries Centred(Transform transform)
    {
        var series = centred[(int)transform] ??= new CentredSeries(length, presence);
        if (!isCentred[(int)transform])
        {
            series.Load(this[transform]);
            isCentred[(int)transform] = true;
        }

        return series;
    }

    private readonly struct TransformKernel(SeriesMatrix values, Transform transform) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double plain = ref values.Start((int)Transform.Plain), result = ref values.Start((int)transform);
            var isSquared = transform == Transform.Squared;
            for (nint t = 0, end = values.PaddedLength; t < end; t += T.Count)
            {
                var value = T.Load(ref plain, t);
                T.Store(isSquared ? value * value : T.Abs(value), ref result, t);
            }
        }
    }
}
