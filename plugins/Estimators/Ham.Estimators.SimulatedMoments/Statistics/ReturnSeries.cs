using System.Runtime.CompilerServices;

namespace Ham.Estimators.SimulatedMoments;

internal enum Transform
{
    Plain,
    Absolute,
    Squared,
}

/// <summary>One sample of returns, with the work that its statistics share done once. It belongs to one thread.</summary>
internal sealed class ReturnSeries(int length)
{
    private readonly SeriesMatrix values = new(Enum.GetValues<Transform>().Length, length);
    private readonly CentredSeries?[] centred = new CentredSeries?[Enum.GetValues<Transform>().Length];
    private readonly bool[] hasValues = new bool[Enum.GetValues<Transform>().Length], isCentred = new bool[Enum.GetValues<Transform>().Length];

    public int Length => length;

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
        Array.Clear(hasValues);
        Array.Clear(isCentred);
        hasValues[(int)Transform.Plain] = true;
    }

    public CentredSeries Centred(Transform transform)
    {
        var series = centred[(int)transform] ??= new CentredSeries(length);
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
