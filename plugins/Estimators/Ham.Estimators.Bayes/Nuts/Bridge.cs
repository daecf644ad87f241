namespace Ham.Estimators.Bayes;

/// <summary>
/// The evidence by bridge sampling (Meng and Wong 1996), between the posterior and the normal law that the warm-up fitted to it.
/// That law owes nothing to the draws, so all of them count.
/// </summary>
internal sealed class Bridge(Metric metric, double[] centre)
{
    private const int MostRounds = 200;

    private const double Settled = 1e-8;

    private readonly double logConstant = -metric.LogVolume - (metric.Dimensions / 2.0 * Math.Log(2 * Math.PI));

    /// <summary>The normal law's.</summary>
    /// <param name="gap">Room to work in.</param>
    public double LogDensity(double[] point, double[] gap)
    {
        Blocks.Copy(point, gap);
        Blocks.AddScaled(centre, -1, gap);
        return logConstant - (metric.SquaredLength(gap) / 2);
    }

    /// <summary>The log evidence and its error (Frühwirth-Schnatter 2004).</summary>
    public (double Value, double Error) Evidence(NutsChain[] chains, WorkContext context)
    {
        var proposed = new double[chains.Length][];
        context.For(chains.Length, c => proposed[c] = Propose(chains[c].Target, chains[c].LogRatios.Length, context.Part($"bridge {c}")));
        double[] fromNormal = [.. proposed.SelectMany(ratios => ratios)], fromPosterior = [.. chains.SelectMany(chain => chain.LogRatios)];

        // The two samples are equally large, and so have equal weights.
        var evidence = MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace([.. fromPosterior]);
        double[] Forward(double[] ratios) => Array.ConvertAll(ratios, ratio => Sigmoids.Logistic(ratio - evidence));
        double[] Back(double[] ratios) => Array.ConvertAll(ratios, ratio => Sigmoids.Logistic(evidence - ratio));
        for (var (round, change) = (0, 1.0); round < MostRounds && Math.Abs(change) > Settled; round++)
        {
            change = Math.Log(Series.Mean(Forward(fromNormal)) / Series.Mean(Back(fromPosterior)));
            evidence += change;
        }

        static double Variation(double[] values) => Math.Pow(Series.StandardDeviation(values) / Series.Mean(values), 2);
        var effective = Convergence.SizeOfMean(Array.ConvertAll(chains, chain => Back(chain.LogRatios)));
        var ofPosterior = double.IsFinite(effective) ? Variation(Back(fromPosterior)) / effective : 0;
        return (evidence, Math.Sqrt((Variation(Forward(fromNormal)) / fromNormal.Length) + ofPosterior));
    }

    private double[] Propose(Target target, int count, WorkContext context)
    {
        var normals = new BulkRandom(context.Random("proposals"));
        var (noise, point, gradient) = (Blocks.New(metric.Dimensions), Blocks.New(metric.Dimensions), Blocks.New(metric.Dimensions));
        var ratios = new double[count];
        foreach (ref var ratio in ratios.AsSpan())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            normals.Normal(noise.AsSpan(0, metric.Dimensions));
            Blocks.Copy(centre, point);
            metric.Move(noise, 1, point);
            ratio = target.Evaluate(point, gradient) - logConstant + (Blocks.Dot(noise, noise) / 2);
        }

        return ratios;
    }
}
