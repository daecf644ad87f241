using System.Runtime.CompilerServices;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>A series less its mean. Its autocorrelations use the whole sample's mean and sum of squares.</summary>
internal sealed class CentredSeries(int length)
{
    private readonly SeriesMatrix deviations = new(1, length, margin: SeriesMatrix.Alignment);

    /// <summary>At t, the sum of the deviations at t - 2, t - 1 and t.</summary>
    private readonly SeriesMatrix triples = new(1, length);
    private bool hasTriples;

    public double Mean { get; private set; }

    public double SumOfSquares { get; private set; }

    public ReadOnlySpan<double> Deviations => deviations[0];

    public void Load(ReadOnlySpan<double> values)
    {
        Mean = Series.Mean(values);
        Series.Affine(values, 1, -Mean, deviations[0]);
        SumOfSquares = Series.Dot(Deviations, Deviations);
        hasTriples = false;
    }

    public double Autocorrelation(int lag) => Series.Dot(Deviations[lag..], Deviations) / SumOfSquares;

    /// <summary>The mean of the autocorrelations at a lag and at its two neighbours, or for lag 1 at lags 1 and 2.</summary>
    public double SmoothedAutocorrelation(int lag)
    {
        if (lag == 1)
        {
            return (Autocorrelation(1) + Autocorrelation(2)) / 2;
        }

        if (!hasTriples)
        {
            Simd.Run(new TripleKernel(deviations, triples));
            hasTriples = true;
        }

        return Series.Dot(Deviations[(lag - 1)..], triples[0]) / (3 * SumOfSquares);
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
