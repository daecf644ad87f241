using MathNet.Numerics;

namespace Ham.Models.ShiZheng;

/// <summary>The distribution Λ of the agents' private signals: symmetric, with variance 1.</summary>
internal abstract class Signal
{
    public static Signal Gaussian { get; } = new GaussianSignal();

    public static Signal From(OptionValues options) => Gaussian;

    public abstract double Distribution(double x);

    /// <summary>∫ z dΛ(z) above x, which is φ(x) for the normal distribution.</summary>
    public abstract double PartialMean(double x);

    /// <summary>Writes the density, the tail Λ(-|x|) and the partial mean at each point.</summary>
    public abstract void Evaluate(ReadOnlySpan<double> x, Span<double> density, Span<double> tail, Span<double> partialMean);

    private sealed class GaussianSignal : Signal
    {
        public override double Distribution(double x) => SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2;

        public override double PartialMean(double x) => Math.Exp(-x * x / 2) * Constants.InvSqrt2Pi;

        public override void Evaluate(ReadOnlySpan<double> x, Span<double> density, Span<double> tail, Span<double> partialMean) =>
            Normal.DensityAndTail(x, density, tail);
    }
}
