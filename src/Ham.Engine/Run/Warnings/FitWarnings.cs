using Ham.Numerics;

namespace Ham.Engine;

/// <summary>The warnings that follow from any estimator's result.</summary>
internal static class FitWarnings
{
    public const string GivenPoint = "given-point", WideLagWindow = "wide-lag-window";

    public static IEnumerable<Warning> Of(IReadOnlyList<Parameter> parameters, Estimate estimate)
    {
        for (var j = 0; j < parameters.Count; j++)
        {
            var (parameter, value) = (parameters[j], estimate.Values[j]);
            if (parameter.IsAtBound(value))
            {
                var side = value - parameter.Lower < parameter.Upper - value ? "lower" : "upper";
                yield return new Warning(
                    WarningCodes.AtBound,
                    $"{parameter.Name} is at its {side} bound, {value:G4}, so the bound and not the data sets it. Standard errors and p-values "
                    + "assume an interior estimate and may mislead. Widen the bound, or fix the parameter.")
                { Parameters = [parameter.Name] };
            }

            if (estimate.Covariance.Count > 0 && estimate.Covariance[j][j] < 0)
            {
                yield return new(WarningCodes.SingularVariance, $"The variance of {parameter.Name} came out negative, so it has no standard error. Fix a parameter.") { Parameters = [parameter.Name] };
            }
        }

        if (estimate.Search is { Converged: false } && !estimate.Warnings.Any(warning => warning.Code == WarningCodes.NotConverged))
        {
            yield return new Warning(
                WarningCodes.NotConverged,
                "The best search stopped before it reached a minimum, so the estimate may be off. Use more starts or narrower bounds.");
        }

        if (Rival(parameters, estimate) is { } warning)
        {
            yield return warning;
        }
    }

    /// <summary>What the user asked for that changes the meaning of the test.</summary>
    public static IEnumerable<Warning> OfSettings(EstimationProblem problem, Estimate estimate)
    {
        if (estimate.Window?.Width > problem.Sample.Length / 4.0)
        {
            yield return new(
                WideLagWindow,
                $"The lag window's width, {estimate.Window.Width:G4}, is over a quarter of the {problem.Sample.Length} rows. That makes the standard errors and the p-value too small. Use a narrower one, or more data.");
        }

        if (problem.At is { Count: > 0 } point)
        {
            yield return AtGivenPoint(problem, point, estimate);
        }
    }

    private static Warning AtGivenPoint(EstimationProblem problem, IReadOnlyList<double> point, Estimate estimate)
    {
        const double Rounding = 1e-6;
        var parameters = problem.Model.Parameters;
        if (point.Where((value, j) => Math.Abs(estimate.Values[j] - value) > Rounding * parameters[j].Scale(value)).Any())
        {
            return new(GivenPoint, "A point was given with 'at', but the estimator returned other values. Those shown are its own.");
        }

        var message = "These values were given with 'at', and not estimated. "
            + "Any standard error, interval, test or criterion here treats them as an estimate from the same data.";
        if (estimate is { Test: { } test, Moments: { } set } && problem.Model.Parts.Moments.Serves(problem.Sample))
        {
            var unestimated = MomentProblems.ChiSquared(test.Name, test.Statistic, problem.Model.CreateMoments(problem.Sample, set).Moments.Count);
            message += $" For a point chosen beforehand, {test.Name} has {unestimated.Df} degrees of freedom "
                + $"and a p-value of {unestimated.PValue:G3}.";
        }

        return new(GivenPoint, message);
    }

    /// <summary>The lowest other minimum that a 5% test on one parameter would not reject, and that lies far away.</summary>
    private static Warning? Rival(IReadOnlyList<Parameter> parameters, Estimate estimate)
    {
        var minima = estimate.Search?.Minima ?? [];
        foreach (var rival in minima.Skip(1).TakeWhile(minimum => minimum.Criterion - minima[0].Criterion <= Normal.Z95 * Normal.Z95))
        {
            bool IsDistant(int j)
            {
                var gap = Math.Abs(rival.Values[j] - estimate.Values[j]);
                return gap > Normal.Z95 * estimate.StandardError(j) || gap > 0.5 * Math.Min(parameters[j].Scale(rival.Values[j]), parameters[j].Scale(estimate.Values[j]));
            }

            if (Enumerable.Range(0, parameters.Count).Where(IsDistant).ToList() is [_, ..] distant)
            {
                var values = string.Join(", ", distant.Select(j => $"{parameters[j].Name} = {rival.Values[j]:G3}"));
                var shocks = estimate.Simulation is null ? "" : ", on the search's shocks";
                return new Warning(
                    WarningCodes.MultipleMinima,
                    $"A distant minimum fits about as well ({rival.Criterion:F3} against {minima[0].Criterion:F3}{shocks}), with {values}. "
                    + "The data do not choose between them, and the intervals describe the best one alone. Report both.")
                { Parameters = [.. distant.Select(j => parameters[j].Name)] };
            }
        }

        return null;
    }
}
