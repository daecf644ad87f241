using MathNet.Numerics;

namespace Ham.Models.Language;

/// <summary>Draws by inversion, so that with the same uniform number a draw moves little when its parameters do. A law that does not exist gives NaN.</summary>
internal static class Quantiles
{
    /// <summary>Beyond this, the library's series take too long, and the normal limit is within a thousandth of a standard deviation.</summary>
    private const double NearlyNormal = 1e6;

    /// <summary>Up to this mean, counting up from zero is quickest, and the chance of zero does not underflow.</summary>
    private const double SmallMean = 30;

    /// <summary>With more trials, the log of the binomial coefficient loses more to rounding than the Poisson limit is off.</summary>
    private const double NearlyPoisson = 1e10;

    /// <summary>Above this shape, the expansion about the normal law is within a millionth of a standard deviation.</summary>
    private const double LargeShape = 1000;

    /// <summary>Below this log of a gamma draw, two terms of the distribution function's series give every digit.</summary>
    private const double LogOfTiny = -18;

    /// <summary>The gamma law of that shape and rate 1, in logs, since under a small shape most draws are less than any double.</summary>
    public static double LogOfGamma(double shape, double u)
    {
        if (!(shape > 0 && u is > 0 and < 1))
        {
            return double.NaN;
        }

        if (shape > LargeShape)
        {
            return Math.Log(CornishFisher(shape, StandardNormal(u)));
        }

        var logGamma = SpecialFunctions.GammaLn(shape);
        var lowerBound = (Math.Log(u) + logGamma + Math.Log(shape)) / shape;
        if (lowerBound < LogOfTiny)
        {
            return lowerBound + (Math.Exp(lowerBound) / (shape + 1));
        }

        // Wilson and Hilferty's (1931) cube root is nearly normal.
        var root = 1 - (1 / (9 * shape)) + (StandardNormal(u) / (3 * Math.Sqrt(shape)));
        var start = root > 0 ? Math.Max(lowerBound, Math.Log(shape * root * root * root)) : lowerBound;
        return ByNewton(shape, logGamma, u, start);
    }

    public static double Binomial(double trials, double chance, double u)
    {
        var n = Math.Round(trials);
        if (!(n >= 0 && double.IsFinite(n) && chance is >= 0 and <= 1 && u is > 0 and < 1))
        {
            return double.NaN;
        }

        if (chance > 0.5)
        {
            return n - Binomial(n, 1 - chance, 1 - u);
        }

        var mean = n * chance;
        if (mean <= SmallMean)
        {
            // The chance of none is at least 1 - mean, which settles most draws of a rare event without an exponential.
            return u <= 1 - mean ? 0 : CountUp(n, chance, u, from: 0, Math.Exp(n * SpecialFunctions.Log1p(-chance)), below: 0);
        }

        var sd = Math.Sqrt(mean * (1 - chance));
        var guess = Math.Clamp(Math.Round(mean + (sd * StandardNormal(u))), 0, n);
        if (mean > NearlyNormal)
        {
            return guess;
        }

        // The normal guess is never this far too high.
        const int Slack = 15;
        var from = Math.Max(0, guess - Slack);
        if (n > NearlyPoisson)
        {
            var poissonMass = Math.Exp((from * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(from + 1));
            return CountUp(n, chance, u, from, poissonMass, below: from == 0 ? 0 : SpecialFunctions.GammaUpperRegularized(from, mean));
        }

        var logChoices = SpecialFunctions.GammaLn(n + 1) - SpecialFunctions.GammaLn(from + 1) - SpecialFunctions.GammaLn(n - from + 1);
        var mass = Math.Exp(logChoices + (from * Math.Log(chance)) + ((n - from) * SpecialFunctions.Log1p(-chance)));
        return CountUp(n, chance, u, from, mass, below: from == 0 ? 0 : SpecialFunctions.BetaRegularized(n - from + 1, from, 1 - chance));
    }

    private static double CornishFisher(double shape, double z)
    {
        var (sd, square) = (Math.Sqrt(shape), z * z);
        return shape + (z * sd) + ((square - 1) / 3) + (z * (square - 7) / (36 * sd))
            - (((((3 * square) + 7) * square) - 16) / (810 * shape))
            + (z * ((((9 * square) + 256) * square) - 433) / (38880 * shape * sd));
    }

    /// <summary>The log of either tail is concave in the log of the draw, so the steps converge from any start.</summary>
    private static double ByNewton(double shape, double logGamma, double u, double logDraw)
    {
        const int MostSteps = 60;
        const double LongestStep = 2, LastStep = 1e-8;
        var isLower = u < 0.5;
        for (var done = 0; done < MostSteps; done++)
        {
            var draw = Math.Exp(logDraw);
            var tail = isLower ? SpecialFunctions.GammaLowerRegularized(shape, draw) : SpecialFunctions.GammaUpperRegularized(shape, draw);
            var gap = isLower ? Math.Log(u / tail) : Math.Log(tail / (1 - u));
            var step = tail > 0 ? gap * tail / Math.Exp((shape * logDraw) - draw - logGamma) : isLower ? LongestStep : -LongestStep;
            logDraw += Math.Clamp(step, -LongestStep, LongestStep);
            if (Math.Abs(step) < LastStep)
            {
                break;
            }
        }

        return logDraw;
    }

    private static double CountUp(double n, double chance, double u, double from, double mass, double below)
    {
        var odds = chance / (1 - chance);
        var count = from;
        for (var reached = below + mass; reached < u && count < n && mass > 0; reached += mass)
        {
            mass *= odds * (n - count) / (count + 1);
            count++;
        }

        return count;
    }

    private static double StandardNormal(double u) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * u);
}
