namespace Ham.Numerics;

/// <summary>The values seen of a step function on [0, 1], which has no slope to follow.</summary>
internal sealed class StepScan(Func<double, double> function)
{
    /// <summary>The cells of the first grid, and the most that each later round halves.</summary>
    private const int Cells = 48, Beam = 24;

    /// <summary>Enough to part observations that are a billionth of the bounds apart.</summary>
    private const int Halvings = 24;

    /// <summary>The points tried beyond each end of a set, for a piece of it that lies apart.</summary>
    private const int Outposts = 32, OutpostRounds = 8;

    /// <summary>On a χ² scale: a cell with an end this near to a level may hide a piece below it.</summary>
    private const double NearLevel = 4;

    private readonly SortedList<double, double> seen = [];

    public double Lowest => seen.Values.Min();

    public double this[double share]
    {
        get
        {
            if (!seen.TryGetValue(share, out var value))
            {
                value = function(share);
                seen[share] = value = double.IsFinite(value) ? value : double.PositiveInfinity;
            }

            return value;
        }
    }

    /// <summary>Lays a grid, halves the lowest cells that hold a step again and again, and returns the middle of the lowest piece.</summary>
    public double Minimize(double start)
    {
        double[] grid = [.. Enumerable.Range(0, Cells + 1).Select(i => (double)i / Cells).Append(start).Distinct().Order()];
        List<(double From, double To)> cells = [.. grid.Zip(grid.Skip(1))];
        for (var round = 0; round <= Halvings; round++)
        {
            cells = [.. cells.Where(HoldsStep).OrderBy(Least).Take(Beam).SelectMany(Halves)];
        }

        var least = Lowest;
        var first = seen.IndexOfValue(least);
        var last = first + seen.Values.Skip(first).TakeWhile(value => value == least).Count() - 1;
        var (edge, middle) = (seen.Keys[first], (seen.Keys[first] + seen.Keys[last]) / 2);
        return this[middle] <= least ? middle : edge;
    }

    /// <summary>The outermost point on one <paramref name="side"/>, -1 or 1, at which the function is at most <paramref name="level"/>.</summary>
    public double Edge(double level, int side)
    {
        double Outermost(int toward) => seen.Where(point => point.Value <= level).MaxBy(point => toward * point.Key).Key;
        var (end, width) = (Outermost(side), Outermost(1) - Outermost(-1));
        for (var i = 1; i <= Outposts; i++)
        {
            _ = this[Math.Clamp(end + (side * width * i / Outposts), 0, 1)];
        }

        for (var round = 0; round < OutpostRounds; round++)
        {
            end = Outermost(side);
            List<(double From, double To)> beyond = [.. seen.Keys.Zip(seen.Keys.Skip(1)).Where(cell => side * (cell.First + cell.Second - (2 * end)) > 0)];
            var near = beyond.Where(HoldsStep).Where(cell => Least(cell) < level + NearLevel);
            foreach (var (from, to) in near.OrderByDescending(cell => cell.To - cell.From).Take(Beam))
            {
                _ = this[(from + to) / 2];
            }
        }

        var inside = Outermost(side);
        var outside = seen.Keys[Math.Clamp(seen.IndexOfKey(inside) + side, 0, seen.Count - 1)];
        for (var round = 0; round < Halvings; round++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = this[middle] <= level ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    private bool HoldsStep((double From, double To) cell) => this[cell.From] != this[cell.To];

    private double Least((double From, double To) cell) => Math.Min(this[cell.From], this[cell.To]);

    private static (double From, double To)[] Halves((double From, double To) cell) =>
        [(cell.From, (cell.From + cell.To) / 2), ((cell.From + cell.To) / 2, cell.To)];
}
