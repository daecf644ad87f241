using MathNet.Numerics;

namespace Ham.Models.ShiZheng;

/// <summary>The distribution Λ of the agents' private signals: symmetric, with variance 1.</summary>
internal abstract class Signal
{
    public static Signal Gaussian { get; } = new GaussianSignal();

    public static OptionSpec[] Options { get; } =
    [
        OptionSpec.Choice("signal", ["normal", "logistic", "laplace", "hyperbolic-secant", "student-t"], "The distribution of the agents' private signals, each with variance 1"),
        OptionSpec.Number("df", 5, 3, 1000, "The degrees of freedom of a student-t signal") with
        {
            IdleBecause = options => options.Choice("signal") == "student-t" ? null : "signal is not student-t",
        },
    ];

    /// <summary>The signal that the options name; normal for a model without that option.</summary>
    public static Signal From(OptionValues options) => options.All.GetValueOrDefault("signal") switch
    {
        "logistic" => new LogisticSignal(),
        "laplace" => new LaplaceSignal(),
        "hyperbolic-secant" => new HyperbolicSecantSignal(),
        "student-t" => new StudentSignal(options.Number("df")),
        _ => Gaussian,
    };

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
