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
        var half = chains[0].Length / 2;
        var (sorted, places) = (new double[2 * half * chains.Count], new int[2 * half * chains.Count]);
        double[][] scores = [.. Enumerable.Range(0, 2 * chains.Count).Select(_ => new double[half])];
        void Score(Func<double, double> measure)
        {
            // A chain that drifts shows as two halves that differ.
            for (var i = 0; i < sorted.Length; i++)
            {
                var (chain, step) = (chains[i / (2 * half)], i % (2 * half));
                (sorted[i], places[i]) = (measure(chain[step < half ? step : step + (chain.Length % 2)]), i);
            }

            Array.Sort(sorted, places);
            WriteNormalScores(sorted, places, scores);
        }

        Score(draw => draw);
        var (bulk, size, median) = (Reduction(scores), Size(scores), SortedArrayStatistics.Median(sorted));
        Score(draw => Math.Abs(draw - median));
        return new(Math.Max(bulk, Reduction(scores)), size);
    }

    /// <summary>Equal draws share the mean of their ranks.</summary>
    private static void WriteNormalScores(double[] sorted, int[] places, double[][] scores)
    {
        var length = scores[0].Length;
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            while (end < sorted.Length && sorted[end].Equals(sorted[first]))
            {
                end++;
            }

            var rank = (first + end + 1) / 2.0;
            var score = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (rank - 0.375) / (sorted.Length + 0.25));
            foreach (var place in places.AsSpan(first..end))
            {
                scores[place / length][place % length] = score;
            }
        }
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
    /// <param name="chains">They are centred in place.</param>
    private static double Size(double[][] chains)
    {
        var (length, draws) = (chains[0].Length, chains.Length * chains[0].Length);
        var (within, total) = Variances(chains);
        Array.ForEach(chains, Centre);
        double Correlation(int lag) => lag == 0 ? 1 : 1 - ((within - chains.Average(chain => Series.Dot(chain.AsSpan(lag), chain) / length)) / total);

        var (time, lastPair, even) = (-1.0, double.PositiveInfinity, 0);
        for (; even < length - 5 && Correlation(even) + Correlation(even + 1) is var pair and > 0; even += 2)
        {
            lastPair = Math.Min(lastPair, pair);
            time += 2 * lastPair;
        }

        return draws / Math.Max(time + Math.Max(0, Correlation(even)), 1 / Math.Log10(draws));
    }

    private static void Centre(double[] chain)
    {
        var mean = chain.Mean();
        for (var i = 0; i < chain.Length; i++)
        {
            chain[i] -= mean;
        }
    }
}
