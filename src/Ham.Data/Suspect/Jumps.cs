namespace Ham.Data;

/// <summary>A step from the row before <paramref name="Row"/> to that row.</summary>
internal sealed record Jump(int Row, string Role, double From, double To, string Cause);

/// <summary>Finds slips of units and unadjusted splits: steps by a round factor, far beyond the moves around them.</summary>
internal static class Jumps
{
    /// <summary>The rows on each side whose median move is the usual one.</summary>
    private const int Neighbourhood = 30;

    /// <summary>Below a split of 3 for 2, and above the crashes of October 1987 (1.26) and November 1929 (1.36).</summary>
    private const double LeastFactor = 1.42;

    /// <summary>From here on split ratios lie so close together that any factor is near one.</summary>
    private const double AnyFactor = 3.5;

    /// <summary>A jump is at least this many usual moves, about five standard deviations.</summary>
    private const double LeastUsualMoves = 8;

    /// <summary>The market moves on the day of a split too, so the factor may be off by this many usual moves.</summary>
    private const double SlackInUsualMoves = 5;
    private const double LeastSlack = 0.03, GreatestSlack = 0.25;

    /// <summary>Prices do halve, as oil's nearly did in April 2020, but amid other large moves. A split stands out from those near it.</summary>
    private const double SplitInNearMoves = 2;

    /// <summary>A real move by the factor of a 3-for-2 split is less rare, as in August 1932, so that one needs more proof.</summary>
    private const double SmallSplit = 1.5, SmallSplitInUsualMoves = 12, SmallSplitInNearMoves = 4;
    private const int NearRows = 3;

    /// <summary>A dividend can well be cut to a tenth, and a fundamental has no splits of its own.</summary>
    private const double LeastDividendSlip = 100, LeastFundamentalSlip = 10;

    private static readonly double[] Splits = [2, 2.5, 3];

    public static List<Jump> Find(MarketData data)
    {
        var jumps = new List<Jump>();
        Search(data.Price, "price", PriceCause, jumps);
        Search(data.Dividend ?? [], "dividend", step => UnitsCause(step, LeastDividendSlip), jumps);
        Search(data.Fundamental ?? [], "fundamental", step => UnitsCause(step, LeastFundamentalSlip), jumps);
        return jumps;
    }

    private static void Search(double[] values, string role, Func<Step, string?> explain, List<Jump> jumps)
    {
        for (var t = 1; t < values.Length; t++)
        {
            var size = Move(values, t);
            if (size < Math.Log(LeastFactor))
            {
                continue;
            }

            var around = MovesAround(values, t, Neighbourhood);
            var near = MovesAround(values, t, NearRows);
            var step = new Step(size, values[t] > values[t - 1], around.Count == 0 ? 0 : around[(around.Count - 1) / 2], near.LastOrDefault());

            // In a series that moves in rare steps, the only other move may be the step back.
            step = 2 * around.Count < Math.Min(Neighbourhood, values.Length) ? step with { Usual = Math.Min(step.Usual, GreatestSlack) } : step;
            if (size >= LeastUsualMoves * step.Usual && explain(step) is { } cause)
            {
                jumps.Add(new Jump(t, role, values[t - 1], values[t], cause));
            }
        }
    }

    private static string? PriceCause(Step step)
    {
        if (UnitsCause(step, least: 100) is { } units)
        {
            return units;
        }

        var split = step.Rises ? "an unadjusted reverse split" : "an unadjusted split";
        if (step.Size >= Math.Log(AnyFactor))
        {
            return $"{split} or a slip of units";
        }

        if (step.Size < SplitInNearMoves * step.LargestNear)
        {
            return null;
        }

        var standsAlone = step.Size >= SmallSplitInUsualMoves * step.Usual && step.Size >= SmallSplitInNearMoves * step.LargestNear;
        return Array.Exists(Splits, step.IsNear) || (standsAlone && step.IsNear(SmallSplit)) ? split : null;
    }

    private static string? UnitsCause(Step step, double least)
    {
        var factor = Math.Pow(10, Math.Round(step.Size / Math.Log(10)));
        return factor >= least && step.IsNear(factor) ? $"a slip of units by a factor of {factor:G6}" : null;
    }

    /// <summary>The size of the change in logs into a row; 0 if either value is missing or not positive.</summary>
    private static double Move(double[] values, int t) => values[t] > 0 && values[t - 1] > 0 ? Math.Abs(Math.Log(values[t] / values[t - 1])) : 0;

    /// <summary>The other moves near a row that are not zero, smallest first.</summary>
    private static List<double> MovesAround(double[] values, int row, int reach)
    {
        var moves = new List<double>();
        for (var t = Math.Max(1, row - reach); t <= Math.Min(values.Length - 1, row + reach); t++)
        {
            if (t != row && Move(values, t) is var move and > 0)
            {
                moves.Add(move);
            }
        }

        moves.Sort();
        return moves;
    }

    /// <summary>A large move beside the usual one and the largest one near it, all as absolute changes in logs.</summary>
    private sealed record Step(double Size, bool Rises, double Usual, double LargestNear)
    {
        public bool IsNear(double factor) => Math.Abs(Size - Math.Log(factor)) <= Math.Clamp(SlackInUsualMoves * Usual, LeastSlack, GreatestSlack);
    }
}
