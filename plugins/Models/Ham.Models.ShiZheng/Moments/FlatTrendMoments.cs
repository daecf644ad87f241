using System.Runtime.CompilerServices;

namespace Ham.Models.ShiZheng;

/// <summary>g2 = φ(Δ/h)(r - A) and g3 = φ(Δ/h)(r̃² - Ã² - v), for a model return A.</summary>
internal sealed class FlatTrendMoments(Market market, SeriesMatrix modelReturn)
{
    private readonly Market market = market;
    private readonly SeriesMatrix modelReturn = modelReturn;
    private double modelMean;

    public void Evaluate(double mean, double noise, SeriesMatrix values)
    {
        modelMean = mean;
        Simd.Run(new ValueKernel(this, noise, values));
    }

    /// <summary>Adds the weights on A to <paramref name="returnWeights"/>, and gives the derivative by σ.</summary>
    public double AddGradient(double noise, SeriesMatrix weights, SeriesMatrix returnWeights)
    {
        var kernel = new GradientKernel(this, weights, returnWeights);
        Simd.Run(ref kernel);
        Series.Affine(returnWeights[0], 1, -kernel.ByCentred / market.Length, returnWeights[0]);
        return -2 * noise * kernel.SecondWeight;
    }

    private readonly struct ValueKernel(FlatTrendMoments owner, double noise, SeriesMatrix values) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double real = ref owner.market.Return.Start(0), model = ref owner.modelReturn.Start(0), kernels = ref owner.market.TrendKernel.Start(0);
            ref double g2 = ref values.Start(1), g3 = ref values.Start(2);
            T realMean = owner.market.MeanReturn, modelMean = owner.modelMean, v = noise * noise;
            for (nint t = 0, end = values.PaddedLength; t < end; t += T.Count)
            {
                T r = T.Load(ref real, t), fitted = T.Load(ref model, t), kernel = T.Load(ref kernels, t);
                T x = r - realMean, f = fitted - modelMean;
                T.Store(kernel * (r - fitted), ref g2, t);
                T.Store(kernel * ((x * x) - T.MultiplyAdd(f, f, v)), ref g3, t);
            }
        }
    }

    private struct GradientKernel(FlatTrendMoments owner, SeriesMatrix weights, SeriesMatrix returnWeights) : IKernel
    {
        public double ByCentred { get; private set; }

        public double SecondWeight { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double model = ref owner.modelReturn.Start(0), kernels = ref owner.market.TrendKernel.Start(0), output = ref returnWeights.Start(0);
            ref double g2 = ref weights.Start(1), g3 = ref weights.Start(2);
            T modelMean = owner.modelMean, byCentred = 0, secondWeight = 0;
            for (nint t = 0, end = weights.PaddedLength; t < end; t += T.Count)
            {
                T kernel = T.Load(ref kernels, t), second = kernel * T.Load(ref g3, t);
                var centred = -2 * second * (T.Load(ref model, t) - modelMean);
                T.Store(T.Load(ref output, t) + centred - (kernel * T.Load(ref g2, t)), ref output, t);
                byCentred += centred;
                secondWeight += second;
            }

            (ByCentred, SecondWeight) = (T.Sum(byCentred), T.Sum(secondWeight));
        }
    }
}
