using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Parameters that an estimator's criterion lacks, such as a scale under least squares. They are held while the others are
/// estimated, so they cost no degree of freedom, and are then set by maximising the model's density over them alone.
/// </summary>
public static class OmittedParameters
{
    /// <summary>The code of the warning that a parameter has kept its starting value.</summary>
    public const string NotEstimated = "not-estimated";

    /// <summary>The places of the model's free parameters on which no series of <paramref name="criterion"/> depends.</summary>
    public static IReadOnlyList<int> Of(ConfiguredModel model, IMomentFunction criterion)
    {
        bool IsUsed(int parameter) => Enumerable.Range(0, criterion.Moments.Count).Any(moment => criterion.DependsOn(moment, parameter));
        return [.. Enumerable.Range(0, model.Parameters.Count).Where(parameter => !IsUsed(parameter))];
    }

    /// <summary>
    /// Runs <paramref name="estimate"/> on the parameters that <paramref name="criterion"/> has, and adds the rest to its answer.
    /// Where it has none, <paramref name="estimate"/> is given an empty <see cref="EstimationProblem.At"/>, and so need not search.
    /// </summary>
    public static Estimate Complete(
        EstimationProblem problem, IMomentFunction criterion, Func<EstimationProblem, Estimate> estimate, WorkContext context)
    {
        var omitted = Of(problem.Model, criterion);
        var used = ParameterSplit.Without(problem.Model, omitted);
        if (omitted.Count == 0)
        {
            return estimate(used.Moving.Length == 0 ? problem with { At = [] } : problem);
        }

        var start = problem.At ?? (problem.StartingPoints is [var given, ..] ? given : MultiStart.Centre(problem));
        var narrowed = used.HoldRest(problem, start);
        var answer = Widen(estimate(used.Moving.Length == 0 ? narrowed with { At = [] } : narrowed), used, start);
        if (answer.Status != FitStatus.Ok)
        {
            return answer;
        }

        var density = problem.Model.Parts.LogDensity.Exists ? problem.Model.CreateLogDensity(problem.Sample) : null;
        var unknown = density is null ? omitted : [.. omitted.Intersect(Of(problem.Model, density))];
        if (density is not null && unknown.Count < omitted.Count)
        {
            var step = new DensityStep(problem, density, new ParameterSplit(problem.Model, omitted.Except(unknown)));
            answer = step.Complete(answer, context.Part("density"));
        }

        return unknown.Count == 0 ? answer : answer with { Warnings = [.. answer.Warnings, KeptStart(problem, unknown)] };
    }

    /// <summary>A fit without the parameters that its moments lack, for a diagnostic that searches or differentiates those moments.</summary>
    public static Fit HoldOutsideMoments(Fit fit)
    {
        var model = fit.Problem.Model;
        return Hold(fit, Of(model, model.CreateMoments(fit.Problem.Sample, fit.Estimate.Moments ?? MomentSet.All)));
    }

    /// <summary>A fit as it would be with the free parameters at these places fixed at their estimates.</summary>
    public static Fit Hold(Fit fit, IReadOnlyList<int> held)
    {
        if (held.Count == 0)
        {
            return fit;
        }

        var estimate = fit.Estimate;
        var rest = ParameterSplit.Without(fit.Problem.Model, held);
        return fit with
        {
            Problem = rest.HoldRest(fit.Problem, estimate.Values),
            Estimate = estimate with
            {
                Values = rest.Narrow(estimate.Values),
                Covariance = estimate.Covariance.Count == 0 ? [] : Covariances.Select(estimate.Covariance, [.. rest.Moving]),
                Intervals = estimate.Intervals.Count == 0 ? [] : rest.Narrow(estimate.Intervals),
                Search = MoveMinima(estimate.Search, rest.Narrow),
            },
        };
    }

    internal static SearchSummary? MoveMinima(SearchSummary? search, Func<IReadOnlyList<double>, double[]> move) =>
        search is null ? null : search with { Minima = [.. search.Minima.Select(minimum => minimum with { Values = move(minimum.Values) })] };

    /// <summary>The answer over all free parameters, with the omitted ones at their start and with no variance.</summary>
    private static Estimate Widen(Estimate narrow, ParameterSplit used, IReadOnlyList<double> start)
    {
        var search = MoveMinima(narrow.Search, values => used.Widen(values, start));
        if (narrow.Status != FitStatus.Ok)
        {
            return narrow with { Search = search };
        }

        int?[] places = [.. used.Moving.Select((_, k) => k < narrow.Covariance.Count ? k : (int?)null)];
        var covariance = Covariances.Select(narrow.Covariance, used.Widen(places, new int?[start.Count]));
        var none = (double.NaN, double.NaN);
        (double, double)[] intervals = narrow.Intervals.Count == 0 ? [] : used.Widen(narrow.Intervals, [.. start.Select(_ => none)]);
        return narrow with { Values = used.Widen(narrow.Values, start), Covariance = covariance, Intervals = intervals, Search = search };
    }

    private static Warning KeptStart(EstimationProblem problem, IReadOnlyList<int> places)
    {
        string[] names = [.. places.Select(j => problem.Model.Parameters[j].Name)];
        var message = $"Neither this estimator's criterion nor a density of the price depends on {string.Join(" or ", names)}, "
            + $"so the value shown is the {(problem.At is null ? "starting" : "given")} one, and has no standard error. "
            + "Fix it, or use an estimator whose criterion has it.";
        return new Warning(NotEstimated, message) { Parameters = names };
    }
}
