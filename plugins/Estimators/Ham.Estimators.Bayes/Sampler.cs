namespace Ham.Estimators.Bayes;

/// <summary>Runs four chains: a warm-up that fits the proposal to the posterior, and then, with the proposal frozen, the draws.</summary>
internal sealed class Sampler(Posterior posterior, OpenSpace space, int? draws, WorkContext context)
{
    private const int ChainCount = 4, WarmUpRounds = 3;

    /// <summary>Left to itself, the sampler adds batches of draws until the chains converge, up to this many.</summary>
    private const int MostBatches = 6;

    /// <summary>A filter's value costs hundreds of an exact one's.</summary>
    private const int ExactBatch = 4000, FilterBatch = 1000;

    private const double AfterPeaks = 0.15, AfterWarmUp = 0.4;

    /// <summary>The chains, and for each parameter how well they have converged.</summary>
    public (Chain[] Chains, Convergence[] Convergence) Run()
    {
        var (proposal, batch) = (new Proposal(posterior.Peaks), posterior.Particles is null ? ExactBatch : FilterBatch);
        Chain[] chains = [.. Enumerable.Range(0, ChainCount).Select(c => new Chain(posterior.LogDensity, posterior.Peaks[c % posterior.Peaks.Count].Centre, context.Part($"chain {c}")))];
        for (var round = 1; round <= WarmUpRounds; round++)
        {
            context.Report(AfterPeaks + ((AfterWarmUp - AfterPeaks) * (round - 1) / WarmUpRounds));
            Advance(chains, proposal, round * batch / 10);
            proposal = proposal.Refitted(chains.SelectMany(chain => chain.Draws));
        }

        Array.ForEach(chains, chain => chain.Forget());
        for (var batches = 1; ; batches++)
        {
            context.Report(AfterWarmUp + ((1 - AfterWarmUp) * (batches - 1) / MostBatches));
            Advance(chains, proposal, draws ?? batch);
            var values = Array.ConvertAll(chains, chain => chain.Draws.ConvertAll(draw => space.ToValues([.. draw])));
            Convergence[] convergence = [.. values[0][0].Select((_, j) => Convergence.Of([.. values.Select(chain => chain.Select(draw => draw[j]).ToArray())]))];
            if (draws is not null || batches == MostBatches || Array.TrueForAll(convergence, parameter => parameter.IsGood))
            {
                return (chains, convergence);
            }
        }
    }

    private void Advance(Chain[] chains, Proposal proposal, int steps) => context.For(chains.Length, c => chains[c].Advance(proposal, steps));
}
