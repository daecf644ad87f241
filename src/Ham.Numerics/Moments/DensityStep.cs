using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The second step of an estimate: the parameters that its criterion lacks maximise the density, with the others held.</summary>
internal sealed class DensityStep(EstimationProblem problem, IDifferentiableMoments density, ParameterSplit omitted)
{
    /// <summary>These are a few scales and shapes, whose likelihood seldom has a second peak.</summary>
    private const int MostStarts = 10;

    public Estimate Complete(Estimate first, WorkContext context)
    {
        var estimate = problem.At is null ? Maximise(first, context) : first;
        if (!double.IsFinite(new Deviance(density).Value([.. estimate.Values])))
        {
            var model = problem.Model;
            var cause = model.ExplainUndefined(problem.Sample, estimate.Values);
            var fallback = $"The density is zero or no number at every value tried for {Show(omitted.Parameters)}. Check the law and the bounds.";
            return new Estimate { Status = FitStatus.Failed, Reason = cause ?? fallback };
        }

        return omitted.Parameters.All(parameter => parameter.Group is not null) && Arrow.Of(problem) is { } arrow
            ? GroupSecondStep.AddVariance(arrow, density, estimate, [.. omitted.Moving], Window(estimate))
            : AddVariance(estimate);
    }

    private static string Show(IEnumerable<Parameter> parameters) => string.Join(", ", parameters.Select(parameter => parameter.Name));

    private Estimate Maximise(Estimate first, WorkContext context)
    {
        var own = omitted.HoldRest(problem, first.Values) with
        {
            StartingPoints = [omitted.Narrow(first.Values)],
            Starts = Math.Min(problem.Starts, MostStarts),
        };
        var search = Arrow.Minimize(own, () => new Deviance(own.Model.CreateLogDensity(problem.Sample)), context);
        if (search.Minima is not [var best, ..])
        {
            return first;
        }

        var theta = omitted.Widen(best.Values, first.Values);
        double[] AtOwnMaximum(IReadOnlyList<double> minimum)
        {
            if (minimum.SequenceEqual(first.Values))
            {
                return theta;
            }

            var deviance = new Deviance(omitted.HoldRest(minimum).CreateLogDensity(problem.Sample));
            var found = Arrow.Of(own) is { } arrow
                ? new ArrowMinimizer(arrow, deviance, context.Cancellation).From(best.Values)
                : new BoundedMinimizer(omitted.Parameters).Minimize(deviance, best.Values, context.Cancellation);
            return omitted.Widen(found.Values, minimum);
        }

        // Where the criterion has no parameter at all, this search is the only one.
        var summary = first.Search is { } earlier
            ? OmittedParameters.MoveMinima(earlier with { Converged = earlier.Converged && search.Converged }, AtOwnMaximum)
            : OmittedParameters.MoveMinima(search, values => omitted.Widen(values, theta));
        return first with { Values = theta, Search = summary };
    }

    /// <summary>
    /// The sandwich of the density's scores, plus what the first step's variance V passes on: G V G', where G is the slope of
    /// these parameters in the first step's (Murphy and Topel 1985). It takes the two steps' scores as uncorrelated.
    /// </summary>
    private Estimate AddVariance(Estimate estimate)
    {
        var (theta, own) = (estimate.Values, omitted.Moving);
        var information = new Deviance(density).Information(problem.Model.Parameters, theta, own);
        var bread = Information.Invert(Array.ConvertAll(information, row => omitted.Narrow(row)), omitted.Parameters);
        var sandwich = Window(estimate) is { } window ? bread.Sandwich(Scores(theta), window) : Clusters.Sandwich(bread, Scores(theta), density.GroupLengths);

        var earlier = Enumerable.Range(0, theta.Count).Where(j => double.IsFinite(estimate.Covariance[j][j])).ToArray();
        double Slope(int k, int j) => -own.Select((_, l) => bread.Reduced[k][l] * information[l][j]).Sum();
        double[][] slopes = [.. own.Select((_, k) => theta.Select((_, j) => Slope(k, j)).ToArray())];
        var rows = new List<(int, double[])>();
        foreach (var k in Enumerable.Range(0, own.Length).Where(k => !double.IsNaN(sandwich[k][k])))
        {
            var passedOn = Covariances.Times(estimate.Covariance, slopes[k]);
            double[] amongOwn = [.. own.Select((_, l) => sandwich[k][l] + earlier.Sum(j => passedOn[j] * slopes[l][j]))];
            rows.Add((own[k], omitted.Widen(amongOwn, passedOn)));
        }

        var covariance = Covariances.WithRows(estimate.Covariance, rows);
        var flat = bread.Warnings.Select(warning => warning with
        {
            Message = $"The density is flat in {string.Join(", ", warning.Parameters)} here, or far from its maximum, "
                + "so there is no standard error. Fix a parameter, or widen its bounds.",
        });
        return estimate with { Covariance = covariance, Warnings = [.. estimate.Warnings, .. flat] };
    }

    /// <summary>Null for clustered errors, which take none.</summary>
    private LagWindow? Window(Estimate first) =>
        Clusters.AreAsked(problem) ? null : (first.Window ?? LagWindows.Default(density.GroupLengths, Convention.Stated)) with { Symmetric = true };

    private SeriesMatrix Scores(IReadOnlyList<double> theta)
    {
        var own = omitted.HoldRest(theta).CreateLogDensity(problem.Sample);
        return new Deviance(own).Scores(omitted.Parameters, omitted.Narrow(theta));
    }
}
