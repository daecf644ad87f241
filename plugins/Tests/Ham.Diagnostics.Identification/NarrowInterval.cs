namespace Ham.Diagnostics.Identification;

/// <summary>
/// A Wald interval takes J to be a parabola, which rises by 25 at five standard errors. Where the standard errors themselves move
/// with the estimate, J flattens out instead. This holds each parameter that far away, fits the others again, and asks whether
/// the rise in J rejects the value at 5% (the distance test of Newey and West 1987).
/// </summary>
internal sealed class NarrowInterval : IFitCheck
{
    public const string Code = "narrow-interval";

    /// <summary>In standard errors: far enough that a merely skewed J, as in He and Westerhoff's model, mostly passes.</summary>
    private const double Distance = 5;

    private const double CriticalRise = Normal.Z95 * Normal.Z95;

    /// <summary>The relative difference within which a fit's statistic counts as the continuously updated J.</summary>
    private const double SameCriterion = 1e-6;

    public string Name => "interval-width";

    public string Description => $"Warns {Code} when J does not reject a value {Distance} standard errors from the estimate";

    public bool TakesAnyData => true;

    public IEnumerable<Warning> Check(Fit fit)
    {
        if (fit.Problem.At is not null || fit.Estimate is not { Test: { Name: "J" } test, Moments: { } set, Window: { } window })
        {
            return [];
        }

        fit = OmittedParameters.HoldOutsideMoments(fit);
        var model = fit.Problem.Model;
        CueCriterion Criterion(ConfiguredModel of) => new(of.CreateMoments(fit.Problem.Sample, set), window);
        var lowest = Criterion(model).Value([.. fit.Estimate.Values]);
        if (!(Math.Abs(lowest - test.Statistic) <= SameCriterion * (1 + test.Statistic)))
        {
            return [];
        }

        var accepted = new List<(string Name, double Value)>();

        // Each costs two fits, so the groups' own parameters are not tried.
        foreach (var j in Enumerable.Range(0, model.Parameters.Count).Where(j => model.Parameters[j].Group is null))
        {
            foreach (var point in DistantPoints(fit, j))
            {
                var held = model.WithFixed(model.Parameters[j].Name, point[j]);
                if (Refit(Criterion(held), held.Parameters, Without(point, j), Without(fit.Estimate.Values, j)) - lowest < CriticalRise)
                {
                    accepted.Add((model.Parameters[j].Name, point[j]));
                    break;
                }
            }
        }

        return accepted.Count == 0 ? [] : [Describe(accepted)];
    }

    /// <summary>On each side that the bounds allow, where the parabola is lowest with the parameter held that far away.</summary>
    private static IEnumerable<double[]> DistantPoints(Fit fit, int held)
    {
        var (parameters, estimate) = (fit.Problem.Model.Parameters, fit.Estimate);
        var error = estimate.StandardError(held);
        foreach (var distance in new[] { -Distance, Distance })
        {
            var value = estimate.Values[held] + (distance * error);
            if (!(error > 0 && value >= parameters[held].Lower && value <= parameters[held].Upper))
            {
                continue;
            }

            double Moved(Parameter parameter, int i)
            {
                var shift = distance * estimate.Covariance[i][held] / error;
                return Math.Clamp(estimate.Values[i] + (double.IsFinite(shift) ? shift : 0), parameter.Lower, parameter.Upper);
            }

            yield return [.. parameters.Select(Moved)];
        }
    }

    /// <summary>A local search from the better of two starts. One that stops short can miss a warning, but cannot raise a false one.</summary>
    private static double Refit(CueCriterion criterion, IReadOnlyList<Parameter> parameters, double[] predicted, double[] estimated)
    {
        if (parameters.Count == 0)
        {
            return criterion.Value([]);
        }

        var start = criterion.Value(predicted) < criterion.Value(estimated) ? predicted : estimated;
        return new BoundedMinimizer(parameters).Minimize(criterion, start, CancellationToken.None).Criterion;
    }

    private static double[] Without(IReadOnlyList<double> point, int held) => [.. point.Where((_, j) => j != held)];

    private static Warning Describe(List<(string Name, double Value)> accepted)
    {
        var values = string.Join(" or ", accepted.Select(one => FormattableString.Invariant($"{one.Name} = {one.Value:G4}")));
        var message = $"With the other parameters fitted again, the rise in J does not reject {values} at 5%, "
            + $"although that is {Distance} standard errors from the estimate. "
            + "The 95% intervals are too narrow on that side. Use the diagnostic subset-intervals.";
        return new Warning(Code, message) { Parameters = accepted.ConvertAll(one => one.Name) };
    }
}
