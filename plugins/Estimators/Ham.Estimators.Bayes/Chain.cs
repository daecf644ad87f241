using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>
/// A Metropolis-Hastings chain. Most steps are independent draws from the proposal, which cross between peaks and give the evidence;
/// the rest are a random walk, which explores what the proposal misses. The current point's value is never computed again,
/// so that a filter's noise leaves the posterior exact (Andrieu, Doucet and Holenstein 2010).
/// </summary>
internal sealed class Chain(NoisyFunction logPosterior, Prior prior, Vector<double> start, WorkContext context)
{
    private const int StepsPerWalk = 4;

    private readonly SeededRandom random = context.Random("chain");
    private readonly PriorPass pass = new(prior);
    private Vector<double> current = start;
    private double currentValue = double.NegativeInfinity;
    private int steps;

    /// <summary>The draws after the warm-up, in one array for each parameter; null until then.</summary>
    private double[][]? columns;

    /// <summary>The warm-up's draws, in the open space.</summary>
    public List<Vector<double>> WarmUp { get; } = [];

    /// <summary>The number of draws after the warm-up.</summary>
    public int Length { get; private set; }

    /// <summary>For each independent draw, the log of the posterior over the proposal.</summary>
    public List<double> LogWeights { get; } = [];

    public int Accepted { get; private set; }

    public long Evaluations => steps;

    /// <summary>One parameter's values after the warm-up.</summary>
    public double[] Draws(int parameter) => columns![parameter].Length == Length ? columns[parameter] : columns[parameter][..Length];

    public void Advance(Proposal proposal, int count)
    {
        for (var end = steps + count; steps < end; steps++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var isWalk = steps % StepsPerWalk == StepsPerWalk - 1;
            var candidate = isWalk ? current + proposal.Step(random) : proposal.Draw(random);
            var value = logPosterior([.. candidate], context.Random($"step {steps}"));
            value = double.IsFinite(value) ? value : double.NegativeInfinity;
            var logRatio = value - currentValue;
            if (!isWalk)
            {
                var ofCandidate = proposal.LogDensity(candidate);
                LogWeights.Add(value - ofCandidate);
                logRatio += proposal.LogDensity(current) - ofCandidate;
            }

            if (Math.Log(random.NextUniform()) < logRatio)
            {
                (current, currentValue) = (candidate, value);
                Accepted++;
            }

            Record();
        }
    }

    /// <summary>Drops the draws so far, and makes room for that many more.</summary>
    public void EndWarmUp(int mostDraws)
    {
        WarmUp.Clear();
        LogWeights.Clear();
        LogWeights.Capacity = mostDraws;
        Accepted = 0;
        columns = [.. prior.Marginals.Select(_ => new double[mostDraws])];
    }

    private void Record()
    {
        if (columns is null)
        {
            WarmUp.Add(current);
            return;
        }

        pass.Forward(current.AsArray());
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j][Length] = pass.Values[j];
        }

        Length++;
    }
}
