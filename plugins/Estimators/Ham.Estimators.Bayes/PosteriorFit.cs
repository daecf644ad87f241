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

        var choice = new SamplerChoice(problem, prior, context);
        if (choice.Run() is not { } sampled)
        {
            return Likelihoods.IsFiltered(problem.Model, problem.Sample)
                ? FilterReport.Failure(problem, MultiStart.Centre(problem), choice.Particles ?? FilterLikelihood.FewestParticles, context)
                : NoLikelihood("at every point tried");
        }

        var draws = Array.ConvertAll(sampled.Draws, Joined);
        var summaries = Summarise(draws);
        var estimate = new Estimate
        {
            Values = [.. summaries.Select((summary, j) => Math.Clamp(summary.Mean, parameters[j].Lower, parameters[j].Upper))],
            Covariance = Covariance(draws, summaries),
            Intervals = Array.ConvertAll(summaries, summary => summary.Interval),
            Draws = new(DrawKind.Posterior, Sampler.ChainCount, draws),
            Choices = new Dictionary<string, string> { [BayesEstimator.SamplerOption] = sampled.Sampler },
            Search = new SearchSummary(sampled.Starts, sampled.Evaluations, sampled.HasConverged, []),
            Tuning = new Dictionary<string, double>(sampled.Tuning) { [BayesEstimator.DrawsOption] = sampled.Draws[0][0].Length },
            Tables = [PosteriorOutput.Summary(prior, summaries, sampled), PosteriorOutput.Draws(parameters, sampled.Draws)],
            Figures = [.. summaries.Select(summary => summary.Figure).OfType<Figure>(), .. PosteriorOutput.Families(parameters, summaries)],
            Warnings = [.. Runaways(draws), .. sampled.Warnings, .. NotConverged(sampled.Convergence), .. IdleAcceptance(sampled)],
        };
        var (evidence, error) = sampled.Evidence ?? (double.NaN, double.NaN);
        return WithEvidence(WithLikelihood(estimate, sampled.Particles), evidence, error);
    }

    private static double[] Joined(double[][] chains)
    {
        var all = new double[chains.Length * chains[0].Length];
        Array.ForEach([.. chains.Index()], chain => chain.Item.CopyTo(all, chain.Index * chain.Item.Length));
        return all;
    }

    private DrawSummary[] Summarise(double[][] draws)
    {
        var copy = new double[draws[0].Length];
        DrawSummary Of(double[] values, int j)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            values.CopyTo(copy, 0);

            // Only a figure needs the draws in order, and selecting a quantile is much quicker than a sort.
            var hasFigure = PosteriorOutput.IsAlone(parameters[j]);
            Array.Sort(hasFigure ? copy : []);
            double Quantile(double share) => hasFigure ? SortedArrayStatistics.Quantile(copy, share) : ArrayStatistics.QuantileInplace(copy, share);
            var figure = hasFigure ? PosteriorOutput.Figure(parameters[j].Name, prior.Marginals[j], copy) : null;
            return new(Series.Mean(values), Series.StandardDeviation(values), Quantile(0.5), (Quantile(Tail), Quantile(1 - Tail)), figure);
        }

        return [.. draws.Select(Of)];
    }

    private double[][] Covariance(double[][] draws, DrawSummary[] summaries)
    {
        // A stretch of every parameter's draws at a time stays in the cache, and spares a second copy of them all.
        const int Stretch = 256;
        var (count, deviations) = (draws[0].Length, new SeriesMatrix(draws.Length, Stretch));
        var sums = Array.ConvertAll(draws, _ => new double[draws.Length]);
        for (var first = 0; first < count; first += Stretch)
        {
            var length = Math.Min(Stretch, count - first);
            for (var i = 0; i < draws.Length; i++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                var own = deviations[i][..length];
                Series.Affine(draws[i].AsSpan(first, length), 1, -summaries[i].Mean, own);
                for (var j = 0; j <= i; j++)
                {
                    sums[i][j] += Series.Dot(own, deviations[j]);
                }
            }
        }

        return [.. sums.Select((_, i) => sums.Select((_, j) => sums[Math.Max(i, j)][Math.Min(i, j)] / (count - 1)).ToArray())];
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
            var sampled = particles is null ? estimate.Tuning : new Dictionary<string, double>(estimate.Tuning) { [FilterReport.ParticlesInChains] = FilterLikelihood.RoundUp(particles.Value) };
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
            (double.IsFinite(evidence)
                ? $"The log evidence rests on few effective draws, so its error, {error:G2}, is itself unsure, and it may be too low. "
                : "There is no log evidence, since no point that was drawn for it has any weight. ")
            + $"Raise '{BayesEstimator.DrawsOption}', or narrow the priors.");
        return estimate with
        {
            Likelihood = double.IsFinite(evidence) ? likelihood with { LogEvidence = evidence, LogEvidenceError = error } : likelihood,
            Warnings = error <= LargestEvidenceError || parameters.Count == 0 ? estimate.Warnings : [.. estimate.Warnings, doubt],
        };
    }

    /// <summary>The likelihood takes such a noise at its best value. This is the log of what integrating it over its prior makes of that.</summary>
    private static double NoiseIntegral(int rows)
    {
        var half = rows / 2.0;
        return MathNet.Numerics.SpecialFunctions.GammaLn(half) + half - (half * Math.Log(half)) - Math.Log(2 * Math.Log(GreatestNoise / LeastNoise));
    }

    private IEnumerable<Warning> Runaways(double[][] draws)
    {
        bool RunsAway(Parameter _, int j) => prior.Marginals[j].IsImproper && Array.Exists(draws[j], prior.Marginals[j].IsRunaway);
        string Placed(Parameter parameter) => problem.Model.Parts.PlaceOfParameter(parameter.Family) is { } place ? $"{parameter.Name} ({place})" : parameter.Name;
        if (parameters.Where(RunsAway).ToList() is [_, ..] runaways)
        {
            var message = $"The chains run toward infinity in {string.Join(", ", runaways.Select(Placed))}: neither the prior nor the data hold them, "
                + "so the posterior is improper and its summaries mean nothing. Give such a parameter a prior, bounds or a fixed value.";
            yield return new(ImproperPosterior, message) { Parameters = [.. runaways.Select(parameter => parameter.Name)] };
        }
    }

    private IEnumerable<Warning> IdleAcceptance(Sampled sampled)
    {
        if (sampled.Sampler != NutsSampler.Name && problem.Options.Has(BayesEstimator.AcceptanceOption))
        {
            yield return new(
                WarningCodes.NoEffect,
                $"The setting '{BayesEstimator.AcceptanceOption}' has no effect here, because the mixture drew the posterior. "
                + $"Set '{BayesEstimator.SamplerOption}' to {NutsSampler.Name} to use it.");
        }
    }

    private IEnumerable<Warning> NotConverged(Convergence[] convergence)
    {
        const int MostListed = 8;
        var bad = convergence.Index().Where(item => !item.Item.IsGood).ToList();
        string Describe((int Index, Convergence Item) of) => $"{parameters[of.Index].Name} (R-hat {of.Item.RHat:F3}, effective size {of.Item.EffectiveSize:F0}"
            + (of.Item.TailSize < Convergence.LeastSize ? $", and {of.Item.TailSize:F0} in the tails)" : ")");
        if (bad.Count > 0)
        {
            var figures = string.Join(", ", bad.Take(MostListed).Select(Describe)) + (bad.Count > MostListed ? $" and {bad.Count - MostListed} more" : "");
            var message = $"The chains have not converged in {figures}; R-hat should be at most {Convergence.LargestRHat}, and the size at least {Convergence.LeastSize}. "
                + $"The posterior and the evidence may be off. Raise '{BayesEstimator.DrawsOption}', or give such a parameter a prior or a fixed value.";
            yield return new(WarningCodes.NotConverged, message) { Parameters = [.. bad.Select(item => parameters[item.Index].Name)] };
        }
    }
}
