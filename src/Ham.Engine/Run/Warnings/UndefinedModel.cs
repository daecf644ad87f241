using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Where a model gives no number, that is the real cause of whatever an estimator made of it.</summary>
internal static class UndefinedModel
{
    /// <summary>The reason to give for a fit that has no estimate; null if the estimator's own should stand.</summary>
    public static string? Explain(EstimationProblem problem, Estimate estimate)
    {
        var model = problem.Model;
        string? ExplainAt(IReadOnlyList<double> theta) => model.ExplainUndefined(problem.Sample, theta);

        var point = problem.At ?? MultiStart.Centre(problem);
        if (ExplainAt(point) is not { } cause)
        {
            return estimate.Status == FitStatus.Failed && model.Parts is { IsMarket: true, Fitted.Exists: true, Lags: null }
                ? FirstUndefinedReturn(model, problem.Sample, point)
                : null;
        }

        if (problem.At is not null || MultiStart.FindDefined(problem, theta => ExplainAt(theta) is null) is null)
        {
            return cause;
        }

        // Other points give numbers, so the estimator may have stopped for a reason of its own.
        var saysSo = estimate.Reason?.Contains(cause, StringComparison.Ordinal) == true;
        return estimate.Status == FitStatus.Failed && !saysSo ? $"{estimate.Reason} {cause}" : null;
    }

    private static string? FirstUndefinedReturn(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta)
    {
        var series = FittedSeries.Of(model, sample, theta);
        var row = sample.RowsAfter(series.BurnIn).FirstOrDefault(t => !double.IsFinite(series.Return[t]), -1);
        return row < 0 ? null
            : $"The model's return is {series.Return[row]} on {sample.DayAt(row)}, at {model.Show(theta)}. Guard its equation, or narrow the bounds.";
    }
}
