using System.Runtime.CompilerServices;

namespace Ham.Models.ShiZheng;

/// <summary>g2 and g3 near Δ = 0 and g4 near gap = 0, on the model's return or on its published limits.</summary>
internal sealed class SwitchingThinSet : IThinSet
{
    private readonly Market market;
    private readonly SeriesMatrix scaledGap;
    private readonly SeriesMatrix gapKernel;
    private readonly LimitReturns? limits;
    private readonly FlatTrendMoments g2AndG3;
    private readonly AbsoluteReturnMoment g4;

    public SwitchingThinSet(Market market, Demand demand, Signal signal)
    {
        (this.market, scaledGap, gapKernel) = (market, market.NewSeries(), market.NewSeries());
        limits = market.Sample.Conventions.ThinMoments == Convention.Published ? new LimitReturns(market, signal) : null;
        g2AndG3 = new FlatTrendMoments(market, limits?.AtFlatTrend ?? demand.Return);
        g4 = new AbsoluteReturnMoment(market, gapKernel, limits?.AtNoGap ?? demand.Return);
    }

    public IReadOnlyList<Moment> Moments { get; } =
    [
        new("g2", "mean return near trend = 0", IsThinSet: true),
        new("g3", "variance of the return near trend = 0", IsThinSet: true),
        new("g4", "absolute return near gap = 0", IsThinSet: true),
    ];

    public void Evaluate(in Theta theta, double meanReturn, SeriesMatrix values)
    {
        Series.Affine(market.Innovation.Padded(0), 1 / market.Bandwidth, 0, scaledGap.Padded(0));
        Series.AddScaled(market.Mispricing.Padded(0), (1 + theta.Alpha) / market.Bandwidth, scaledGap.Padded(0));
        Normal.Density(scaledGap.Padded(0), gapKernel.Padded(0));
        limits?.Evaluate(theta);
        g2AndG3.Evaluate(limits is null ? meanReturn : Series.Mean(limits.AtFlatTrend[0]), theta.Noise, values);
        g4.Evaluate(theta.Noise, values, 3);
    }

    public void AddGradient(in Theta theta, SeriesMatrix weights, SeriesMatrix returnWeights, ref Theta gradient)
    {
        limits?.ClearWeights();
        gradient.Noise += g2AndG3.AddGradient(theta.Noise, weights, limits?.FlatTrendWeights ?? returnWeights);
        gradient.Noise += g4.AddGradient(theta.Noise, weights, 3, limits?.NoGapWeights ?? returnWeights);
        limits?.AddGradient(theta, ref gradient);
        var kernel = new GapKernelGradient(this, weights);
        Simd.Run(ref kernel);
        gradient.Alpha -= kernel.Sum / market.Bandwidth;
    }

    public IReadOnlyList<ThinSetKernel> Kernels() => [new("trend = 0", market.TrendKernel[0].ToArray()), new("gap = 0", gapKernel[0].ToArray())];

    /// <summary>α moves g4's kernel too: φ'(z) = -z φ(z).</summary>
    private struct GapKernelGradient(SwitchingThinSet owner, SeriesMatrix weights) : IKernel
    {
        public double Sum { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double weight = ref weights.Start(3), moment = ref owner.g4.Values.Start(0);
            ref double z = ref owner.scaledGap.Start(0), mispricing = ref owner.market.Mispricing.Start(0);
            T sum = 0;
            for (nint t = 0, end = weights.PaddedLength; t < end; t += T.Count)
            {
                sum = T.MultiplyAdd(T.Load(ref weight, t) * T.Load(ref moment, t), T.Load(ref z, t) * T.Load(ref mispricing, t), sum);
            }

            Sum = T.Sum(sum);
        }
    }
}
