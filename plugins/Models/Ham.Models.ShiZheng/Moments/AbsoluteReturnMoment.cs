using System.Runtime.CompilerServices;

namespace Ham.Models.ShiZheng;

/// <summary>kernel · (|r| - E|C + σε|) for a model return C. With a = |C|/σ, the folded mean is |C| + 2σ(φ(a) - aΦ(-a)).</summary>
internal sealed class AbsoluteReturnMoment(Market market, SeriesMatrix kernel, SeriesMatrix modelReturn)
{
    private readonly SeriesMatrix realReturn = market.Return, kernel = kernel, modelReturn = modelReturn;

    // Never updated without noise, when its zeros reduce the folded mean to |C|.
    private readonly SignalAt fold = new(Signal.Gaussian, market.Length);

    /// <summary>The moment's value in each row, as last evaluated.</summary>
    public SeriesMatrix Values { get; } = market.NewSeries();

    public void Evaluate(double noise, SeriesMatrix values, int series)
    {
        if (noise > 0)
        {
            Series.Affine(modelReturn.Padded(0), 1 / noise, 0, fold.Point.Padded(0));
            fold.Update();
        }

        Simd.Run(new ValueKernel(this, noise));
        Values.Padded(0).CopyTo(values.Padded(series));
    }

    /// <summary>Adds the weights on C to <paramref name="returnWeights"/>, and gives the derivative by σ.</summary>
    public double AddGradient(double noise, SeriesMatrix weights, int series, SeriesMatrix returnWeights)
    {
        var gradient = new GradientKernel(this, weights, series, returnWeights);
        Simd.Run(ref gradient);
        return noise > 0 ? gradient.ByNoise : 0;
    }

    private readonly struct ValueKernel(AbsoluteReturnMoment owner, double noise) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double real = ref owner.realReturn.Start(0), model = ref owner.modelReturn.Start(0), kernel = ref owner.kernel.Start(0);
            ref double density = ref owner.fold.Density.Start(0), tail = ref owner.fold.Tail.Start(0), output = ref owner.Values.Start(0);
            T twiceNoise = 2 * noise;
            var noisy = noise > 0;
            for (nint t = 0, end = owner.Values.PaddedLength; t < end; t += T.Count)
            {
                var size = T.Abs(T.Load(ref model, t));
                if (noisy)
                {
                    size = T.MultiplyAdd(twiceNoise, T.Load(ref density, t), size * T.MultiplyAdd(-2, T.Load(ref tail, t), 1));
                }

                T.Store(T.Load(ref kernel, t) * (T.Abs(T.Load(ref real, t)) - size), ref output, t);
            }
        }
    }

    private struct GradientKernel(AbsoluteReturnMoment owner, SeriesMatrix weights, int series, SeriesMatrix returnWeights) : IKernel
    {
        public double ByNoise { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double model = ref owner.modelReturn.Start(0), kernel = ref owner.kernel.Start(0), input = ref weights.Start(series);
            ref double density = ref owner.fold.Density.Start(0), tail = ref owner.fold.Tail.Start(0), output = ref returnWeights.Start(0);
            T byNoise = 0;
            for (nint t = 0, end = weights.PaddedLength; t < end; t += T.Count)
            {
                var weight = T.Load(ref input, t) * T.Load(ref kernel, t);
                var slope = T.CopySign(T.MultiplyAdd(-2, T.Load(ref tail, t), 1), T.Load(ref model, t));
                T.Store(T.Load(ref output, t) - (weight * slope), ref output, t);
                byNoise = T.MultiplyAdd(weight, T.Load(ref density, t), byNoise);
            }

            ByNoise = -2 * T.Sum(byNoise);
        }
    }
}
