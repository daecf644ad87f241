namespace Ham.Diagnostics.Robustness;

/// <summary>The criterion over one parameter's bounds with the others minimised out, and the set on which it is below a critical value.</summary>
internal sealed class Profile
{
    private const int Bisections = 10;
    private readonly SortedList<double, LocalMinimum> points = [];

    public Profile(Fit fit, int index, int gridSize, int randomStarts, double critical, WorkContext context)
    {
        var (cue, parameter, known) = (new Cue(fit), fit.Problem.Model.Parameters[index], KnownMinima(fit));
        void Visit(double value, IEnumerable<IReadOnlyList<double>> from, int random)
        {
            var found = cue.Profile(index, value, from, random, context.Part($"{value:R}"));
            points[value] = points.TryGetValue(value, out var earlier) && earlier.Criterion <= found.Criterion ? earlier : found;
        }

        // A search that misses the lowest valley makes the set too small, so each point also starts from both its neighbours' solutions.
        var grid = Grid(fit, index, gridSize);
        for (var i = 0; i < grid.Count; i++)
        {
            Visit(grid[i], i == 0 ? known : [points[grid[i - 1]].Values, .. known], randomStarts);
        }

        for (var i = grid.Count - 2; i >= 0; i--)
        {
            Visit(grid[i], [points[grid[i + 1]].Values], 0);
        }

        bool Inside(double value) => points[value].Criterion <= critical;
        foreach (var pair in grid.Zip(grid.Skip(1)).Where(pair => Inside(pair.First) != Inside(pair.Second)))
        {
            var (left, right) = pair;
            for (var step = 0; step < Bisections; step++)
            {
                var middle = (left + right) / 2;
                Visit(middle, [points[left].Values, points[right].Values], 0);
                (left, right) = Inside(middle) == Inside(left) ? (middle, right) : (left, middle);
            }
        }

        var values = points.Keys;
        var starts = Enumerable.Range(0, values.Count).Where(i => Inside(values[i]) && (i == 0 || !Inside(values[i - 1])));
        var ends = Enumerable.Range(0, values.Count).Where(i => Inside(values[i]) && (i == values.Count - 1 || !Inside(values[i + 1])));
        (Parameter, Pieces) = (parameter, [.. starts.Zip(ends, (first, last) => (values[first], values[last]))]);
    }

    public Parameter Parameter { get; }

    public IReadOnlyList<(double Lower, double Upper)> Pieces { get; }

    public IReadOnlyList<double> Values => [.. points.Keys];

    public IReadOnlyList<double> Criteria => [.. points.Values.Select(point => point.Criterion)];

    public static IReadOnlyList<IReadOnlyList<double>> KnownMinima(Fit fit) => fit.Warm(3).StartingPoints;

    /// <summary>Even steps over the bounds, with more points near the estimate and one at each local minimum, where narrow pieces lie.</summary>
    private static List<double> Grid(Fit fit, int index, int size)
    {
        var (p, estimate, error) = (fit.Problem.Model.Parameters[index], fit.Estimate.Values[index], fit.Estimate.StandardError(index));
        IEnumerable<double> values =
        [
            p.Lower, p.Upper, estimate,
            .. Enumerable.Range(1, size - 2).Select(i => i / (size - 1.0)).Select(u => p.Lower > 0 ? p.Lower * Math.Pow(p.Upper / p.Lower, u) : p.Lower + (u * (p.Upper - p.Lower))),
            .. Enumerable.Range(-6, 13).Select(steps => estimate + (steps * error)),
            .. (fit.Estimate.Search?.Minima ?? []).Select(minimum => minimum.Values[index]),
        ];
        return [.. values.Where(value => value >= p.Lower && value <= p.Upper).Distinct().Order()];
    }
}
