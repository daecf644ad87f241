using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>A series less its mean. Its autocorrelations use the whole sample's mean and sum of squares.</summary>
/// <param name="presence">Its cells, if some are missing. A missing cell has a deviation of zero.</param>
internal sealed class CentredSeries(int length, Presence? presence)
{
    private readonly SeriesMatrix deviations = new(1, length, margin: SeriesMatrix.Alignment);

    /// <summary>At t, the sum of the deviations at t - 2, t - 1 and t.</summary>
    private readonly SeriesMatrix triples = new(1, length);
    private bool hasTriples;

    public double Mean { get; private set; }

    public double SumOfSquares { get; private set; }

    public ReadOnlySpan<double> Deviations => deviations[0];

    private Presence? Cells => presence;

    private int Count => presence?.Count ?? length;

    public void Load(ReadOnlySpan<double> values)
    {
        Mean = presence is null ? Series.Mean(values) : Series.Mean(values) * length / presence.Count;
        var centring = new CentringKernel(values, Mean, deviations);
        Simd.Run(ref centring);
        SumOfSquares = centring.SumOfSquares;
        hasTriples = false;
        if (presence is not null)
        {
            ClearMissing(presence.Mask);
        }
    }

    public double Autocorrelation(int lag) => Series.Dot(Deviations[lag..], Deviations) / SumOfSquares * ForMissingPairs(this, lag);

    /// <summary>The correlation with another series, <paramref name="lag"/> rows before.</summary>
    public double CrossCorrelation(CentredSeries earlier, int lag) =>
        Series.Dot(Deviations[lag..], earlier.Deviations) / Math.Sqrt(SumOfSquares * earlier.SumOfSquares) * ForMissingPairs(earlier, lag);

    /// <summary>The mean of the autocorrelations at a lag and at its two neighbours, or for lag 1 at lags 1 and 2.</summary>
    public double SmoothedAutocorrelation(int lag)
    {
        if (lag == 1)
        {
            return (Autocorrelation(1) + Autocorrelation(2)) / 2;
        }

        if (presence is not null)
        {
            return (Autocorrelation(lag - 1) + Autocorrelation(lag) + Autocorrelation(lag + 1)) / 3;
        }

        if (!hasTriples)
        {
            Simd.Run(new TripleKernel(deviations, triples));
            hasTriples = true;
        }

        return Series.Dot(Deviations[(lag - 1)..], triples[0]) / (3 * SumOfSquares);
    }

    private void ClearMissing(ReadOnlySpan<double> mask)
    {
        var own = deviations[0];
        for (var t = 0; t < own.Length; t++)
        {
            own[t] *= mask[t];
        }

        SumOfSquares = Series.Dot(own, own);
    }

    /// <summary>With gaps, a correlation takes the mean product of the pairs that there are, and each series' own mean square.</summary>
    private double ForMissingPairs(CentredSeries earlier, int lag) => (presence, earlier.Cells) switch
    {
        (null, null) => 1,
        var (now, before) => Math.Sqrt((double)Count * earlier.Count) / (now, before) switch
        {
            (null, _) => Series.Dot(before!.Mask[..^lag], before.Mask),
            (_, null) => Series.Dot(now.Mask[lag..], now.Mask[lag..]),
            _ => Series.Dot(now.Mask[lag..], before.Mask),
        },
    };

    /// <summary>Writes the deviations and sums their squares in one pass, since a long sample outgrows the fastest cache.</summary>
    private ref struct CentringKernel(ReadOnlySpan<double> values, double mean, SeriesMatrix deviations) : IKernel
    {
        private readonly ReadOnlySpan<double> values = values[..deviations.Length];

        public double SumOfSquares { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double source = ref MemoryMarshal.GetReference(values), target = ref deviations.Start(0);
            T means = mean, first = 0, second = 0;
            nint t = 0, end = values.Length;
            for (; t + (2 * T.Count) <= end; t += 2 * T.Count)
            {
                T a = T.Load(ref source, t) - means, b = T.Load(ref source, t + T.Count) - means;
                T.Store(a, ref target, t);
                T.Store(b, ref target, t + T.Count);
                (first, second) = (T.MultiplyAdd(a, a, first), T.MultiplyAdd(b, b, second));
            }

            var rest = 0.0;
            for (; t < end; t++)
            {
                var deviation = Unsafe.Add(ref source, t) - mean;
                Unsafe.Add(ref target, t) = deviation;
                rest += deviation * deviation;
            }

            SumOfSquares = T.Sum(first + second) + rest;
        }
    }

    private readonly struct TripleKernel(SeriesMatrix deviations, SeriesMatrix triples) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double source = ref deviations.Start(0), target = ref triples.Start(0);
            for (nint t = 0, end = triples.PaddedLength; t < end; t += T.Count)
            {
                T.Store(T.Load(ref source, t - 2) + T.Load(ref source, t - 1) + T.Load(ref source, t), ref target, t);
            }
        }
    }
}
