namespace Ham.Diagnostics.Dynamics;

/// <summary>Follows steady states along a sweep, and finds by bisection where each stops being stable.</summary>
internal static class Bifurcations
{
    /// <summary>Steady states are searched for afresh at every so many columns, and followed to the next search on each side.</summary>
    private const int ColumnsBetweenSearches = 30;

    private const int Bisections = 36;

    /// <summary>Two changes whose values differ by less than this share are one.</summary>
    private const double SameValue = 1e-4;

    /// <summary>At a bifurcation the modulus is this near 1. Otherwise the branch was only lost.</summary>
    private const double NearCircle = 1e-3;

    /// <summary>A steady state that is this far from the last one may lie on another branch.</summary>
    private const double LongestJump = 0.25;

    public static List<StabilityChange> Find(Family family, Sweep sweep, WorkContext context)
    {
        var found = new List<StabilityChange>[((sweep.Values.Length - 1) / ColumnsBetweenSearches) + 1];
        context.ForReported(found.Length, search =>
        {
            var column = search * ColumnsBetweenSearches;
            var map = family.With(sweep.Axis.Parameter, sweep.Values[column]);
            var rests = SteadyStates.Find(map, sweep.Fates[column].Select(fate => fate.End), context.Cancellation);
            found[search] = [.. rests.SelectMany(rest => Follow(family, sweep, column, rest, -1).Concat(Follow(family, sweep, column, rest, 1)))];
        });

        var distinct = new List<StabilityChange>();
        foreach (var change in found.SelectMany(changes => changes).OrderBy(change => change.At))
        {
            if (!distinct.Exists(known => AreOne(known, change)))
            {
                distinct.Add(change);
            }
        }

        return distinct;
    }

    private static bool AreOne(StabilityChange first, StabilityChange second) =>
        first.StableBelow == second.StableBelow
        && Math.Abs(first.At - second.At) <= SameValue * Math.Max(Math.Abs(first.At), SameValue)
        && Math.Abs(first.SteadyState - second.SteadyState) < NearCircle;

    private static IEnumerable<StabilityChange> Follow(Family family, Sweep sweep, int first, Rest rest, int step)
    {
        var (parameter, from) = (sweep.Axis.Parameter, sweep.Values[first]);

        // One column past the next search, since a bifurcation may lie exactly on it.
        var last = Math.Clamp(first + (step * (ColumnsBetweenSearches + 1)), 0, sweep.Values.Length - 1);
        for (var column = first + step; column != last + step; column += step)
        {
            var value = sweep.Values[column];
            var next = SteadyStates.Near(family.With(parameter, value), rest.State);
            if (next is { IsStable: null })
            {
                continue;
            }

            var change = (rest.IsStable, next?.IsStable) switch
            {
                (true, not true) => Bisect(family, parameter, rest, from, value),
                (false, true) => Bisect(family, parameter, next!, value, from),
                _ => null,
            };
            if (change is not null)
            {
                yield return change;
            }

            if (next is null)
            {
                yield break;
            }

            (rest, from) = (next, value);
        }
    }

    /// <summary>Closes in from the stable side, so that it also finds a fold, beyond which there is no steady state.</summary>
    private static StabilityChange? Bisect(Family family, int parameter, Rest rest, double stable, double unstable)
    {
        var isStableBelow = stable < unstable;
        for (var round = 0; round < Bisections; round++)
        {
            var middle = (stable + unstable) / 2;
            var there = SteadyStates.Near(family.With(parameter, middle), rest.State);
            if (there is { Modulus: < 1, HasKink: false } && Map.Distance(rest.State, there.State) < LongestJump)
            {
                (rest, stable) = (there, middle);
            }
            else
            {
                unstable = middle;
            }
        }

        return 1 - rest.Modulus < NearCircle ? new StabilityChange(stable, rest.Value, isStableBelow, KindOf(rest.Eigenvalues[0])) : null;
    }

    private static string KindOf(Eigenvalue crossing)
    {
        if (Math.Abs(crossing.Imaginary) > NearCircle)
        {
            return "neimark-sacker";
        }

        return crossing.Real < 0 ? "flip" : "plus-one";
    }
}
