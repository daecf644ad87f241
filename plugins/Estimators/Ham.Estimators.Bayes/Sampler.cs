namespace Ham.Estimators.Bayes;

/// <summary>Runs four chains: a warm-up that fits the proposal to the posterior, and then, with the proposal frozen, the draws.</summary>
internal sealed class Sampler(Posterior posterior, Prior prior, int? draws, WorkContext context)
{
    /// <summary>The share of the work that is done once the peaks are found, and once the chains have run.</summary>
    public const double AfterPeaks = 0.15, AfterDraws = 0.95;

    public const string Name = "mixture";

    public const int ChainCount = 4;

    private const int WarmUpRounds = 3;

    /// <summary>Left to itself, the sampler adds batches of draws until the chains converge, up to this many.</summary>
    private const int MostBatches = 6;

    /// <summary>A filter's value costs hundreds of an exact one's.</summary>
    private const int ExactBatch = 4000, FilterBatch = 1000;

    /// <summary>The warm-up's first round, and the steps between two reports of progress, are this part of a batch.</summary>
    private const int PartsOfBatch = 10;

    /// <summary>For each draw, the numbers that are held beside its parameters: its weight, and the copies that ranking it needs.</summary>
    private const int WorkingNumbers = 8;

    private readonly int batch = posterior.Particles is null ? ExactBatch : FilterBatch;
    private int stepsTaken;

    private int Part => batch / PartsOfBatch;

    private int MostSteps => (Part * WarmUpRounds * (WarmUpRounds + 1) / 2) + (draws ?? (MostBatches * batch));

    /// <summary>About the memory that so many draws of each chain take.</summary>
    public static long Bytes(int draws, int parameters) => (long)ChainCount * draws * (parameters + WorkingNumbers) * sizeof(double);

    public Sampled Run()
    {
        var proposal = new Proposal(posterior.Peaks);
        Chain NewChain(int c) => new(posterior.LogDensity, prior, posterior.Peaks[c % posterior.Peaks.Count].Centre, context.Part($"chain {c}"));
        Chain[] chains = [.. Enumerable.Range(0, ChainCount).Select(NewChain)];
        for (var round = 1; round <= WarmUpRounds; round++)
        {
            Advance(chains, proposal, round * Part);
            proposal = proposal.Refitted(chains.SelectMany(chain => chain.WarmUp));
        }

        Array.ForEach(chains, chain => chain.EndWarmUp(draws ?? (MostBatches * batch)));
        for (var batches = 1; ; batches++)
        {
            Advance(chains, proposal, draws ?? batch);
            var convergence = Convergence.OfEach(prior.Parameters.Count, j => Array.ConvertAll(chains, chain => chain.Draws(j)), context);
            if (draws is not null || batches == MostBatches || Array.TrueForAll(convergence, parameter => parameter.IsGood))
            {
                return Result(chains, convergence);
            }
        }
    }

    private Sampled Result(Chain[] chains, Convergence[] convergence)
    {
        double[][][] columns = [.. prior.Parameters.Select((_, j) => Array.ConvertAll(chains, chain => chain.Draws(j)))];
        var steps = chains.Sum(chain => chain.Length);
        var note = $"Of {steps} steps after the warm-up, {100.0 * chains.Sum(chain => chain.Accepted) / steps:F0}% were accepted.";
        return new Sampled(Name, columns, convergence, note, chains.Sum(chain => chain.Evaluations))
        {
            Evidence = FilterReport.LogOfMean([.. chains.SelectMany(chain => chain.LogWeights)]),
            Particles = posterior.Particles,
        };
    }

    private void Advance(Chain[] chains, Proposal proposal, int steps)
    {
        for (var left = steps; left > 0; left -= Part)
        {
            var count = Math.Min(left, Part);
            context.For(chains.Length, c => chains[c].Advance(proposal, count));
            stepsTaken += count;
            context.Report(AfterPeaks + ((AfterDraws - AfterPeaks) * stepsTaken / MostSteps));
        }
    }
}
