namespace Ham.Diagnostics.FitQuality;

/// <summary>
/// Tells a path that diverges from one that only goes far. A random walk or a trend can pass any limit with returns
/// of an unchanging size; on a path that diverges, the returns themselves grow.
/// </summary>
internal static class Divergence
{
    /// <summary>A path is judged in this many stretches, each long enough for most serial correlation to stay inside it.</summary>
    private const int Stretches = 32;

    /// <summary>No market's log price moves this far in one period.</summary>
    private const double AbsurdReturn = 20;

    /// <summary>How many times their usual size the last returns must be: more than a burst of volatility makes them.</summary>
    private const double Swelling = 100;

    /// <summary>Less is asked of a path that passed a limit, which cut its growth short.</summary>
    private const double SwellingAtLimit = 10;

    /// <summary>The t ratio that shows geometric growth. A random walk's stays below 1 in over 99 paths of 100.</summary>
    private const double ClearGrowth = 10;

    /// <summary>The growth must compound to this factor over the path, which the rounding errors of an exact trend do not.</summary>
    private const double LeastCompounding = 3;

    /// <param name="path">The path, as far as it went.</param>
    /// <param name="dataSpread">The standard deviation of the data's returns. Growth that stays below it is a market settling in.</param>
    public static bool IsShownBy(SimulatedPath path, double dataSpread)
    {
        var (returns, passedLimit) = (path.Returns, path.End == PathEnd.PassedLimit);
        if (returns.Length > 0 && Math.Abs(returns[^1]) > AbsurdReturn)
        {
            return true;
        }

        if (returns.Length < Stretches)
        {
            return passedLimit;
        }

        var usualSize = Math.Max(dataSpread, MeanSize(returns.AsSpan(0, returns.Length / 4)));
        var lastSize = MeanSize(returns.AsSpan(^(returns.Length / Stretches)));
        return lastSize > (passedLimit ? SwellingAtLimit : Swelling) * usualSize || GrowsGeometrically(returns, dataSpread);
    }

    private static double MeanSize(ReadOnlySpan<double> returns)
    {
        double sum = 0;
        foreach (var value in returns)
        {
            sum += Math.Abs(value);
        }

        return sum / returns.Length;
    }

    /// <summary>
    /// Regresses each stretch's move on the price at its start: the right-tailed Dickey-Fuller test of Phillips, Wu and Yu (2011).
    /// It finds growth so slow that single returns hardly show it.
    /// </summary>
    private static bool GrowsGeometrically(double[] returns, double dataSpread)
    {
        var width = returns.Length / Stretches;
        var first = returns.Length - (width * Stretches);
        var (levels, moves) = (new double[Stretches], new double[Stretches]);
        for (var i = 0; i < Stretches; i++)
        {
            levels[i] = i == 0 ? 0 : levels[i - 1] + moves[i - 1];
            moves[i] = width * Series.Mean(returns.AsSpan(first + (i * width), width));
        }

        var correlation = Descriptive.Correlation(levels, moves);
        var slope = correlation * Series.StandardDeviation(moves) / Series.StandardDeviation(levels);
        var ratio = correlation * Math.Sqrt((Stretches - 2) / Math.Max(0, 1 - (correlation * correlation)));
        return ratio > ClearGrowth && Math.Pow(1 + slope, Stretches) > LeastCompounding && Math.Abs(moves[^1]) > dataSpread;
    }
}
