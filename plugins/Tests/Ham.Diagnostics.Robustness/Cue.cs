namespace Ham.Diagnostics.Robustness;

/// <summary>The continuously updated criterion on a fit's moments and lag window, whichever estimator made the fit.</summary>
internal sealed class Cue
{
    private readonly Fit fit;

    public Cue(Fit fit, LagWindow? window = null)
    {
        (this.fit, Set) = (fit, fit.Estimate.Moments ?? MomentSet.All);
        Moments = fit.Problem.Model.CreateMoments(fit.Problem.Sample, Set);
        Window = window ?? (fit.Estimate.Moments is null ? null : fit.Estimate.Window) ?? LagWindows.Default(Moments.GroupLengths, fit.Problem.Sample.Conventions.LongRunVariance);
    }

    public MomentSet Set { get; }

    public IDifferentiableMoments Moments { get; }

    public LagWindow Window { get; }

    public static string? Refuse(EstimationProblem problem) =>
        problem.Model.Parts.Moments.Exists ? MomentProblems.RefuseData(problem) : "the model has no moments";

    public IDifferentiableMoments CreateMoments(ConfiguredModel model, int? without) => without is { } dropped
        ? model.CreateMomentsWithout(fit.Problem.Sample, Set, dropped)
        : model.CreateMoments(fit.Problem.Sample, Set);

    /// <summary>The lowest point over all free parameters, on every moment but <paramref name="without"/>; null if there is none.</summary>
    public LocalMinimum? Minimum(WorkContext context, int? without = null, IReadOnlyList<double>? alsoFrom = null)
    {
        var problem = fit.Warm(Math.Max(20, fit.Problem.Starts / 2));
        return Lowest(alsoFrom is null ? problem : problem with { StartingPoints = [alsoFrom, .. problem.StartingPoints] }, without, context);
    }

    /// <summary>The lowest point with one parameter held, from the given points and <paramref name="randomStarts"/> more.</summary>
    public LocalMinimum Profile(int held, double value, IEnumerable<IReadOnlyList<double>> from, int randomStarts, WorkContext context)
    {
        var model = fit.Problem.Model;
        if (model.Parameters.Count == 1)
        {
            return new([value], new CueCriterion(model.CreateMoments(fit.Problem.Sample, Set), Window).Value([value]), 1);
        }

        IReadOnlyList<double>[] starts = [.. from.Select(point => point.Where((_, j) => j != held).ToArray())];
        var problem = fit.Problem with { Model = model.WithFixed(model.Parameters[held].Name, value), At = null, StartingPoints = starts, Starts = starts.Length + randomStarts };
        return Lowest(problem, null, context) is { } best
            ? best with { Values = [.. best.Values.Take(held), value, .. best.Values.Skip(held)] }
            : new(fit.Estimate.Values, double.PositiveInfinity, 0);
    }

    private LocalMinimum? Lowest(EstimationProblem problem, int? without, WorkContext context)
    {
        var search = MultiStart.Minimize(problem, () => new CueCriterion(CreateMoments(problem.Model, without), Window), context);
        return search.Minima is [var best, ..] ? best : null;
    }
}
