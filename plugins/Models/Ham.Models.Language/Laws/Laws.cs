namespace Ham.Models.Language;

/// <summary>The laws that may follow <c>~</c>, and the arithmetic that they share.</summary>
internal static partial class Laws
{
    public const string NormalName = "normal";

    private const double Infinity = double.PositiveInfinity;

    /// <summary>Above this, a difference of log gammas loses digits, and three terms of Stirling's series lose none.</summary>
    private const double LargeShape = 50;

    private static readonly double LogRootTwoPi = 0.5 * Math.Log(2 * Math.PI);

    public static IReadOnlyDictionary<string, Law> All { get; } = new Law[]
    {
        new Normal(),
        new StudentT(),
        new Uniform(),
        new Bernoulli(),
        new Binomial(),
        new LogNormal(),
        new Gamma(),
        new InverseGamma(),
        new Beta(),
        new Cauchy(),
        new Exponential(),
        new Laplace(),
        new Poisson(),
    }.ToDictionary(law => law.Name);

    private static bool ArePositive(ReadOnlySpan<double> arguments) => arguments is [> 0 and < Infinity, > 0 and < Infinity];

    private static string? NeedBothPositive(double[] a) => a[0] <= 0 || a[1] <= 0 ? "both arguments above 0" : null;

    private static string? NeedScale(double scale) => scale < 0 ? "a scale of 0 or more" : null;

    private static string? NeedSd(double sd) => sd < 0 ? "an sd of 0 or more" : null;

    private static string? NeedChance(double p) => p is < 0 or > 1 ? "a p from 0 to 1" : null;

    private static Node DrawLogGamma(Node shape, Shocks shocks) => shape.Graph.Make(Op.LogOfGammaQuantile, shape, shocks.Uniform());

    /// <summary>log(y^shape e^-y / Γ(shape)) at y = shape · ratio. Written about its peak, it has no large terms that cancel.</summary>
    private static Node GammaKernel(Node shape, Node ratio) => GammaPeak(shape) + (shape * (Log(ratio) - (ratio - 1)));

    private static Node GammaPeak(Node shape) => ByShape(
        shape,
        (shape * (Log(shape) - 1)) - LogGamma(shape),
        (0.5 * Log(shape)) - LogRootTwoPi + OddSeries(shape, -1.0 / 12, 1.0 / 360, -1.0 / 1260));

    private static Node ByShape(Node shape, Node small, Node large) =>
        shape.Graph.Make(Op.IfLess, shape.Graph.Constant(LargeShape), shape, large, small);

    /// <summary>first / x + third / x³ + fifth / x⁵.</summary>
    private static Node OddSeries(Node x, double first, double third, double fifth)
    {
        var inverse = 1 / x;
        return inverse * (first + (Square(inverse) * (third + (fifth * Square(inverse)))));
    }

    /// <summary>e^x - 1, with all its digits near zero.</summary>
    private static Node ExpLessOne(Node x) => (0.5 * x).Apply(Op.Tanh) * (x.Apply(Op.Exp) + 1);

    private static Node WherePositive(Node x, Node logDensity) => WhereAbove(x, 0, logDensity, double.NegativeInfinity);

    private static Node WhereAbove(Node x, double limit, Node value, double otherwise) =>
        x.Graph.Make(Op.IfLess, x.Graph.Constant(limit), x, value, x.Graph.Constant(otherwise));

    private static Node WhereAtMost(Node a, Node b, Node logDensity) =>
        a.Graph.Make(Op.IfLessOrEqual, a, b, logDensity, a.Graph.Constant(double.NegativeInfinity));

    /// <summary>count · log(chance), which is zero for a count of zero even where the chance is zero too.</summary>
    private static Node TimesLog(Node count, Node chance) => Functions.If(count, count * Log(chance), count.Graph.Zero);

    private static Node Chance(Node score) => score.Apply(Op.NormalCdf);

    private static Node LogOdds(Node x) => (x / (1 - x)).Apply(Op.Log);

    private static Node Square(Node x) => x * x;

    private static Node Log(Node x) => x.Apply(Op.Log);

    private static Node LogGamma(Node x) => x.Apply(Op.LogGamma);
}
