namespace Ham.Diagnostics.Robustness;

/// <summary>Profiles the continuously updated criterion of the model's moments, which is cheap enough for a fine grid.</summary>
internal sealed class MomentProfiler : IProfiler
{
    private const int Bisections = 10, ErrorsAround = 6;

    private readonly Fit fit;
    private readonly Cue cue;
    private readonly int gridSize, randomStarts;

    public MomentProfiler(Fit fit, OptionValues options, Func<Cue, double> critical)
    {
        (this.fit, cue) = (fit, new Cue(fit));
        (gridSize, randomStarts) = (options.Count("grid"), options.Count("searches"));
        Critical = critical(cue);
    }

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

    public Profile Scan(int parameter, WorkContext context)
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
}
