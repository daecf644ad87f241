namespace Ham.Estimators.Likelihood;

/// <summary>One estimation on a filter's likelihood: rough climbs, and then a few precise quadratics around the best peak.</summary>
internal sealed class FilteredFit(EstimationProblem problem, WorkContext context)
{
    /// <summary>The share of the work that is done after the rough search, and after the precise rounds.</summary>
    private const double AfterSearch = 0.4, AfterRounds = 0.9;

    /// <summary>A step that has not settled, or finds a flat direction, is made again at most this often.</summary>
    private const int MostRepeats = 2;

    /// <summary>An estimate within this share of its range from a bound is on it, as far as a noisy likelihood can tell.</summary>
    private const double NearBound = 1e-4;

    /// <summary>Distances from the centre, in standard errors, at which a curvature and a slope are measured.</summary>
    private const double WideRadius = 2, CurvatureRadius = 1.5, SlopeRadius = 0.7;

    private const int PointsPerTerm = 3, PrecisePointsPerTerm = 5, PairsPerAxis = 5;

    /// <summary>The share of the final particles on which the peak is approached.</summary>
    private const double ApproachShare = 0.4;

    private readonly FilterSearch search = new(problem, logPrior: null, context);
    private readonly IReadOnlyList<Parameter> parameters = problem.Model.Parameters;

    public Estimate Run()
    {
        if (problem.At is not null || parameters.Count == 0)
        {
            var point = problem.At ?? [];
            return FilterReport.AddTo(new Estimate { Values = point }, problem, search.Particles(point, FilterLikelihood.PreciseSd), context);
        }

        var climbs = search.Run(share => context.Report(AfterSearch * share));
        if (climbs is not [var best, ..])
        {
            return FilterReport.Failure(problem, MultiStart.Centre(problem), FilterLikelihood.FewestParticles, context);
        }

        var roughValue = best.Value;
        var particles = search.Particles(search.Space.ToValues(best.Centre), FilterLikelihood.PreciseSd);
        Refine(best, particles);
        var theta = search.Space.ToValues(best.Centre);
        var (covariance, warnings) = Covariance(best, theta);

        // The rough values are all a little low, so the others are listed by how far below the best they were.
        double Height(QuadraticClimb climb) => best.Value + (climb == best ? 0 : climb.Value - roughValue);
        var minima = climbs.Select(climb => new LocalMinimum(search.Space.ToValues(climb.Centre), -2 * Height(climb), 1));
        var summary = new SearchSummary(climbs.Count, climbs.Sum(climb => climb.Evaluations), best.IsSettled, Distinct([.. minima], covariance));
        return FilterReport.AddTo(new Estimate { Values = theta, Covariance = covariance, Search = summary, Warnings = warnings }, problem, particles, context);
    }

    private void Refine(QuadraticClimb climb, int particles)
    {
        var rough = search.On((int)Math.Ceiling(ApproachShare * particles));
        var roughSd = FilterLikelihood.PreciseSd / Math.Sqrt(ApproachShare);
        climb.Round(rough, WideRadius, PointsPerTerm, roughSd);
        climb.Round(rough, CurvatureRadius, PointsPerTerm, roughSd);
        climb.Polish(rough, SlopeRadius, PairsPerAxis, share: 1);
        context.Report((AfterSearch + AfterRounds) / 2);

        var precise = search.On(particles);
        for (var repeat = 0; repeat <= MostRepeats; repeat++)
        {
            climb.Measure(precise, CurvatureRadius, PrecisePointsPerTerm);
            climb.Polish(precise, SlopeRadius, PairsPerAxis, share: 1);
            if (climb.IsSettled && climb.Flat.Count == 0 && climb.Information is not null)
            {
                break;
            }
        }

        climb.Polish(precise, SlopeRadius, PairsPerAxis, share: 0.5);
        context.Report(AfterRounds);
    }

    private (double[][] Covariance, Warning[] Warnings) Covariance(QuadraticClimb climb, double[] theta)
    {
        if (climb.Information is null)
        {
            const string Cause = "The filter fails at many points near the estimate, so there are no standard errors. Widen the tails of the market's law, or raise 'particles'.";
            return ([], [new Warning(WarningCodes.SingularVariance, Cause)]);
        }

        var inverse = Information.Invert(climb.Information, parameters).Matrix;
        double Slope(int j) => climb.Flat.Contains(j) ? double.NaN : search.Space.Slope(j, climb.Centre[j]);
        double[][] covariance = [.. inverse.Select((row, i) => row.Select((entry, j) => entry * Slope(i) * Slope(j)).ToArray())];
        return (covariance, [.. climb.Flat.Select(j => Flat(parameters[j], theta[j]))]);
    }

    private static Warning Flat(Parameter parameter, double value)
    {
        var isNearBound = Math.Min(parameter.ShareOf(value), 1 - parameter.ShareOf(value)) < NearBound;
        var cause = isNearBound
            ? "It runs to a bound: widen that, or fix the parameter."
            : "The search may have stopped on a ridge or short of the maximum, or the data may say little about it. "
                + "To tell which, fix it at another value and compare the likelihoods.";
        var message = "The Hessian is not positive definite: near the estimate, no downward curve showed through the filter's noise "
            + $"along a direction that moves {parameter.Name}, so it has no standard error. {cause}";
        return new(WarningCodes.SingularVariance, message) { Parameters = [parameter.Name] };
    }

    /// <summary>A rough climb that ended within a few standard errors of the estimate, and about as high, found the same peak.</summary>
    private static List<LocalMinimum> Distinct(List<LocalMinimum> ends, double[][] covariance)
    {
        const double SamePeak = 3, SameCriterion = 6;
        bool IsFar(LocalMinimum end, int j) => Math.Abs(end.Values[j] - ends[0].Values[j]) > SamePeak * Math.Sqrt(covariance[j][j]);
        bool IsSame(LocalMinimum end) =>
            end.Criterion - ends[0].Criterion < SameCriterion && !Enumerable.Range(0, covariance.Length).Any(j => IsFar(end, j));
        return [ends[0] with { Starts = ends.Count(IsSame) }, .. ends.Where(end => !IsSame(end))];
    }
}
