using Ham.Abstractions;
using MathNet.Numerics;

namespace Ham.Numerics;

/// <summary>What every estimator that uses moments has to check and explain.</summary>
public static class MomentProblems
{
    /// <summary>The variance of the moments costs their square in every row, which a panel with many groups cannot pay.</summary>
    private const int MostByGroup = 100;

    /// <summary>What a model lacks for any estimator on moments; null if nothing.</summary>
    public static string? RefuseModel(IModel model) => ModelParts.Of(model) switch
    {
        { Moments.Exists: true } => null,
        { IsMarket: false } system => $"{system.Moments.WhyNot()}; use an estimator that needs no moments",
        _ => "the model has no moment conditions; use an estimator that needs none",
    };

    /// <summary>Why the moments that the model has cannot be had on these data; null if they can.</summary>
    public static string? RefuseData(EstimationProblem problem)
    {
        var byGroup = problem.Model.Parameters.Count(parameter => parameter.Group is not null);
        return byGroup <= MostByGroup
            ? problem.Model.Parts.Moments.WhyNot(problem.Sample)
            : $"each of the {byGroup} parameters by group needs a moment of its own, and the limit is {MostByGroup}; use ml or nls, or make them common";
    }

    /// <summary>Why the model's moments cannot be used on the sample; null if they can.</summary>
    public static string? Refuse(EstimationProblem problem, MomentSet set)
    {
        if ((RefuseModel(problem.Model.Model) ?? RefuseData(problem) ?? Clusters.Refuse(problem)) is { } refusal)
        {
            return refusal;
        }

        var moments = problem.Model.CreateMoments(problem.Sample, set);
        var count = moments.Moments.Count;
        var free = problem.Model.Parameters.Count - OmittedParameters.Of(problem.Model, moments).Count;
        var kind = set == MomentSet.All ? "moments" : "unconditional moments";
        if (count == 0)
        {
            return $"the model has no {kind}; add some, or use another estimator";
        }

        if (count < free)
        {
            return $"{count} {kind} cannot identify {free} parameters; fix {free - count} of them, or use an estimator with more moments";
        }

        // Below this, the variance of the moments is singular or nearly so whatever the data.
        var needed = 3 * count;
        return moments.Length >= needed ? null
            : $"the sample is too short: it has {moments.Length} usable rows, and {count} {kind} need at least {needed}; widen the dates or use longer data";
    }

    /// <summary>The problem's centre or, if a moment is no number there, another point at which all are numbers, if one is found.</summary>
    public static IReadOnlyList<double> DefinedCentre(EstimationProblem problem, IMomentFunction moments)
    {
        var values = new SeriesMatrix(moments.Moments.Count, moments.Length);
        bool IsDefined(IReadOnlyList<double> theta)
        {
            moments.Evaluate([.. theta], values);
            return Enumerable.Range(0, values.Count).All(i => double.IsFinite(Series.Mean(values[i])));
        }

        return MultiStart.FindDefined(problem, IsDefined) ?? MultiStart.Centre(problem);
    }

    /// <summary>A χ² test, with no p-value where there are no degrees of freedom.</summary>
    public static TestStatistic ChiSquared(string name, double statistic, int df) =>
        new(name, statistic, df, df > 0 ? SpecialFunctions.GammaUpperRegularized(df / 2.0, Math.Max(0, statistic) / 2) : null);

    /// <summary>A failed estimate that names the moment which makes Ω singular at <paramref name="theta"/>; null if none does.</summary>
    public static Estimate? ExplainSingularity(IMomentFunction moments, LagWindow window, IReadOnlyList<double> theta)
    {
        var count = moments.Moments.Count;
        var values = new SeriesMatrix(count, moments.Length);
        var variance = new LongRunVariance(count, moments.Length, window);
        var solver = new VarianceSolver(count);
        moments.Evaluate([.. theta], values);
        variance.Compute(values);
        if (solver.TryFactor(variance.Matrix))
        {
            return null;
        }

        var row = solver.RedundantRow;
        var partners = Information.Partners([.. variance.Matrix.ToArray().Chunk(count)], [.. Enumerable.Range(0, row)], row);
        var cause = !double.IsFinite(variance.Matrix[(row * count) + row]) ? "is not a finite number. Check the model's equation and bounds"
            : partners.Count == 0 ? "does not vary over the sample. Check that the data move, or use an estimator without this moment"
            : $"repeats {string.Join(" and ", partners.Select(i => moments.Moments[i].Name))}. Remove it from the model, or use data with more variation";
        var reason = $"The variance of the moments is singular: {moments.Moments[row].Name} ({moments.Moments[row].Description}) {cause}.";
        return new Estimate { Status = FitStatus.Failed, Reason = reason, Warnings = [new Warning(WarningCodes.SingularVariance, reason)] };
    }
}
