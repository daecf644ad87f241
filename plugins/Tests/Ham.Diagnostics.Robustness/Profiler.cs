namespace Ham.Diagnostics.Robustness;

/// <summary>Which points of a grid are searched a second time, since a search that misses the lowest valley makes the set too small.</summary>
internal enum SecondLook
{
    None,

    /// <summary>Each point beside the set, from several of its members.</summary>
    Edges,

    /// <summary>Every point, from its outer neighbour.</summary>
    All,
}

/// <summary>How closely a profile is traced.</summary>
/// <param name="GridSize">The evenly spaced points over the bounds.</param>
/// <param name="NearEstimate">Further points, in standard errors from the estimate.</param>
internal sealed record Pace(int GridSize, IReadOnlyList<double> NearEstimate, SecondLook SecondLook, int Bisections, bool InterpolatesEdges = false);

/// <summary>
/// Finds each parameter's confidence set, from a criterion that is χ² at the true parameters. It walks a grid outward from the
/// estimate, takes a second look, and bisects the edges. A subclass says only how its criterion is minimised.
/// </summary>
internal abstract class Profiler(Fit fit)
{
    /// <summary>About how much of a profile's work is its first pass over the grid.</summary>
    private const double ShareOfGrid = 0.7;

    /// <summary>The nearest members of the set from which a point beside it is searched again.</summary>
    private const int Challengers = 4;

    /// <summary>The criterion's value above which a point is outside the set.</summary>
    public abstract double Critical { get; }

    protected abstract Pace Pace { get; }

    protected Fit Fit { get; } = fit;

    protected IReadOnlyList<IReadOnlyList<double>> KnownMinima => Fit.Warm(3).StartingPoints;

    public abstract bool Covers(int parameter, double value, WorkContext context);

    /// <summary>One parameter's profile over its bounds. It reports its progress to the context.</summary>
    public Profile Scan(int parameter, WorkContext context)
    {
        var profile = new Profile(Fit.Problem.Model.Parameters[parameter], Critical) { InterpolatesEdges = Pace.InterpolatesEdges };
        var (grid, estimate) = (Profile.Grid(Fit, parameter, Pace.GridSize, Pace.NearEstimate), Fit.Estimate.Values[parameter]);
        List<double>[] sides = [[estimate, .. grid.Where(value => value < estimate).Reverse()], [estimate, .. grid.Where(value => value > estimate)]];
        var steps = sides.SelectMany(side => side.Zip(side.Skip(1), (inner, outer) => (Inner: inner, Outer: outer))).ToList();
        profile.Add(estimate, Explore(parameter, estimate, neighbour: null, mayBeEdge: true, context));
        foreach (var (inner, outer) in steps)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            profile.Add(outer, Explore(parameter, outer, profile.SolutionAt(inner), profile.Holds(inner), context));
            context.Report(ShareOfGrid * profile.Values.Count / grid.Count);
        }

        foreach (var (inner, outer) in Pace.SecondLook == SecondLook.All ? Enumerable.Reverse(steps) : [])
        {
            profile.Add(inner, Descend(parameter, inner, [profile.SolutionAt(outer)], context));
        }

        if (Pace.SecondLook == SecondLook.Edges)
        {
            ChallengeEdges(profile, parameter, context);
        }

        profile.BisectEdges(Pace.Bisections, (value, from) => Descend(parameter, value, from, context));
        return profile;
    }

    /// <summary>The lowest point at a new value, from the solution beside it and from wherever else is worth the cost.</summary>
    /// <param name="mayBeEdge">Whether the neighbour is in the set, so that a search that stops short would end it.</param>
    protected abstract LocalMinimum Explore(int parameter, double value, IReadOnlyList<double>? neighbour, bool mayBeEdge, WorkContext context);

    /// <summary>The lowest point from these points alone.</summary>
    protected abstract LocalMinimum Descend(int parameter, double value, IReadOnlyList<double>[] from, WorkContext context);

    protected IReadOnlyList<double>[] WithKnownMinima(IReadOnlyList<double>? neighbour) => neighbour is null ? [.. KnownMinima] : [neighbour, .. KnownMinima];

    /// <summary>On a rough surface one search can stick, and leave a false gap or edge.</summary>
    private void ChallengeEdges(Profile profile, int parameter, WorkContext context)
    {
        var (values, tried) = (profile.Values, new HashSet<double>());
        bool IsInside(int i) => i >= 0 && i < values.Count && profile.Holds(values[i]);
        bool IsUntriedEdge(double value, int i) => !IsInside(i) && (IsInside(i - 1) || IsInside(i + 1)) && !tried.Contains(value);
        while (values.Where(IsUntriedEdge).ToList() is [var value, ..])
        {
            tried.Add(value);
            var members = values.Where(profile.Holds).OrderBy(member => Math.Abs(member - value)).Take(Challengers).ToList();
            foreach (var member in members.TakeWhile(_ => !profile.Holds(value)))
            {
                profile.Add(value, Descend(parameter, value, [profile.SolutionAt(member)], context));
            }
        }
    }
}
