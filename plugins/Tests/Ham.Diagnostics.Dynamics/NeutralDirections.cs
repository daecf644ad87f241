namespace Ham.Diagnostics.Dynamics;

/// <summary>A vector that is 1 at <paramref name="Pivot"/>, where the others of its basis are 0.</summary>
internal sealed record Direction(int Pivot, double[] Weights);

/// <summary>
/// What gives a skeleton an eigenvalue of 1 whatever its parameters. Each direction is found by trying the map at
/// scattered states and parameters, so that a model's author need declare nothing.
/// </summary>
/// <param name="Conserved">Weighted sums of the state that never change, such as an anchor or an unused slot.</param>
/// <param name="Free">Shifts of the state that change nothing else, such as the level of a price that nothing pulls back.</param>
internal sealed record NeutralDirections(IReadOnlyList<Direction> Conserved, IReadOnlyList<Direction> Free)
{
    /// <summary>Above rounding in a step.</summary>
    private const double StepTolerance = 1e-11;

    /// <summary>Above the error of a difference quotient, and below the weakest pull that a model's bounds allow.</summary>
    private const double SlopeTolerance = 1e-7;

    private const double SlopeStep = 1e-5;

    private const int JacobiansEach = 8;

    private static readonly double[] Spreads = [0.3, 0.1, 0.01, 0.001];

    /// <param name="skeletons">One model at several points.</param>
    public static NeutralDirections Of(IReadOnlyList<ISkeleton> skeletons)
    {
        var random = new SeededRandom(1);
        var size = skeletons[0].Start.Count;
        var moves = skeletons.SelectMany(skeleton => Moves(skeleton, random)).ToList();
        var onlyConserved = new NeutralDirections(NullSpace(moves, size, StepTolerance), []);

        var maps = skeletons.Select(skeleton => new Map(skeleton, onlyConserved)).ToList();
        var slopes = maps.SelectMany(map => Slopes(map, random)).ToList();
        var free = NullSpace(slopes, maps[0].Size, SlopeTolerance);
        return onlyConserved with { Free = free.ConvertAll(maps[0].InWholeState) };
    }

    private static double[] Scatter(IReadOnlyList<double> centre, int trial, SeededRandom random) =>
        [.. centre.Select(value => value + (Spreads[trial % Spreads.Length] * ((2 * random.NextUniform()) - 1)))];

    /// <summary>Rows of F(x) - x, to which a conserved sum's weights are orthogonal.</summary>
    private static IEnumerable<double[]> Moves(ISkeleton skeleton, SeededRandom random)
    {
        var after = new double[skeleton.Start.Count];
        for (var trial = 0; trial < Spreads.Length * (after.Length + 4); trial++)
        {
            var state = Scatter(skeleton.Start, trial, random);
            skeleton.Advance(state, after);
            var scale = Math.Max(Map.Scale(state), Map.Scale(after));
            yield return [.. after.Zip(state, (next, now) => (next - now) / scale)];
        }
    }

    /// <summary>Rows of the Jacobian less the identity, to which a free shift is orthogonal.</summary>
    private static IEnumerable<double[]> Slopes(Map map, SeededRandom random)
    {
        for (var trial = 0; trial < JacobiansEach && map.Size > 0; trial++)
        {
            var jacobian = Linearisation.Differences(map, Scatter(map.Start, trial, random), SlopeStep, -SlopeStep);
            foreach (var (index, row) in jacobian.ToRowArrays().Index())
            {
                row[index] -= 1;
                var scale = Map.Scale(row);
                yield return Array.ConvertAll(row, slope => slope / scale);
            }
        }
    }

    /// <summary>By Gauss-Jordan elimination, which ties each vector to one part of the state, and to a late one where it has the choice.</summary>
    private static List<Direction> NullSpace(List<double[]> rows, int size, double tolerance)
    {
        var open = rows.FindAll(row => Array.TrueForAll(row, double.IsFinite));
        if (open.Count < size)
        {
            return [];
        }

        var solved = new Dictionary<int, double[]>();
        for (var column = 0; column < size; column++)
        {
            var best = open.MaxBy(row => Math.Abs(row[column]))!;
            if (Math.Abs(best[column]) <= tolerance)
            {
                continue;
            }

            open.Remove(best);
            var unit = Array.ConvertAll(best, value => value / best[column]);
            foreach (var row in open.Concat(solved.Values))
            {
                Series.AddScaled(unit, -row[column], row);
            }

            solved[column] = unit;
        }

        Direction Along(int pivot)
        {
            var weights = new double[size];
            weights[pivot] = 1;
            foreach (var (column, row) in solved)
            {
                var whole = Math.Round(row[pivot]);
                weights[column] = Math.Abs(row[pivot] - whole) < 10 * tolerance ? -whole : -row[pivot];
            }

            return new Direction(pivot, weights);
        }

        return [.. Enumerable.Range(0, size).Where(column => !solved.ContainsKey(column)).Select(Along)];
    }
}
