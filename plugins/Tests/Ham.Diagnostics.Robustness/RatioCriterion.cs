namespace Ham.Diagnostics.Robustness;

/// <summary>
/// The criterion whose rise under a restriction is the likelihood ratio statistic: minus twice the log likelihood, or for least
/// squares N log of the sum of squares, which is the same under normal errors of one variance.
/// </summary>
internal sealed class RatioCriterion(Fit fit)
{
    private readonly int cells = fit.Estimate.Likelihood is null ? CountCells(fit) : 0;

    public bool IsLeastSquares => fit.Estimate.Likelihood is null;

    /// <summary>Whether a particle filter estimates it.</summary>
    public bool IsNoisy => fit.Estimate.Likelihood?.Error is not null;

    /// <summary>Equations with errors of different sizes make a sum of squares that is no likelihood.</summary>
    public bool IsChiSquared => !IsLeastSquares || fit.Problem.Model.Parts.Observed.Count <= 1;

    public double AtEstimate => Of(fit.Estimate);

    public static bool Serves(Fit fit) => !fit.Estimate.IsPosterior
        && (fit.Estimate.Likelihood is not null || (fit.Estimate.SumOfSquares is not null && fit.Problem.Model.Parts.Fitted.Serves(fit.Problem.Sample)));

    public double Of(Estimate estimate) => IsLeastSquares ? cells * Math.Log(estimate.SumOfSquares!.Value) : -2 * estimate.Likelihood!.OfData;

    /// <summary>The fit's own estimator on another problem, from the given points and some random ones.</summary>
    /// <exception cref="HamException">There is no estimate.</exception>
    public LocalMinimum Lowest(EstimationProblem problem, IReadOnlyList<IReadOnlyList<double>> from, int randomStarts, WorkContext context)
    {
        var parameters = problem.Model.Parameters;
        IReadOnlyList<double>[] starts = [.. from.Select(point => point.Zip(parameters, (value, p) => Math.Clamp(value, p.Lower, p.Upper)).ToArray())];
        var posed = problem with { At = null, StartingPoints = starts, Starts = starts.Length + randomStarts, AdaptiveStarts = false };
        var estimate = Refits.Require(fit.Estimator.Estimate(posed, context));
        return new(estimate.Values, Of(estimate), 1);
    }

    private static int CountCells(Fit fit)
    {
        var (sample, fitted) = (fit.Problem.Sample, FittedSeries.Of(fit.Problem.Model, fit.Problem.Sample, fit.Estimate.Values));
        IEnumerable<IReadOnlyList<double>> series = fitted.Equations.Count == 0 ? [fitted.Return] : fitted.Equations.Select(equation => equation.Actual);
        return series.Sum(values => FittedSeries.SharedRows(sample, [fitted with { Return = values }]).Length);
    }
}
