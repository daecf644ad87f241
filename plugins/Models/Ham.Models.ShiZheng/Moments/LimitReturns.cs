using System.Runtime.CompilerServices;

namespace Ham.Models.ShiZheng;

/// <summary>The returns that the published thin-set moments use: -η gap/(1+α) at Δ = 0, and τ(2Λ(ζ) - 1)Δ at gap = 0.</summary>
internal sealed class LimitReturns
{
    private readonly Market market;
    private readonly SignalAt zeta;
    private readonly Convention thresholds;

    public LimitReturns(Market market, Signal signal)
    {
        (this.market, zeta, thresholds) = (market, new SignalAt(signal, market.Length), market.Sample.Conventions.Thresholds);
        (AtFlatTrend, AtNoGap, FlatTrendWeights, NoGapWeights) = (market.NewSeries(), market.NewSeries(), market.NewSeries(), market.NewSeries());
    }

    public SeriesMatrix AtFlatTrend { get; }

    public SeriesMatrix AtNoGap { get; }

    public SeriesMatrix FlatTrendWeights { get; }

    public SeriesMatrix NoGapWeights { get; }

    public void Evaluate(in Theta theta)
    {
        // The density and the tail are even, so ζ may keep the sign of Δ.
        Series.Affine(market.Trend.Padded(0), Scales.Of(theta, thresholds).Trend, 0, zeta.Point.Padded(0));
        zeta.Update();
        Simd.Run(new ValueKernel(this, theta));
    }

    public void ClearWeights()
    {
        FlatTrendWeights.Padded(0).Clear();
        NoGapWeights.Padded(0).Clear();
    }

    public void AddGradient(in Theta theta, ref Theta gradient)
    {
        var weights = FlatTrendWeights.Padded(0);
        gradient.Eta += Series.Dot(weights, AtFlatTrend.Padded(0)) / theta.Eta;
        gradient.Alpha += Series.Dot(weights, market.Innovation.Padded(0)) * theta.Eta / ((1 + theta.Alpha) * (1 + theta.Alpha));
        if (theta.Tau > 0)
        {
            var kernel = new GradientKernel(this);
            Simd.Run(ref kernel);
            gradient.Tau += Series.Dot(NoGapWeights.Padded(0), AtNoGap.Padded(0)) / theta.Tau;
            new Scales(0, 2 * theta.Tau * kernel.Sum, 0).AddTo(ref gradient, theta, thresholds);
        }
    }

    private readonly struct ValueKernel(LimitReturns owner, Theta theta) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double mispricing = ref owner.market.Mispricing.Start(0), innovation = ref owner.market.Innovation.Start(0), trend = ref owner.market.Trend.Start(0);
            ref double tail = ref owner.zeta.Tail.Start(0), flat = ref owner.AtFlatTrend.Start(0), noGap = ref owner.AtNoGap.Start(0);
            T perMispricing = -theta.Eta, perInnovation = -theta.Eta / (1 + theta.Alpha), tau = theta.Tau;
            for (nint t = 0, end = owner.AtNoGap.PaddedLength; t < end; t += T.Count)
            {
                T.Store(T.MultiplyAdd(perMispricing, T.Load(ref mispricing, t), perInnovation * T.Load(ref innovation, t)), ref flat, t);
                T.Store(tau * T.MultiplyAdd(-2, T.Load(ref tail, t), 1) * T.Load(ref trend, t), ref noGap, t);
            }
        }
    }

    private struct GradientKernel(LimitReturns owner) : IKernel
    {
        public double Sum { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double weight = ref owner.NoGapWeights.Start(0), trend = ref owner.market.Trend.Start(0);
            ref double zeta = ref owner.zeta.Point.Start(0), density = ref owner.zeta.Density.Start(0);
            T sum = 0;
            for (nint t = 0, end = owner.AtNoGap.PaddedLength; t < end; t += T.Count)
            {
                sum = T.MultiplyAdd(T.Load(ref weight, t) * T.Load(ref trend, t), T.Load(ref density, t) * T.Abs(T.Load(ref zeta, t)), sum);
            }

            Sum = T.Sum(sum);
        }
    }
}
