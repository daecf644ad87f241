namespace Ham.Diagnostics.Robustness;

/// <summary>The criterion over one parameter's bounds with the others minimised out, and the set on which it is below a critical value.</summary>
internal sealed class Profile(Parameter parameter, double critical)
{
    /// <summary>Toward an infinite bound, the grid ends this many standard errors from the estimate.</summary>
    private const double ScannedErrors = 30;

    private readonly SortedList<double, LocalMinimum> points = [];

    public Parameter Parameter => parameter;

    /// <summary>Whether a piece ends where a straight line crosses the critical value, rather than at the last value held.</summary>
    public bool InterpolatesEdges { get; init; }

    public IReadOnlyList<double> Values => [.. points.Keys];

    public IReadOnlyList<double> Criteria => [.. points.Values.Select(point => point.Criterion)];

    public IReadOnlyList<(double Lower, double Upper)> Pieces
    {
        get
        {
            var values = points.Keys;
            var held = Enumerable.Range(0, values.Count).Where(i => Holds(values[i])).ToList();
            var starts = held.Where(i => i == 0 || !Holds(values[i - 1])).Select(i => Edge(i, i - 1));
            var ends = held.Where(i => i == values.Count - 1 || !Holds(values[i + 1])).Select(i => Edge(i, i + 1));
            return [.. starts.Zip(ends)];
        }
    }

    /// <summary>The total length of the set's pieces.</summary>
    public double Length => Pieces.Sum(piece => piece.Upper - piece.Lower);

    /// <summary>Even steps over the bounds, with more points near the estimate and one at each local minimum, where narrow pieces lie.</summary>
    /// <param name="near">The distances of those points from the estimate, in standard errors.</param>
    public static List<double> Grid(Fit fit, int index, int size, IEnumerable<double> near)
    {
        var (p, estimate, error) = (fit.Problem.Model.Parameters[index], fit.Estimate.Values[index], fit.Estimate.StandardError(index));
        var scanned = p.Within(estimate, error > 0 && double.IsFinite(error) ? ScannedErrors * error : ScannedErrors * p.Scale(estimate));
        IEnumerable<double> values =
        [
            estimate,
            .. Enumerable.Range(0, size).Select(i => scanned.At(i / (size - 1.0))),
            .. near.Select(steps => estimate + (steps * error)),
            .. (fit.Estimate.Search?.Minima ?? []).Select(minimum => minimum.Values[index]),
        ];
        return [.. values.Where(value => value >= p.Lower && value <= p.Upper).Distinct().Order()];
    }

    /// <summary>Whether the set holds a value that has been visited.</summary>
    public bool Holds(double value) => points[value].Criterion <= critical;

    /// <summary>All the parameters at the lowest point found for a value.</summary>
    public IReadOnlyList<double> SolutionAt(double value) => points[value].Values;

    /// <summary>Keeps a search's result, unless an earlier one there was lower.</summary>
    public void Add(double value, LocalMinimum found) =>
        points[value] = points.TryGetValue(value, out var earlier) && earlier.Criterion <= found.Criterion ? earlier : found;

    /// <summary>Narrows down each edge of the set, searching from the solutions on both its sides.</summary>
    public void BisectEdges(int bisections, Func<double, IReadOnlyList<double>[], LocalMinimum> lowest)
    {
        var visited = Values;
        foreach (var edge in visited.Zip(visited.Skip(1)).Where(pair => Holds(pair.First) != Holds(pair.Second)))
        {
            var (left, right) = edge;
            for (var step = 0; step < bisections; step++)
            {
                var middle = (left + right) / 2;
                Add(middle, lowest(middle, [SolutionAt(left), SolutionAt(right)]));
                (left, right) = Holds(middle) == Holds(left) ? (middle, right) : (left, middle);
            }
        }
    }

    private double Edge(int inside, int outside)
    {
        var (values, found) = (points.Keys, points.Values);
        if (!InterpolatesEdges || outside < 0 || outside == values.Count)
        {
            return values[inside];
        }

        var share = (critical - found[inside].Criterion) / (found[outside].Criterion - found[inside].Criterion);
        return values[inside] + (share * (values[outside] - values[inside]));
    }
}
