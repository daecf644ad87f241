using System.Runtime.CompilerServices;

namespace Ham.Models.ShiZheng;

/// <summary>The vector form of <see cref="PlainModel.Demand"/>, and its derivatives.</summary>
internal sealed class SwitchingDemand(Market market, Signal signal) : Demand(market)
{
    private readonly SignalAt upper = new(signal, market.Length);
    private readonly SignalAt lower = new(signal, market.Length);
    private readonly Convention thresholds = market.Sample.Conventions.Thresholds;

    public override void Evaluate(in Theta theta)
    {
        var scales = Scales.Of(theta, thresholds);
        Simd.Run(new ThresholdKernel(this, theta.Alpha, scales));
        upper.Update();
        lower.Update();
        Simd.Run(new ReturnKernel(this, theta.Tau, scales.Demand));
    }

    public override void AddGradient(in Theta theta, SeriesMatrix returnWeights, ref Theta gradient)
    {
        var scales = Scales.Of(theta, thresholds);
        var kernel = new GradientKernel(this, returnWeights, theta.Tau, scales.Demand);
        Simd.Run(ref kernel);
        kernel.LogScales.AddTo(ref gradient, theta, thresholds);
        gradient.Tau += kernel.Tau;
        gradient.Alpha += scales.Gap * kernel.Mispricing;
    }

    /// <summary>Λ(high) - Λ(low). With both in one tail, the difference of the tails keeps the digits that this would lose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Between<T>(T high, T low, T highTail, T lowTail)
        where T : struct, ILanes<T> => T.Abs(T.IfLess(0, high * low, lowTail - highTail, 1 - highTail - lowTail));

    /// <summary>The signals δ ± ζ between which an agent is a chartist.</summary>
    private readonly struct ThresholdKernel(SwitchingDemand demand, double alpha, Scales scales) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            var market = demand.Market;
            ref double mispricing = ref market.Mispricing.Start(0), innovation = ref market.Innovation.Start(0), trend = ref market.Trend.Start(0);
            ref double upper = ref demand.upper.Point.Start(0), lower = ref demand.lower.Point.Start(0);
            T onePlusAlpha = 1 + alpha, perGap = scales.Gap, perTrend = scales.Trend;
            for (nint t = 0, end = market.Trend.PaddedLength; t < end; t += T.Count)
            {
                var delta = perGap * T.MultiplyAdd(onePlusAlpha, T.Load(ref mispricing, t), T.Load(ref innovation, t));
                var zeta = perTrend * T.Abs(T.Load(ref trend, t));
                T.Store(delta + zeta, ref upper, t);
                T.Store(delta - zeta, ref lower, t);
            }
        }
    }

    private readonly struct ReturnKernel(SwitchingDemand demand, double tau, double scale) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double upper = ref demand.upper.Point.Start(0), upperTail = ref demand.upper.Tail.Start(0), upperMean = ref demand.upper.PartialMean.Start(0);
            ref double lower = ref demand.lower.Point.Start(0), lowerTail = ref demand.lower.Tail.Start(0), lowerMean = ref demand.lower.PartialMean.Start(0);
            ref double trend = ref demand.Market.Trend.Start(0), result = ref demand.Return.Start(0), fraction = ref demand.Fraction.Start(0);
            T intensity = tau, perBracket = scale;
            for (nint t = 0, end = demand.Return.PaddedLength; t < end; t += T.Count)
            {
                T high = T.Load(ref upper, t), low = T.Load(ref lower, t), highTail = T.Load(ref upperTail, t), lowTail = T.Load(ref lowerTail, t);
                var m = Between(high, low, highTail, lowTail);
                var bracket = T.Load(ref upperMean, t) - T.Load(ref lowerMean, t) - ((1 - m) * (0.5 * (high + low)));
                T.Store(m, ref fraction, t);
                T.Store(T.MultiplyAdd(perBracket, bracket, intensity * m * T.Load(ref trend, t)), ref result, t);
            }
        }
    }

    /// <summary>With density λ and s the bracket's scale: ∂R/∂(δ+ζ) = λ(δ+ζ)(τΔ - sζ) and ∂R/∂(δ-ζ) = -λ(δ-ζ)(τΔ + sζ).</summary>
    private struct GradientKernel(SwitchingDemand demand, SeriesMatrix returnWeights, double tau, double scale) : IKernel
    {
        public Scales LogScales { get; private set; }

        public double Tau { get; private set; }

        public double Mispricing { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double upper = ref demand.upper.Point.Start(0), upperDensity = ref demand.upper.Density.Start(0);
            ref double lower = ref demand.lower.Point.Start(0), lowerDensity = ref demand.lower.Density.Start(0);
            ref double trends = ref demand.Market.Trend.Start(0), mispricing = ref demand.Market.Mispricing.Start(0);
            ref double result = ref demand.Return.Start(0), fraction = ref demand.Fraction.Start(0), weights = ref returnWeights.Start(0);
            T intensity = tau, perBracket = scale, byGap = 0, byTrend = 0, byReturn = 0, byTau = 0, byMispricing = 0;
            for (nint t = 0, end = returnWeights.PaddedLength; t < end; t += T.Count)
            {
                T high = T.Load(ref upper, t), low = T.Load(ref lower, t), m = T.Load(ref fraction, t);
                T weight = T.Load(ref weights, t), trend = T.Load(ref trends, t), zeta = 0.5 * (high - low);
                var viaHigh = T.Load(ref upperDensity, t) * ((intensity * trend) - (perBracket * zeta));
                var viaLow = T.Load(ref lowerDensity, t) * T.MultiplyAdd(intensity, trend, perBracket * zeta);
                var viaDelta = weight * (viaHigh - viaLow - (perBracket * (1 - m)));
                byGap = T.MultiplyAdd(viaDelta, high - zeta, byGap);
                byMispricing = T.MultiplyAdd(viaDelta, T.Load(ref mispricing, t), byMispricing);
                byTrend = T.MultiplyAdd(weight * zeta, viaHigh + viaLow, byTrend);
                byTau = T.MultiplyAdd(weight * m, trend, byTau);
                byReturn = T.MultiplyAdd(weight, T.Load(ref result, t), byReturn);
            }

            (Tau, Mispricing) = (T.Sum(byTau), T.Sum(byMispricing));
            LogScales = new Scales(T.Sum(byGap), T.Sum(byTrend), T.Sum(byReturn) - (tau * Tau));
        }
    }
}
