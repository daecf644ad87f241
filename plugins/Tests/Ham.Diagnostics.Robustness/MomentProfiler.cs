namespace Ham.Diagnostics.Robustness;

/// <summary>Profiles the continuously updated criterion of the model's moments, which is cheap enough for a fine grid.</summary>
internal sealed class MomentProfiler : Profiler
{
    private readonly Cue cue;
    private readonly int randomStarts;
    private readonly bool isQuick;

    public MomentProfiler(Fit fit, OptionValues options, Func<Cue, double> critical)
        : base(fit)
    {
        (cue, randomStarts, isQuick) = (new Cue(fit), options.Count("searches"), options.Flag(Quick.Name));
        Critical = critical(cue);
        Pace = isQuick
            ? new(options.Count("grid"), NearEstimate: [-6, -3, 3, 6], SecondLook.None, Bisections: 3, InterpolatesEdges: true)
            : new(options.Count("grid"), NearEstimate: [-6, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6], SecondLook.All, Bisections: 10);
    }

    public static OptionSpec Quick { get; } =
        OptionSpec.Flag("quick", false, "Traces a set of moments with fewer searches, for lengths over many markets");

    public override double Critical { get; }

    protected override Pace Pace { get; }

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

    public override bool Covers(int parameter, double value, WorkContext context) =>
        Settle(parameter, value, Fit.Estimate.Values, KnownMinima, randomStarts, context).Criterion <= Critical;

    protected override LocalMinimum Explore(int parameter, double value, IReadOnlyList<double>? neighbour, bool mayBeEdge, WorkContext context) => isQuick
        ? Settle(parameter, value, neighbour ?? Fit.Estimate.Values, KnownMinima, randomStarts, context.Part($"{value:R}"))
        : cue.Profile(parameter, value, WithKnownMinima(neighbour), randomStarts, context.Part($"{value:R}"));

    protected override LocalMinimum Descend(int parameter, double value, IReadOnlyList<double>[] from, WorkContext context) => isQuick
        ? Settle(parameter, value, from[0], from[1..], 0, context.Part($"{value:R}"))
        : cue.Profile(parameter, value, from, 0, context.Part($"{value:R}"));

    /// <summary>Any point under the critical value settles it, and the search from the nearest solution mostly finds one.</summary>
    private LocalMinimum Settle(
        int parameter, double value, IReadOnlyList<double> nearest, IReadOnlyList<IReadOnlyList<double>> others, int random, WorkContext context)
    {
        var first = cue.Profile(parameter, value, [nearest], 0, context);
        if (first.Criterion <= Critical)
        {
            return first;
        }

        var second = cue.Profile(parameter, value, others, random, context);
        return second.Criterion < first.Criterion ? second : first;
    }
}
