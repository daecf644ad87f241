using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Ham.Estimators.Bayes;

/// <summary>One Bayesian estimation, from the priors to the result.</summary>
internal sealed class PosteriorFit(EstimationProblem problem, WorkContext context)
{
    public const string UncertainEvidence = "uncertain-evidence", ImproperPosterior = "improper-posterior";

    private const double Tail = 0.025;

    /// <summary>Above this, the evidence rests on under a hundred effective draws, and its own error is unreliable.</summary>
    private const double LargestEvidenceError = 0.1;

    /// <summary>The prior of a noise that is no parameter of the model: uniform in logs between these.</summary>
    private const double LeastNoise = 1e-4, GreatestNoise = 1;

    private readonly IReadOnlyList<Parameter> parameters = problem.Model.Parameters;
    private readonly Prior prior = new(problem, context);

    public Estimate Run()
    {
        if (parameters.Count == 0)
        {
            var only = WithLikelihood(new Estimate(), particles: null);
            return only.Likelihood is { } likelihood ? WithEvidence(only, likelihood.OfPrice, likelihood.Error ?? 0) : only;
        }

        var posterior = Posterior.Find(problem, prior, context);
        if (posterior.Peaks.Count == 0)
        {
            return posterior.Particles is { } particles ? FilterReport.Failure(problem, MultiStart.Centre(problem), particles, context) : NoLikelihood("at every point tried");
        }

        var wanted = problem.Options.Has(BayesEstimator.DrawsOption) ? problem.Options.Count(BayesEstimator.DrawsOption) : (int?)null;
        var (chains, convergence) = new Sampler(posterior, prior, wanted, context).Run();
        double[][][] draws = [.. parameters.Select((_, j) => Array.ConvertAll(chains, chain => chain.Draws(j)))];
        var summaries = Summarise(draws);
        var steps = chains.Sum(chain => chain.Length);
        var acceptance = (double)chains.Sum(chain => chain.Accepted) / steps;
        var evaluations = posterior.Evaluations + chains.Sum(chain => chain.Evaluations);
        var estimate = new Estimate
        {
            Values = [.. summaries.Select((summary, j) => Math.Clamp(summary.Mean, parameters[j].Lower, parameters[j].Upper))],
            Covariance = Covariance(draws, summaries),
            Intervals = Array.ConvertAll(summaries, summary => summary.Interval),
            Draws = new(DrawKind.Posterior, chains.Length, [.. draws.Select(parameter => parameter.SelectMany(chain => chain).ToArray())]),
            Choices = new Dictionary<string, string> { ["sampler"] = "mixture" },
            Search = new SearchSummary(posterior.Starts, evaluations, Array.TrueForAll(convergence, parameter => parameter.IsGood), []),
            Tuning = new Dictionary<string, double> { [BayesEstimator.DrawsOption] = chains[0].Length },
            Tables = [PosteriorOutput.Summary(prior, summaries, convergence, steps, acceptance), PosteriorOutput.Draws(parameters, draws)],
            Figures = [.. summaries.Select(summary => summary.Figure)],
            Warnings = [.. NotConverged(convergence), .. Runaways(draws)],
        };
        var (evidence, error) = FilterReport.LogOfMean([.. chains.SelectMany(chain => chain.LogWeights)]);
        return WithEvidence(WithLikelihood(estimate, posterior.Particles), evidence, error);
    }

    /// <summary>One parameter at a time, in one buffer, so that the draws are not held twice.</summary>
    private DrawSummary[] Summarise(double[][][] draws)
    {
        var sorted = new double[draws[0].Sum(chain => chain.Length)];
        DrawSummary Of(double[][] chains, int parameter)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (var (c, chain) in chains.Index())
            {
                chain.CopyTo(sorted, c * chain.Length);
            }

            Array.Sort(sorted);
            var interval = (SortedArrayStatistics.Quantile(sorted, Tail), SortedArrayStatistics.Quantile(sorted, 1 - Tail));
            var figure = PosteriorOutput.Figure(prior.Marginals[parameter], sorted);
            return new(sorted.Mean(), sorted.StandardDeviation(), SortedArrayStatistics.Median(sorted), interval, figure);
        }

        return [.. draws.Select(Of)];
    }

    private double[][] Covariance(double[][][] draws, DrawSummary[] summaries)
    {
        double Entry(int i, int j)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (sum, leftMean, rightMean) = (0.0, summaries[i].Mean, summaries[j].Mean);
            foreach (var (left, right) in draws[i].Zip(draws[j]))
            {
                for (var step = 0; step < left.Length; step++)
                {
                    sum += (left[step] - leftMean) * (right[step] - rightMean);
                }
            }

            return sum / (draws[i].Sum(chain => chain.Length) - 1);
        }

        return [.. draws.Select((_, i) => draws.Select((_, j) => Entry(i, j)).ToArray())];
    }

    private static Estimate NoLikelihood(string where) =>
        new() { Status = FitStatus.Failed, Reason = $"The likelihood or the prior is zero, or no number, {where}. Check the model's law, its priors and its bounds." };

    /// <summary>The likelihood at the posterior mean.</summary>
    private Estimate WithLikelihood(Estimate estimate, int? particles)
    {
        var (model, sample, theta) = (problem.Model, problem.Sample, estimate.Values);
        if (Likelihoods.IsFiltered(model, problem.Sample))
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

        if (prior.Improper.Any())
        {
            return estimate with { Likelihood = likelihood with { ImproperPrior = true } };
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

    private IEnumerable<Warning> Runaways(double[][][] draws)
    {
        bool RunsAway(Marginal marginal, int j) => marginal.IsImproper && Array.Exists(draws[j], chain => Array.Exists(chain, marginal.IsRunaway));
        if (prior.Marginals.Where(RunsAway).Select(marginal => marginal.Support.Name).ToList() is [_, ..] names)
        {
            var message = $"The chains run toward infinity in {string.Join(", ", names)}: neither the prior nor the data hold them, "
                + "so the posterior is improper and its summaries mean nothing. Give such a parameter a prior, bounds or a fixed value.";
            yield return new(ImproperPosterior, message) { Parameters = names };
        }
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
