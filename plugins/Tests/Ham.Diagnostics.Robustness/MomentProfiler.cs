namespace Ham.Diagnostics.Robustness;

/// <summary>Profiles the continuously updated criterion of the model's moments, which is cheap enough for a fine grid.</summary>
internal sealed class MomentProfiler : IProfiler
{
    private const int Bisections = 10, ErrorsAround = 6;

    /// <summary>A quick scan interpolates between the last two values at each edge, so it needs fewer of them.</summary>
    private const int QuickBisections = 3;

    private static readonly int[] QuickErrorsAround = [-ErrorsAround, -ErrorsAround / 2, ErrorsAround / 2, ErrorsAround];

    private readonly Fit fit;
    private readonly Cue cue;
    private readonly int gridSize, randomStarts;
    private readonly bool isQuick;

    public MomentProfiler(Fit fit, OptionValues options, Func<Cue, double> critical)
    {
        (this.fit, cue) = (fit, new Cue(fit));
        (gridSize, randomStarts) = (options.Count("grid"), options.Count("searches"));
        isQuick = options.Flag(Quick.Name);
        Critical = critical(cue);
    }

    public static OptionSpec Quick { get; } =
        OptionSpec.Flag("quick", false, "Traces a set of moments with fewer searches, for lengths over many markets");

    public double Critical { get; }

    /// <summary>Why a fit, all of whose free parameters are in its moments, has no profile; null if it has one.</summary>
    public static string? FindObstacle(Fit inMoments)
    {
        if (inMoments.Problem.Model.Parameters.Count == 0)
        {
            return "No moment depends on a free parameter.";
        }

        var cue = new Cue(inMoments);
        return MomentProblems.ExplainSingularity(cue.Moments, cue.Window, inMoments.Estimate.Values)?.Reason;
    }

    /// <summary>Any point under the critical value settles it, and the search from the estimate mostly finds one.</summary>
    public bool Covers(int parameter, double value, WorkContext context) =>
        cue.Profile(parameter, value, [fit.Estimate.Values], 0, context).Criterion <= Critical
        || cue.Profile(parameter, value, Profile.KnownMinima(fit), randomStarts, context).Criterion <= Critical;

    public Profile Scan(int parameter, WorkContext context) => isQuick ? ScanQuickly(parameter, context) : ScanFully(parameter, context);

    private Profile ScanFully(int parameter, WorkContext context)
    {
        var (profile, known) = (new Profile(fit.Problem.Model.Parameters[parameter], Critical), Profile.KnownMinima(fit));
        LocalMinimum Lowest(double value, IEnumerable<IReadOnlyList<double>> from, int random) =>
            cue.Profile(parameter, value, from, random, context.Part($"{value:R}"));

        // A search that misses the lowest valley makes the set too small, so each point also starts from both its neighbours' solutions.
        var grid = Profile.Grid(fit, parameter, gridSize, Enumerable.Range(-ErrorsAround, (2 * ErrorsAround) + 1));
        for (var i = 0; i < grid.Count; i++)
        {
            profile.Add(grid[i], Lowest(grid[i], i == 0 ? known : [profile.SolutionAt(grid[i - 1]), .. known], randomStarts));
            context.Report(SetReport.ShareOfGrid * (i + 1) / grid.Count);
        }

        for (var i = grid.Count - 2; i >= 0; i--)
        {
            profile.Add(grid[i], Lowest(grid[i], [profile.SolutionAt(grid[i + 1])], 0));
        }

        profile.BisectEdges(Bisections, (value, from) => Lowest(value, from, 0));
        return profile;
    }

    /// <summary>Walks outward from the estimate, and settles for the first point at each value that is under the critical value.</summary>
    private Profile ScanQuickly(int parameter, WorkContext context)
    {
        var profile = new Profile(fit.Problem.Model.Parameters[parameter], Critical) { InterpolatesEdges = true };
        LocalMinimum Settle(double value, IReadOnlyList<double> nearest, IReadOnlyList<IReadOnlyList<double>> others, int random)
        {
            var part = context.Part($"{value:R}");
            var first = cue.Profile(parameter, value, [nearest], 0, part);
            if (first.Criterion <= Critical)
            {
                return first;
            }

            var second = cue.Profile(parameter, value, others, random, part);
            return second.Criterion < first.Criterion ? second : first;
        }

        var estimate = fit.Estimate.Values[parameter];
        var known = Profile.KnownMinima(fit);
        var grid = Profile.Grid(fit, parameter, gridSize, QuickErrorsAround);
        foreach (var side in new[] { grid.Where(value => value >= estimate), grid.Where(value => value < estimate).Reverse() })
        {
            var nearest = fit.Estimate.Values;
            foreach (var value in side)
            {
                profile.Add(value, Settle(value, nearest, known, randomStarts));
                nearest = profile.SolutionAt(value);
            }
        }

        profile.BisectEdges(QuickBisections, (value, from) => Settle(value, from[0], [from[1]], 0));
        return profile;
    }
}
