namespace Ham.Estimators.Likelihood;

/// <summary>One estimation on a particle filter's likelihood.</summary>
internal sealed class FilteredFit(EstimationProblem problem, WorkContext context)
{
    /// <summary>The names of the tuning constants that say how precise the search was.</summary>
    private const string SearchParticles = "particles-in-search", SearchNoise = "search-noise";

    /// <summary>The share of the work that is done after the search.</summary>
    private const double AfterSearch = 0.7;

    /// <summary>An estimate within this share of its range from a bound is on it, as far as a noisy likelihood can tell.</summary>
    private const double NearBound = 1e-4;

    /// <summary>This much log likelihood can move an estimate by over a standard error.</summary>
    private const double LargeShortfall = 1;

    /// <summary>With this noise in a curvature, two seeds' standard errors can differ by half.</summary>
    private const double LargeCurvatureNoise = 0.3;

    private readonly FilterSearch search = new(problem, logPrior: null, context);
    private readonly IReadOnlyList<Parameter> parameters = problem.Model.Parameters;

    public Estimate Run()
    {
        if (problem.At is not null || parameters.Count == 0)
        {
            return Report(new Estimate { Values = problem.At ?? [] }, FilterLikelihood.FewestParticles);
        }

        if (search.Maximise(share => context.Report(AfterSearch * share)) is not { } peak)
        {
            return FilterReport.Failure(problem, MultiStart.Centre(problem), FilterLikelihood.FewestParticles, context);
        }

        var theta = search.Space.ToValues(peak.Point);
        var (covariance, warnings) = Covariance(peak, theta);
        var tuning = new Dictionary<string, double> { [SearchParticles] = peak.Particles };

        // Along a flat direction the slopes cannot tell how far the peak is, unless a bound ends it.
        if (peak.Search.Converged && peak.Flat.All(j => IsNearBound(parameters[j], theta[j])))
        {
            tuning[SearchNoise] = Math.Round(peak.Shortfall, 2);
        }

        var estimate = new Estimate
        {
            Values = theta,
            Covariance = covariance,
            Search = peak.Search,
            Tuning = tuning,
            Choices = peak.IsHessian ? [] : new Dictionary<string, string> { ["information"] = "outer product of the scores" },
            Warnings = [.. Doubts(peak), .. warnings],
        };
        return Report(estimate, peak.Particles);
    }

    private Estimate Report(Estimate estimate, int particlesToTry)
    {
        var from = Math.Max(particlesToTry, 2 * FilterLikelihood.FewestParticles);
        var particles = search.Particles(estimate.Values, FilterLikelihood.ReportedSd(problem.Sample.Length), from);
        return FilterReport.AddTo(estimate, problem, particles, context);
    }

    private static IEnumerable<Warning> Doubts(FilterMaximum peak)
    {
        var remedy = $"Set '{Likelihoods.Particles}' above {peak.Particles}, or compare a second seed.";
        if (!peak.Search.Converged)
        {
            var found = double.IsFinite(peak.Shortfall) ? $"its last step promised {peak.Shortfall:G2} of log likelihood" : "the filter failed there";
            yield return new(WarningCodes.NotConverged, $"The search did not settle, and may be short of the maximum: {found}. {remedy}");
        }
        else if (peak.Shortfall > LargeShortfall)
        {
            yield return new(
                WarningCodes.NotConverged, $"The filter's noise may leave the search {peak.Shortfall:G2} of log likelihood below the maximum. {remedy}");
        }
        else if (peak.CurvatureNoise > LargeCurvatureNoise)
        {
            yield return new(
                WarningCodes.SingularVariance, $"The filter's noise makes the standard errors uncertain by about {50 * peak.CurvatureNoise:F0}%. {remedy}");
        }
    }

    private (double[][] Covariance, Warning[] Warnings) Covariance(FilterMaximum peak, double[] theta)
    {
        if (peak.Information is null)
        {
            const string Cause = "The filter fails at points near the estimate, so there are no standard errors. Widen the tails of the data's law, or raise 'particles'.";
            return ([], [new Warning(WarningCodes.SingularVariance, Cause)]);
        }

        var inverse = Information.Invert(peak.Information, parameters).Matrix;
        double Slope(int j) => peak.Flat.Contains(j) ? double.NaN : search.Space.Slope(j, peak.Point[j]);
        double[][] covariance = [.. inverse.Select((row, i) => row.Select((entry, j) => entry * Slope(i) * Slope(j)).ToArray())];
        return (covariance, [.. peak.Flat.Select(j => Flat(parameters[j], theta[j]))]);
    }

    private static bool IsNearBound(Parameter parameter, double value) => Math.Min(parameter.ShareOf(value), 1 - parameter.ShareOf(value)) < NearBound;

    private static Warning Flat(Parameter parameter, double value)
    {
        var cause = IsNearBound(parameter, value)
            ? "It runs to a bound: widen that, or fix the parameter."
            : "The search may have stopped on a ridge or short of the maximum, or the data may say little about it. "
                + "To tell which, fix it at another value and compare the likelihoods.";
        var message = "The Hessian is not positive definite: near the estimate, no downward curve showed through the filter's noise "
            + $"along a direction that moves {parameter.Name}, so it has no standard error. {cause}";
        return new(WarningCodes.SingularVariance, message) { Parameters = [parameter.Name] };
    }
}
