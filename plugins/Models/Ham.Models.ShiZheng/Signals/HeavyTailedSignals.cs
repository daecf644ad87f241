using MathNet.Numerics;

namespace Ham.Models.ShiZheng;

/// <summary>A signal given by three functions of a = |x|: the density, the tail Λ(-a), and ∫ z dΛ(z) above a.</summary>
internal abstract class ScalarSignal : Signal
{
    public override double Distribution(double x) => x < 0 ? At(-x).Tail : 1 - At(x).Tail;

    public override double PartialMean(double x) => At(Math.Abs(x)).PartialMean;

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> density, Span<double> tail, Span<double> partialMean)
    {
        for (var t = 0; t < x.Length; t++)
        {
            (density[t], tail[t], partialMean[t]) = At(Math.Abs(x[t]));
        }
    }

    /// <summary>e^-x, and zero where that would be a slow subnormal number.</summary>
    protected static double Decay(double x) => x > 600 ? 0 : Math.Exp(-x);

    protected abstract (double Density, double Tail, double PartialMean) At(double a);
}

internal sealed class LogisticSignal : ScalarSignal
{
    private static readonly double Scale = Math.Sqrt(3) / Math.PI;

    protected override (double, double, double) At(double a)
    {
        var e = Decay(a / Scale);
        var tail = e / (1 + e);
        return (tail * (1 - tail) / Scale, tail, (a * tail) + (Scale * SpecialFunctions.Log1p(e)));
    }
}

internal sealed class LaplaceSignal : ScalarSignal
{
    protected override (double, double, double) At(double a)
    {
        var tail = Decay(Constants.Sqrt2 * a) / 2;
        return (Constants.Sqrt2 * tail, tail, (a + Constants.Sqrt1Over2) * tail);
    }
}

internal sealed class HyperbolicSecantSignal : ScalarSignal
{
    private static readonly double[] Coefficients = InverseTangentIntegral();

    protected override (double, double, double) At(double a)
    {
        var e = Decay(Math.PI * a / 2);
        var tail = 2 / Math.PI * Math.Atan(e);
        return (e / (1 + (e * e)), tail, (a * tail) + (4 / (Math.PI * Math.PI) * e * (e < 1e-8 ? 1 : Polynomial.Evaluate(e * e, Coefficients))));
    }

    /// <summary>Ti2(y)/y = Σ (-y²)^k / (2k+1)², with the weights of Cohen, Rodriguez Villegas and Zagier (2000) so that 22 terms give 16 digits.</summary>
    private static double[] InverseTangentIntegral()
    {
        const int Terms = 22;
        var d = Math.Cosh(Terms * Math.Log(3 + Math.Sqrt(8)));
        var (b, c, coefficients) = (-1.0, -d, new double[Terms]);
        for (var k = 0; k < Terms; k++)
        {
            c = b - c;
            coefficients[k] = c / d / Math.Pow((2 * k) + 1, 2);
            b *= (k + Terms) * (k - Terms) / ((k + 0.5) * (k + 1));
        }

        return coefficients;
    }
}

internal sealed class StudentSignal(double df) : ScalarSignal
{
    private readonly double peak = Math.Exp(SpecialFunctions.GammaLn((df + 1) / 2) - SpecialFunctions.GammaLn(df / 2)) / Math.Sqrt(Math.PI * (df - 2));

    protected override (double, double, double) At(double a)
    {
        var spread = df - 2 + (a * a);
        var density = peak * Math.Pow((df - 2) / spread, (df + 1) / 2);

        // Near zero, the argument of the second form rounds to 1.
        var tail = a < 1 ? 1 - SpecialFunctions.BetaRegularized(0.5, df / 2, a * a / spread) : SpecialFunctions.BetaRegularized(df / 2, 0.5, (df - 2) / spread);
        return (density, tail / 2, spread / (df - 1) * density);
    }
}
