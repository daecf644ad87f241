namespace Ham.Diagnostics.FitQuality;

internal enum PathEnd
{
    /// <summary>It ran for as long as was asked.</summary>
    Complete,

    /// <summary>Its price passed a limit, by exploding or only by drifting.</summary>
    PassedLimit,

    /// <summary>The model gave no price.</summary>
    Failed,
}

/// <summary>The log returns of one simulated market, as far as it went.</summary>
internal sealed record SimulatedPath(double[] Returns, PathEnd End)
{
    /// <summary>Beyond this move in the log price, the price itself is no longer a number.</summary>
    private const double LargestMove = 700;

    /// <summary>The simulator's own words, where it stopped.</summary>
    public string? Cause { get; init; }

    /// <summary>Ends a path at its first NaN, or where its price leaves the range of numbers.</summary>
    public static SimulatedPath Of(double[] returns)
    {
        double move = 0;
        for (var t = 0; t < returns.Length; t++)
        {
            move += returns[t];
            if (double.IsNaN(move))
            {
                return new(returns[..t], PathEnd.Failed);
            }

            if (Math.Abs(move) > LargestMove)
            {
                return new([.. returns.AsSpan(0, t), Math.Clamp(returns[t], -2 * LargestMove, 2 * LargestMove)], PathEnd.PassedLimit);
            }
        }

        return new(returns, PathEnd.Complete);
    }
}
