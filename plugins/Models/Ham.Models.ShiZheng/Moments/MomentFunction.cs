using System.Runtime.CompilerServices;

namespace Ham.Models.ShiZheng;

/// <summary>
/// The vector form of <see cref="PlainModel.Moments"/>: g1, then the thin-set moments, then g5 to g8.
/// The gradient runs backwards, from weights on the moments to weights on R to the parameters.
/// </summary>
internal sealed class MomentFunction(Market market, Demand demand, IThinSet thinSet, ThetaLayout layout) : IDifferentiableMoments
{
    private readonly Market market = market;
    private readonly Demand demand = demand;
    private readonly SeriesMatrix returnWeights = market.NewSeries();
    private readonly int g5 = 1 + thinSet.Moments.Count;
    private double meanReturn;

    public IReadOnlyList<Moment> Moments { get; } =
    [
        new("g1", "variance of the fundamental's innovation"),
        .. thinSet.Moments,
        new("g5", "mean return"),
        new("g6", "variance of the return"),
        new("g7", "third central moment of the return"),
        new("g8", "fourth central moment of the return"),
    ];

    public int Length => market.Length;

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Length);
        var point = layout.Read(theta);
        demand.Evaluate(point);
        meanReturn = Series.Mean(demand.Return[0]);
        Simd.Run(new ValueKernel(this, point, values));
        thinSet.Evaluate(point, meanReturn, values);
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, Length);
        var point = layout.Read(theta);
        var kernel = new GradientKernel(this, point, weights);
        Simd.Run(ref kernel);
        var result = kernel.Gradient;
        Series.Affine(returnWeights[0], 1, -kernel.ByCentredReturn / Length, returnWeights[0]);
        thinSet.AddGradient(point, weights, returnWeights, ref result);
        demand.AddGradient(point, returnWeights, ref result);
        layout.Write(result, gradient);
    }

    public IReadOnlyList<ThinSetKernel> Kernels(ReadOnlySpan<double> theta)
    {
        Evaluate(theta, new SeriesMatrix(Moments.Count, Length));
        return thinSet.Kernels();
    }

    private readonly struct ValueKernel(MomentFunction owner, Theta theta, SeriesMatrix values) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double real = ref owner.market.Return.Start(0), model = ref owner.demand.Return.Start(0), innovations = ref owner.market.Innovation.Start(0);
            ref double g1 = ref values.Start(0), g5 = ref values.Start(owner.g5), g6 = ref values.Start(owner.g5 + 1);
            ref double g7 = ref values.Start(owner.g5 + 2), g8 = ref values.Start(owner.g5 + 3);
            var noise = theta.Noise * theta.Noise;
            T realMean = owner.market.MeanReturn, modelMean = owner.meanReturn, variance = theta.Sigma * theta.Sigma;
            T v = noise, v3 = 3 * noise, v6 = 6 * noise, vv3 = 3 * noise * noise;
            for (nint t = 0, end = values.PaddedLength; t < end; t += T.Count)
            {
                T r = T.Load(ref real, t), fitted = T.Load(ref model, t), innovation = T.Load(ref innovations, t);
                T x = r - realMean, f = fitted - modelMean, xx = x * x, ff = f * f;
                T.Store((innovation * innovation) - variance, ref g1, t);
                T.Store(r - fitted, ref g5, t);
                T.Store(xx - ff - v, ref g6, t);
                T.Store((xx * x) - (f * (ff + v3)), ref g7, t);
                T.Store((xx * xx) - T.MultiplyAdd(ff, ff + v6, vv3), ref g8, t);
            }
        }
    }

    private struct GradientKernel(MomentFunction owner, Theta theta, SeriesMatrix weights) : IKernel
    {
        public Theta Gradient { get; private set; }

        public double ByCentredReturn { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double model = ref owner.demand.Return.Start(0), output = ref owner.returnWeights.Start(0);
            ref double g1 = ref weights.Start(0), g5 = ref weights.Start(owner.g5), g6 = ref weights.Start(owner.g5 + 1);
            ref double g7 = ref weights.Start(owner.g5 + 2), g8 = ref weights.Start(owner.g5 + 3);
            T modelMean = owner.meanReturn, v = theta.Noise * theta.Noise, bySigma = 0, byNoise = 0, byCentred = 0;
            for (nint t = 0, end = weights.PaddedLength; t < end; t += T.Count)
            {
                T w6 = T.Load(ref g6, t), w7 = 3 * T.Load(ref g7, t), w8 = T.Load(ref g8, t);
                T f = T.Load(ref model, t) - modelMean, second = T.MultiplyAdd(f, f, v);
                var centred = T.MultiplyAdd(-2 * f, T.MultiplyAdd(2 * w8, T.MultiplyAdd(2, v, second), w6), -1 * w7 * second);
                T.Store(centred - T.Load(ref g5, t), ref output, t);
                byCentred += centred;
                bySigma += T.Load(ref g1, t);
                byNoise += T.MultiplyAdd(6 * w8, second, T.MultiplyAdd(f, w7, w6));
            }

            ByCentredReturn = T.Sum(byCentred);
            Gradient = new Theta(-2 * theta.Sigma * T.Sum(bySigma), 0, 0, 0, -2 * theta.Noise * T.Sum(byNoise));
        }
    }
}
