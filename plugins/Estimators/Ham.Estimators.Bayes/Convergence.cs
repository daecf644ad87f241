using MathNet.Numerics.Statistics;

namespace Ham.Estimators.Bayes;

/// <summary>The rank-normalised split R-hat and the bulk effective size of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).</summary>
internal sealed record Convergence(double RHat, double EffectiveSize)
{
    public const double LargestRHat = 1.01, LeastSize = 400;

    public bool IsGood => RHat <= LargestRHat && EffectiveSize >= LeastSize;

    /// <param name="chains">One parameter's draws, in chains of equal length.</param>
    public static Convergence Of(IReadOnlyList<double[]> chains)
    {
        var median = chains.SelectMany(chain => chain).Median();
        var bulk = NormalScores(Halves(chains));
        var tails = NormalScores(Halves([.. chains.Select(chain => Array.ConvertAll(chain, draw => Math.Abs(draw - median)))]));
        return new(Math.Max(Reduction(bulk), Reduction(tails)), Size(bulk));
    }

    /// <summary>A chain that drifts shows as two halves that differ.</summary>
    private static double[][] Halves(IReadOnlyList<double[]> chains) =>
        [.. chains.SelectMany(chain => new[] { chain[..(chain.Length / 2)], chain[^(chain.Length / 2)..] })];

    private static double[][] NormalScores(double[][] chains)
    {
        var ranks = chains.SelectMany(chain => chain).Ranks(RankDefinition.Average);
        var scores = ranks.Select(rank => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (rank - 0.375) / (ranks.Length + 0.25)));
        return [.. scores.Chunk(chains[0].Length)];
    }

    private static (double Within, double Total) Variances(double[][] chains)
    {
        var (length, within) = (chains[0].Length, chains.Average(chain => chain.Variance()));
        return (within, (within * (length - 1) / length) + chains.Select(chain => chain.Mean()).Variance());
    }

    private static double Reduction(double[][] chains)
    {
        var (within, total) = Variances(chains);
        return Math.Sqrt(total / within);
    }

    /// <summary>Geyer's (1992) sum of pairs of autocorrelations, for as long as they stay positive, and made to fall.</summary>
    private static double Size(double[][] chains)
    {
        var (length, draws) = (chains[0].Length, chains.Length * chains[0].Length);
        var (within, total) = Variances(chains);
        var centred = Array.ConvertAll(chains, chain => Array.ConvertAll(chain, Less(chain.Mean())));
        double Correlation(int lag) => lag == 0 ? 1 : 1 - ((within - centred.Average(chain => Series.Dot(chain.AsSpan(lag), chain) / length)) / total);

        var (time, lastPair, even) = (-1.0, double.PositiveInfinity, 0);
        for (; even < length - 5 && Correlation(even) + Correlation(even + 1) is var pair and > 0; even += 2)
        {
            lastPair = Math.Min(lastPair, pair);
            time += 2 * lastPair;
        }

        return draws / Math.Max(time + Math.Max(0, Correlation(even)), 1 / Math.Log10(draws));
    }

    private static Converter<double, double> Less(double mean) => value => value - mean;
}
