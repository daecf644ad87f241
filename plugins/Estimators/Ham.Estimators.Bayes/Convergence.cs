using MathNet.Numerics.Statistics;

namespace Ham.Estimators.Bayes;

/// <summary>The rank-normalised split R-hat and the effective sizes of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).</summary>
/// <param name="EffectiveSize">Of the bulk.</param>
/// <param name="TailSize">The lesser of the 5% and the 95% quantile's; NaN if all draws are on one side of both.</param>
internal sealed record Convergence(double RHat, double EffectiveSize, double TailSize)
{
    public const double LargestRHat = 1.01, LeastSize = 400;

    private const double Tail = 0.05;

    public bool IsGood => RHat <= LargestRHat && EffectiveSize >= LeastSize && !(TailSize < LeastSize);

    /// <param name="chains">One parameter's draws, in chains of equal length.</param>
    public static Convergence Of(IReadOnlyList<double[]> chains) => Of(chains, NormalScores(chains));

    /// <param name="chainsOf">Gives a parameter's draws.</param>
    public static Convergence[] OfEach(int parameters, Func<int, double[][]> chainsOf, WorkContext context)
    {
        var (each, scores) = (new Convergence[parameters], NormalScores(chainsOf(0)));
        for (var j = 0; j < parameters; j++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            each[j] = Of(chainsOf(j), scores);
        }

        return each;
    }

    /// <summary>The effective size for the mean of the values as they are. They are centred in place.</summary>
    public static double SizeOfMean(double[][] chains)
    {
        var (length, draws) = (chains[0].Length, chains.Length * chains[0].Length);
        var (within, total) = Variances(chains);
        Array.ForEach(chains, chain => Series.Affine(chain, 1, -Series.Mean(chain), chain));
        double Correlation(int lag) =>
            lag == 0 ? 1 : 1 - ((within - chains.Average(chain => Series.Dot(chain.AsSpan(lag), chain) / length)) / total);

        // Geyer's (1992) sum of pairs of autocorrelations, for as long as they stay positive, and made to fall.
        var (time, lastPair, even) = (-1.0, double.PositiveInfinity, 0);
        for (; even < length - 5 && Correlation(even) + Correlation(even + 1) is var pair and > 0; even += 2)
        {
            lastPair = Math.Min(lastPair, pair);
            time += 2 * lastPair;
        }

        return total > 0 ? draws / Math.Max(time + Math.Max(0, Correlation(even)), 1 / Math.Log10(draws)) : double.NaN;
    }

    private static Convergence Of(IReadOnlyList<double[]> chains, double[] byRank)
    {
        // A chain that drifts shows as two halves that differ.
        var half = chains[0].Length / 2;
        var (sorted, places) = (new double[byRank.Length], Enumerable.Range(0, byRank.Length).ToArray());
        foreach (var (c, chain) in chains.Index())
        {
            chain.AsSpan(0, half).CopyTo(sorted.AsSpan(2 * c * half));
            chain.AsSpan(^half).CopyTo(sorted.AsSpan(((2 * c) + 1) * half));
        }

        Array.Sort(sorted, places);
        double[][] scores = [.. Enumerable.Range(0, 2 * chains.Count).Select(_ => new double[half])];
        WriteScores(sorted, places, byRank, scores);
        var (bulk, size) = (Reduction(scores), SizeOfMean(scores));
        double TailSize(double share)
        {
            var quantile = SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
            Array.ForEach(scores, chain => Array.Clear(chain));
            for (var i = 0; i < sorted.Length && sorted[i] <= quantile; i++)
            {
                scores[places[i] / half][places[i] % half] = 1;
            }

            return SizeOfMean(scores);
        }

        var tail = double.MinNumber(TailSize(Tail), TailSize(1 - Tail));
        var (distances, order) = Folded(sorted, places);
        WriteScores(distances, order, byRank, scores);
        return new(Math.Max(bulk, Reduction(scores)), double.IsNaN(size) ? 0 : size, tail);
    }

    /// <summary>The distances from the median, in order: a merge of the two sides.</summary>
    private static (double[] Sorted, int[] Places) Folded(double[] sorted, int[] places)
    {
        var (distances, order, median) = (new double[sorted.Length], new int[sorted.Length], SortedArrayStatistics.Median(sorted));
        var (below, above) = ((sorted.Length / 2) - 1, sorted.Length / 2);
        for (var i = 0; i < distances.Length; i++)
        {
            var isBelow = above == sorted.Length || (below >= 0 && median - sorted[below] <= sorted[above] - median);
            var next = isBelow ? below-- : above++;
            (distances[i], order[i]) = (Math.Abs(sorted[next] - median), places[next]);
        }

        return (distances, order);
    }

    private static double[] NormalScores(IReadOnlyList<double[]> chains)
    {
        var count = chains[0].Length / 2 * 2 * chains.Count;
        return [.. Enumerable.Range(1, count).Select(rank => NormalScore(rank, count))];
    }

    private static double NormalScore(double rank, int count) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (rank - 0.375) / (count + 0.25));

    /// <summary>Equal draws share the mean of their ranks.</summary>
    private static void WriteScores(double[] sorted, int[] places, double[] byRank, double[][] scores)
    {
        var length = scores[0].Length;
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            while (end < sorted.Length && sorted[end].Equals(sorted[first]))
            {
                end++;
            }

            var score = (end - first) % 2 == 1 ? byRank[(first + end) / 2] : NormalScore((first + end + 1) / 2.0, sorted.Length);
            foreach (var place in places.AsSpan(first..end))
            {
                scores[place / length][place % length] = score;
            }
        }
    }

    private static (double Within, double Total) Variances(double[][] chains)
    {
        var (length, within) = (chains[0].Length, chains.Average(chain => Math.Pow(Series.StandardDeviation(chain), 2)));
        return (within, (within * (length - 1) / length) + chains.Select(chain => Series.Mean(chain)).Variance());
    }

    private static double Reduction(double[][] chains)
    {
        var (within, total) = Variances(chains);
        return Math.Sqrt(total / within);
    }
}
