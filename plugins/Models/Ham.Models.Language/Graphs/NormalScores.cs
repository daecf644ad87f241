using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Ham.Models.Language;

/// <summary>
/// A value's normal score, Φ⁻¹(F(x)), and the value at a score. Each works from the smaller tail, so that an outlier comes back whole.
/// A law that does not exist gives NaN.
/// </summary>
internal static class NormalScores
{
    /// <summary>The score of the least tail that a double holds.</summary>
    private const double Farthest = 37;

    /// <summary>Above these degrees of freedom the library's continued fraction stalls, and the expansion in 1/df is exact enough.</summary>
    private const double NearlyNormal = 1e5;

    /// <summary>Within this score, 1 - Φ keeps enough digits to draw from.</summary>
    private const double Central = 4;

    /// <summary>Below this log of a value, the first term of a lower tail's series gives every digit.</summary>
    private const double LogOfTiny = -40;

    public static double OfChance(double below) => below is >= 0 and <= 1 ? OfTails(below, 1 - below) : double.NaN;

    public static double OfStudent(double df, double t)
    {
        if (!(df > 0) || double.IsNaN(t))
        {
            return double.NaN;
        }

        var square = t * t;
        if (df > NearlyNormal)
        {
            return t * (1 - (0.25 / df)) / Math.Sqrt(1 + (0.5 * square / df));
        }

        var size = square < 1
            ? Constants.Sqrt2 * SpecialFunctions.ErfInv(SpecialFunctions.BetaRegularized(0.5, 0.5 * df, square / (df + square)))
            : -OfTails(0.5 * SpecialFunctions.BetaRegularized(0.5 * df, 0.5, df / (df + square)), 1);
        return Math.CopySign(size, t);
    }

    /// <summary>The score is nearly linear in w = √(df log(1 + t²/df)) (Wallace 1959), so that two of Newton's steps in w usually do.</summary>
    public static double StudentAt(double df, double score)
    {
        const int MostSteps = 6;
        const double LastStep = 1e-6;
        double ValueAt(double w) => Math.Sqrt(df * SpecialFunctions.Expm1(w * w / df));
        var size = Math.Abs(score);
        var logScale = df > 0 ? SpecialFunctions.GammaLn(0.5 * (df + 1)) - SpecialFunctions.GammaLn(0.5 * df) - (0.5 * Math.Log(0.5 * df)) : double.NaN;
        var w = size * ((8 * df) + 3) / ((8 * df) + 1);
        for (var done = 0; done < MostSteps && w > 0; done++)
        {
            var t = ValueAt(w);
            var reached = OfStudent(df, t);
            var slope = w / t * Math.Exp(logScale + (0.5 * ((reached * reached) - ((1 - (1 / df)) * w * w))));
            var step = (size - reached) / slope;
            w += step;
            if (Math.Abs(step) < LastStep)
            {
                return Math.CopySign(ValueAt(w), score);
            }
        }

        return Math.Sinh(Invert(y => OfStudent(df, Math.Sinh(y)), score, guess: Math.Asinh(score), step: 0.25));
    }

    /// <summary>The gamma law of that shape and rate 1, at the log of its value.</summary>
    public static double OfGamma(double shape, double logValue)
    {
        if (!(shape > 0) || double.IsNaN(logValue))
        {
            return double.NaN;
        }

        if (logValue < LogOfTiny)
        {
            return OfChance(Math.Exp((shape * logValue) - SpecialFunctions.GammaLn(shape + 1)));
        }

        var value = Math.Min(Math.Exp(logValue), double.MaxValue);
        var below = SpecialFunctions.GammaLowerRegularized(shape, value);
        return OfTails(below, below < 0.5 ? 1 : SpecialFunctions.GammaUpperRegularized(shape, value));
    }

    public static double LogOfGammaAt(double shape, double score)
    {
        var central = Math.Clamp(score, -Central, Central);
        var drawn = Quantiles.LogOfGamma(shape, Arithmetic.Apply(Op.NormalCdf, [central]));
        return central == score ? drawn : Invert(y => OfGamma(shape, y), score, drawn, step: 1 / Math.Sqrt(shape));
    }

    /// <summary>The beta law, at the log odds of its value.</summary>
    public static double OfBeta(double a, double b, double logOdds)
    {
        if (!(a > 0 && b > 0) || double.IsNaN(logOdds))
        {
            return double.NaN;
        }

        static double Below(double a, double b, double logOdds) => logOdds < LogOfTiny
            ? Math.Exp((a * logOdds) - Math.Log(a) - SpecialFunctions.BetaLn(a, b))
            : SpecialFunctions.BetaRegularized(a, b, SpecialFunctions.Logistic(logOdds));

        // A value near 1 is known only by its distance from 1.
        var near = logOdds < 0 ? Below(a, b, logOdds) : Below(b, a, -logOdds);
        var far = near < 0.5 || Math.Abs(logOdds) > Central ? 1 - near : logOdds < 0 ? Below(b, a, -logOdds) : Below(a, b, logOdds);
        return logOdds < 0 ? OfTails(near, far) : OfTails(far, near);
    }

    public static double LogOddsOfBetaAt(double a, double b, double score)
    {
        var sd = Math.Sqrt((1 / a) + (1 / b));
        return Invert(y => OfBeta(a, b, y), score, guess: Math.Log(a / b) + (sd * score), step: 0.5 * sd);
    }

    private static double OfTails(double below, double above)
    {
        var size = Math.Min(Farthest, Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * Math.Max(0, Math.Min(below, above))));
        return below < above ? -size : size;
    }

    /// <summary>The point at which a rising function gives the score: steps that double find a bracket, and Brent's method the point.</summary>
    private static double Invert(Func<double, double> scoreAt, double score, double guess, double step)
    {
        const int MostSteps = 100;
        const double Accuracy = 1e-13;
        double Gap(double point) => scoreAt(point) - Math.Clamp(score, -Farthest, Farthest);
        var (from, gap) = (guess, Gap(guess));
        if (gap == 0)
        {
            return guess;
        }

        for (var done = 0; done < MostSteps && !double.IsNaN(gap); done++, step *= 2)
        {
            var to = from - Math.CopySign(step, gap);
            if (Gap(to) * gap <= 0)
            {
                return Brent.TryFindRoot(Gap, Math.Min(from, to), Math.Max(from, to), Accuracy, MostSteps, out var root) ? root : to;
            }

            from = to;
        }

        return double.NaN;
    }
}
