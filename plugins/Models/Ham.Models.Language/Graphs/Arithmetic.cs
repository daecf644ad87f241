using MathNet.Numerics;

namespace Ham.Models.Language;

/// <summary>What each operation means, on plain numbers.</summary>
internal static class Arithmetic
{
    public static double Apply(Op op, ReadOnlySpan<double> x) => op switch
    {
        Op.Keep => x[0],
        Op.Add => x[0] + x[1],
        Op.Subtract => x[0] - x[1],
        Op.Multiply => x[0] * x[1],
        Op.Divide => x[0] / x[1],
        Op.Negate => -x[0],
        Op.Abs => Math.Abs(x[0]),
        Op.Sqrt => Math.Sqrt(x[0]),
        Op.Round => Math.Round(x[0]),
        Op.Min => Math.Min(x[0], x[1]),
        Op.Max => Math.Max(x[0], x[1]),
        Op.IfLess => x[0] < x[1] ? x[2] : x[3],
        Op.IfLessOrEqual => x[0] <= x[1] ? x[2] : x[3],
        Op.IfEqual => x[0] == x[1] ? x[2] : x[3],
        Op.Sign => double.IsNaN(x[0]) ? x[0] : Math.Sign(x[0]),
        Op.Exp => Math.Exp(x[0]),
        Op.Log => Math.Log(x[0]),
        Op.LogOnePlus => double.IsFinite(x[0]) ? SpecialFunctions.Log1p(x[0]) : Math.Log(x[0]),
        Op.Power => Math.Pow(x[0], x[1]),
        Op.Tanh => Math.Tanh(x[0]),
        Op.Sinh => Math.Sinh(x[0]),
        Op.Logistic => 1 / (1 + Math.Exp(-x[0])),
        Op.NormalPdf => Constants.InvSqrt2Pi * Math.Exp(-0.5 * x[0] * x[0]),
        Op.NormalCdf => 0.5 * SpecialFunctions.Erfc(-x[0] / Constants.Sqrt2),
        Op.LogGamma => x[0] > 0 ? SpecialFunctions.GammaLn(x[0]) : double.NaN,
        Op.Digamma => x[0] > 0 ? SpecialFunctions.DiGamma(x[0]) : double.NaN,
        Op.LogOfGammaQuantile => Quantiles.LogOfGamma(x[0], x[1]),
        Op.BinomialQuantile => Quantiles.Binomial(x[0], x[1], x[2]),
        Op.NormalQuantile => NormalScores.OfChance(x[0]),
        Op.StudentScore => NormalScores.OfStudent(x[0], x[1]),
        Op.StudentAtScore => NormalScores.StudentAt(x[0], x[1]),
        Op.GammaScore => NormalScores.OfGamma(x[0], x[1]),
        Op.GammaAtScore => NormalScores.LogOfGammaAt(x[0], x[1]),
        Op.BetaScore => NormalScores.OfBeta(x[0], x[1], x[2]),
        Op.BetaAtScore => NormalScores.LogOddsOfBetaAt(x[0], x[1], x[2]),
        Op.MultiplyAdd => (x[0] * x[1]) + x[2],
        Op.And => FromBits(Bits(x[0]) & Bits(x[1])),
        Op.Or => FromBits(Bits(x[0]) | Bits(x[1])),
        Op.ShiftToExponent => FromBits(Bits(x[0]) << MantissaBits),
        Op.ShiftFromExponent => FromBits(Bits(x[0]) >> MantissaBits),
        _ => throw new ArgumentOutOfRangeException(nameof(op), op, "It is no arithmetic."),
    };

    public const int MantissaBits = 52;

    private static ulong Bits(double value) => BitConverter.DoubleToUInt64Bits(value);

    private static double FromBits(ulong bits) => BitConverter.UInt64BitsToDouble(bits);
}
