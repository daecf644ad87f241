namespace Ham.Estimators.Bayes;

/// <summary>Runs four chains of the no-U-turn sampler, from their warm-up to the evidence.</summary>
internal sealed class NutsSampler
{
    public const string Name = "nuts", DivergencesCode = "divergences";

    /// <summary>The acceptance that the step is tuned to, and the one that Ham tries by itself after divergences.</summary>
    private const double UsualAcceptance = 0.8, CarefulAcceptance = 0.95;

    /// <summary>Left to itself, the sampler adds batches of draws until the chains converge, up to this many.</summary>
    private const int Batch = 1000, MostBatches = 6;

    private const int DrawsPerReport = 100;

    /// <summary>The share of the work that is done after the warm-up.</summary>
    private const double AfterWarmUp = 0.3;

    private readonly EstimationProblem problem;
    private readonly Prior prior;
    private readonly WorkContext context;
    private readonly NutsChain[] chains;
    private readonly WarmUp warmUp;

    public NutsSampler(EstimationProblem problem, Prior prior, WorkContext context)
    {
        (this.problem, this.prior, this.context) = (problem, prior, context);
        chains = [.. Enumerable.Range(0, Sampler.ChainCount).Select(c => new NutsChain(Target.Of(problem, prior), context.Part($"nuts {c}")))];
        warmUp = new WarmUp(chains, prior, context);
    }

    private bool HasShocks => chains[0].Target.Dimensions > prior.Parameters.Count;

    /// <inheritdoc cref="NutsStart.WithoutPeak"/>
    public NutsStart? StartWithoutPeak() => NutsStart.WithoutPeak(problem, prior, chains[0].Target, context);

    /// <param name="mostSteps">The mean length of trajectories beyond which it gives up, and returns null.</param>
    public Sampled? Run(NutsStart start, double mostSteps = double.PositiveInfinity)
    {
        foreach (var (c, chain) in chains.Index())
        {
            start.Place(chain, c, context.Random($"start {c}"));
        }

        var isGiven = problem.Options.Has(BayesEstimator.AcceptanceOption);
        var acceptance = isGiven ? problem.Options.Number(BayesEstimator.AcceptanceOption) : UsualAcceptance;
        void Report(double share) => context.Report(Sampler.AfterPeaks + (share * (AfterWarmUp - Sampler.AfterPeaks)));
        if (!warmUp.FitMetric(start.IsAtPeak, acceptance, mostSteps, Report))
        {
            return null;
        }

        var bridge = HasShocks || prior.Improper.Any() ? null : new Bridge(warmUp.Metric, warmUp.Centre);
        var convergence = Draw(acceptance, bridge, stopsAtDivergence: !isGiven) ?? Draw(acceptance = CarefulAcceptance, bridge, false)!;
        var (tally, evidence) = (warmUp.Tally, bridge?.Evidence(chains, context));
        double[][][] draws = [.. prior.Parameters.Select((_, j) => Array.ConvertAll(chains, chain => chain.Draws(j)))];
        return new Sampled(Name, draws, convergence, Describe(tally), chains.Sum(chain => chain.Target.Evaluations))
        {
            Evidence = evidence,
            Tuning = new()
            {
                ["warm-up"] = warmUp.Length,
                [BayesEstimator.AcceptanceOption] = acceptance,
                ["step-size"] = chains[0].Step,
                [DivergencesCode] = tally.Divergences,
            },
            Warnings = tally.Divergences > 0 ? [Divergences(tally, acceptance)] : [],
        };
    }

    /// <summary>Tunes the step, and draws. Null if it stopped at a divergence.</summary>
    private Convergence[]? Draw(double acceptance, Bridge? bridge, bool stopsAtDivergence)
    {
        var wanted = BayesEstimator.Draws(problem);
        var most = wanted ?? (MostBatches * Batch);
        warmUp.FitStep(acceptance);
        Array.ForEach(chains, chain => chain.EndWarmUp(prior.Parameters.Count));
        for (var done = 0; ;)
        {
            Array.ForEach(chains, chain => chain.MakeRoom(wanted ?? Batch));
            for (var end = done + (wanted ?? Batch); done < end; done = Math.Min(end, done + DrawsPerReport))
            {
                var count = Math.Min(DrawsPerReport, end - done);
                context.For(chains.Length, c => chains[c].Draw(count, bridge));
                context.Report(AfterWarmUp + ((Sampler.AfterDraws - AfterWarmUp) * (done + count) / most));
                if (stopsAtDivergence && warmUp.Tally.Divergences > 0)
                {
                    return null;
                }
            }

            var convergence = Convergence.OfEach(prior.Parameters.Count, j => Array.ConvertAll(chains, chain => chain.Draws(j)), context);
            if (done == most || Array.TrueForAll(convergence, parameter => parameter.IsGood))
            {
                return convergence;
            }
        }
    }

    private string Describe(Tally tally)
    {
        var shocks = HasShocks ? $", with {chains[0].Target.Dimensions - prior.Parameters.Count} hidden shocks" : "";
        var standardised = prior.Parameters.Where((_, j) => prior.IsStandardised(j)).Select(parameter => parameter.Family).Distinct().ToList();
        return $"By the no-U-turn sampler{shocks}: {tally.Transitions} draws after the warm-up, of {tally.MeanSteps:F1} steps on average."
            + (standardised.Count > 0 ? $" It sampled {string.Join(", ", standardised)} in standardised form." : "")
            + (tally.CutShort > 0 ? $" {tally.CutShort} trajectories were cut short at {(1 << Trajectory.DeepestTree) - 1} steps." : "");
    }

    /// <summary>The model's own word on a point that a chain met, and at which it has no density.</summary>
    private string? ExplainEdge() => HasShocks ? null : chains
        .Select(chain => chain.Trajectory.Undefined is { } point ? problem.Model.ExplainUndefined(problem.Sample, prior.ToValues(point)) : null)
        .FirstOrDefault(cause => cause is not null);

    private Warning Divergences(Tally tally, double acceptance) => new(
        DivergencesCode,
        $"{tally.Divergences} of {tally.Transitions} transitions diverged, with the step tuned to an acceptance of {acceptance}. "
        + $"{ExplainEdge() ?? "The chains may miss a narrow part of the posterior, or have met values at which the model has no density."} "
        + $"Raise '{BayesEstimator.AcceptanceOption}' toward 1, give scales firmer priors, draw the bounds in to where the model is defined, "
        + $"or set '{BayesEstimator.SamplerOption}' to {Sampler.Name}.");
}
