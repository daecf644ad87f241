using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Weak identification leaves a long, narrow valley with ripples on its floor. A random start seldom falls into the deepest ripple,
/// but minima that nearly tie show where the valley runs, so this searches from points on the lines through them.
/// </summary>
internal sealed class ValleyWalk(
    SearchSpace space, Func<IReadOnlyList<IReadOnlyList<double>>, LocalResult[]> searchFrom, CancellationToken cancellation)
{
    /// <summary>On a χ² scale, minima this close are within one standard error of each other.</summary>
    private const double NearTie = 1;

    /// <summary>A smaller fall is the same minimum, reached with other rounding.</summary>
    private const double RealFall = 1e-6;

    private const int MostPasses = 8, TiesUsed = 5, Directions = 2;

    /// <summary>From just beyond what counts as the same minimum to a factor of e in a positive parameter, each about 1.5 times the last.</summary>
    private static readonly double[] Distances = [0.06, 0.09, 0.135, 0.2, 0.3, 0.45, 0.67, 1];

    public long Evaluations { get; private set; }

    /// <summary>Walks for as long as that leads lower. Null if it finds nothing below the first of <paramref name="minima"/>.</summary>
    public LocalMinimum? FindLower(List<LocalMinimum> minima)
    {
        LocalMinimum? lower = null;
        var ties = Ties(minima);
        for (var pass = 0; pass < MostPasses && ties.Count > 1; pass++)
        {
            var probes = searchFrom([.. AlongValley(ties), .. Midpoints(ties)]);
            Evaluations += probes.Sum(probe => (long)probe.Evaluations);

            var before = ties[0].Criterion;
            var known = ties.Select(tie => new LocalResult(tie.Values, tie.Criterion, Converged: true, Evaluations: 0));
            ties = Ties(DistinctMinima.Of(known.Concat(probes.Where(probe => probe.Converged)), space, cancellation));
            if (ties[0].Criterion > before - RealFall)
            {
                break;
            }

            lower = ties[0];
        }

        return lower;
    }

    private static List<LocalMinimum> Ties(List<LocalMinimum> minima) =>
        [.. minima.Take(TiesUsed).Where(minimum => minimum.Criterion - minima[0].Criterion < NearTie)];

    /// <summary>Points on both sides of the lowest minimum, on the lines to its nearest neighbours.</summary>
    private IEnumerable<double[]> AlongValley(List<LocalMinimum> ties)
    {
        var best = ties[0].Values;
        double Gap(LocalMinimum tie) => space.Distance(best, tie.Values);
        foreach (var neighbour in ties.Where(tie => Gap(tie) > 0).OrderBy(Gap).Take(Directions))
        {
            foreach (var distance in Distances)
            {
                yield return OnLine(best, neighbour.Values, distance / Gap(neighbour));
                yield return OnLine(best, neighbour.Values, -distance / Gap(neighbour));
            }
        }
    }

    /// <summary>The point halfway between each pair, for the stretches of the valley that are far from the lowest minimum.</summary>
    private IEnumerable<double[]> Midpoints(List<LocalMinimum> ties) =>
        ties.SelectMany((first, i) => ties.Skip(i + 1).Select(second => OnLine(first.Values, second.Values, 0.5)));

    private double[] OnLine(IReadOnlyList<double> from, IReadOnlyList<double> to, double share)
    {
        var point = new double[from.Count];
        for (var j = 0; j < point.Length; j++)
        {
            var origin = space.ToCoordinate(j, from[j]);
            point[j] = space.ToValue(j, origin + (share * (space.ToCoordinate(j, to[j]) - origin)));
        }

        return point;
    }
}
