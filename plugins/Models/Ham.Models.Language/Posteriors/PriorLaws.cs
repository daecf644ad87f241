using MathNet.Numerics;
using Library = MathNet.Numerics.Distributions;

namespace Ham.Models.Language;

/// <summary>What a hierarchical prior needs to know of its law.</summary>
/// <param name="Lower">The least value that it can give under any arguments.</param>
/// <param name="Below">Its weight below a value within its support, given its arguments.</param>
/// <param name="CentrePlace">The argument that only shifts it, which the one that only stretches it follows; null if it has none.</param>
internal sealed record PriorLaw(double Lower, double Upper, Func<ReadOnlySpan<double>, double, double> Below, int? CentrePlace = null)
{
    /// <summary>Whether those two shift and stretch its log.</summary>
    public bool IsInLogs { get; init; }
}

/// <summary>The continuous laws.</summary>
internal static class PriorLaws
{
    private const double Infinity = double.PositiveInfinity;

    public static IReadOnlyDictionary<string, PriorLaw> All { get; } = new Dictionary<string, PriorLaw>
    {
        [Laws.NormalName] = new(-Infinity, Infinity, (a, x) => Normal((x - a[0]) / a[1]), CentrePlace: 0),
        ["student_t"] = new(-Infinity, Infinity, (a, x) => a[0] > 0 ? Library.StudentT.CDF(0, 1, a[0], (x - a[1]) / a[2]) : double.NaN, CentrePlace: 1),
        ["cauchy"] = new(-Infinity, Infinity, (a, x) => Math.Atan2(a[1], a[0] - x) / Math.PI, CentrePlace: 0),
        ["laplace"] = new(-Infinity, Infinity, (a, x) => Laplace((x - a[0]) / a[1]), CentrePlace: 0),
        ["lognormal"] = new(0, Infinity, (a, x) => Normal((Math.Log(x) - a[0]) / a[1]), CentrePlace: 0) { IsInLogs = true },
        ["uniform"] = new(-Infinity, Infinity, (a, x) => Math.Clamp((x - a[0]) / (a[1] - a[0]), 0, 1)),
        ["exponential"] = new(0, Infinity, (a, x) => -SpecialFunctions.Expm1(-a[0] * x)),
        ["gamma"] = new(0, Infinity, (a, x) => ArePositive(a) ? SpecialFunctions.GammaLowerRegularized(a[0], a[1] * x) : double.NaN),
        ["inverse_gamma"] = new(0, Infinity, (a, x) => ArePositive(a) ? SpecialFunctions.GammaUpperRegularized(a[0], a[1] / x) : double.NaN),
        ["beta"] = new(0, 1, (a, x) => ArePositive(a) ? SpecialFunctions.BetaRegularized(a[0], a[1], x) : double.NaN),
    };

    private static bool ArePositive(ReadOnlySpan<double> arguments) => arguments is [> 0 and < Infinity, > 0 and < Infinity];

    private static double Normal(double z) => double.IsNaN(z) ? z : 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

    private static double Laplace(double z) => z < 0 ? 0.5 * Math.Exp(z) : 1 - (0.5 * Math.Exp(-z));
}
