using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Ham.Estimators.Bayes;

/// <summary>One Bayesian estimation, from the priors to the result.</summary>
internal sealed class PosteriorFit(EstimationProblem problem, WorkContext context)
{
    public const string UncertainEvidence = "uncertain-evidence";

    private const double Tail = 0.025;

    /// <summary>Above this, the evidence rests on under a hundred effective draws, and its own error is unreliable.</summary>
    private const double LargestEvidenceError = 0.1;

    /// <summary>The prior of a noise that is no parameter of the model: uniform in logs between these.</summary>
    private const double LeastNoise = 1e-4, GreatestNoise = 1;

    private readonly IReadOnlyList<Parameter> parameters = problem.Model.Parameters;
    private readonly Prior prior = new(problem);
    private readonly OpenSpace space = new(problem.Model.Parameters);

    public Estimate Run()
    {
        if (parameters.Count == 0)
        {
            var only = WithLikelihood(new Estimate(), particles: null);
            return only.Likelihood is { } likelihood ? WithEvidence(only, likelihood.OfPrice, likelihood.Error ?? 0) : only;
        }

        var posterior = Posterior.Find(problem, prior, space, context);
        if (posterior.Peaks.Count == 0)
        {
            return posterior.Particles is { } particles ? FilterReport.Failure(problem, MultiStart.Centre(problem), particles, context) : NoLikelihood("at every point tried");
        }

        var wanted = problem.Options.Has(BayesEstimator.DrawsOption) ? problem.Options.Count(BayesEstimator.DrawsOption) : (int?)null;
        var (chains, convergence) = new Sampler(posterior, space, wanted, context).Run();
        var draws = Array.ConvertAll(chains, chain => chain.Draws.ConvertAll(draw => space.ToValues([.. draw])));
        double[][] columns = [.. parameters.Select((_, j) => draws.SelectMany(chain => chain).Select(draw => draw[j]).ToArray())];
        var acceptance = (double)chains.Sum(chain => chain.Accepted) / columns[0].Length;
        var estimate = new Estimate
        {
            Values = [.. columns.Select((column, j) => Math.Clamp(column.Mean(), parameters[j].Lower, parameters[j].Upper))],
            Covariance = Array.ConvertAll(columns, left => Array.ConvertAll(columns, right => left.Covariance(right))),
            Intervals = Array.ConvertAll(columns, column => (column.Quantile(Tail), column.Quantile(1 - Tail))),
            Search = new SearchSummary(posterior.Starts, posterior.Evaluations + chains.Sum(chain => chain.Evaluations), Converged: true, []),
            Tuning = new Dictionary<string, double> { [BayesEstimator.DrawsOption] = chains[0].Draws.Count },
            Tables = [PosteriorOutput.Summary(parameters, columns, convergence, prior, acceptance), PosteriorOutput.Draws(parameters, draws)],
            Figures = [.. parameters.Select((parameter, j) => PosteriorOutput.Figure(parameter, columns[j], value => prior.LogDensity(j, value)))],
            Warnings = [.. NotConverged(convergence)],
        };
        var (evidence, error) = FilterReport.LogOfMean([.. chains.SelectMany(chain => chain.LogWeights)]);
        return WithEvidence(WithLikelihood(estimate, posterior.Particles), evidence, error);
    }

    private static Estimate NoLikelihood(string where) =>
        new() { Status = FitStatus.Failed, Reason = $"The likelihood or the prior is zero, or no number, {where}. Check the model's law, its priors and its bounds." };

    /// <summary>The likelihood at the posterior mean.</summary>
    private Estimate WithLikelihood(Estimate estimate, int? particles)
    {
        var (model, sample, theta) = (problem.Model, problem.Sample, estimate.Values);
        if (Likelihoods.IsFiltered(model))
        {
            var precise = new FilterSearch(problem, null, context).Particles(theta, FilterLikelihood.PreciseSd, from: particles ?? FilterLikelihood.FewestParticles);
            var sampled = particles is null ? estimate.Tuning : new Dictionary<string, double>(estimate.Tuning) { ["particles-in-chains"] = FilterLikelihood.RoundUp(particles.Value) };
            return FilterReport.AddTo(estimate with { Tuning = sampled }, problem, precise, context);
        }

        var logLikelihood = -new Deviance(Likelihoods.CreateLogDensity(model, sample)).Value([.. theta]) / 2;
        return estimate with
        {
            Likelihood = Likelihoods.Summarise(model, sample, theta, logLikelihood, error: null),
            Tuning = estimate.Tuning.Concat(Likelihoods.NoiseOf(model, sample, theta)).ToDictionary(),
        };
    }

    private Estimate WithEvidence(Estimate estimate, double ofPrice, double error)
    {
        if (estimate.Likelihood is not { } likelihood)
        {
            return estimate;
        }

        var jacobian = Likelihoods.LogJacobian(problem.Model, problem.Sample, estimate.Values);
        var evidence = ofPrice - jacobian + (Likelihoods.HasImplicitNoise(problem.Model) ? NoiseIntegral(likelihood.Rows) : 0);
        var doubt = new Warning(
            UncertainEvidence,
            $"The log evidence rests on few effective draws, so its error, {error:G2}, is itself unsure, and it may be too low. Raise '{BayesEstimator.DrawsOption}', or narrow the priors.");
        return estimate with
        {
            Likelihood = likelihood with { LogEvidence = evidence, LogEvidenceError = error },
            Warnings = error <= LargestEvidenceError || parameters.Count == 0 ? estimate.Warnings : [.. estimate.Warnings, doubt],
        };
    }

    /// <summary>The likelihood takes such a noise at its best value. This is the log of what integrating it over its prior makes of that.</summary>
    private static double NoiseIntegral(int rows)
    {
        var half = rows / 2.0;
        return SpecialFunctions.GammaLn(half) + half - (half * Math.Log(half)) - Math.Log(2 * Math.Log(GreatestNoise / LeastNoise));
    }

    private IEnumerable<Warning> NotConverged(Convergence[] convergence)
    {
        var bad = convergence.Index().Where(item => !item.Item.IsGood).ToList();
        if (bad.Count > 0)
        {
            var figures = string.Join(", ", bad.Select(item => $"{parameters[item.Index].Name} (R-hat {item.Item.RHat:F3}, effective size {item.Item.EffectiveSize:F0})"));
            var message = $"The chains have not converged in {figures}; R-hat should be at most {Convergence.LargestRHat}, and the size at least {Convergence.LeastSize}. "
                + $"The posterior and the evidence may be off. Raise '{BayesEstimator.DrawsOption}', or give such a parameter a prior or a fixed value.";
            yield return new(WarningCodes.NotConverged, message) { Parameters = [.. bad.Select(item => parameters[item.Index].Name)] };
        }
    }
}
