namespace Ham.Diagnostics.Ranking;

/// <summary>The model confidence set of Hansen, Lunde and Nason (2011), with the range statistic and the stationary bootstrap.</summary>
internal static class ConfidenceSet
{
    public const int Draws = 1000;

    /// <summary>Each model's p-value, from its loss in each row. The set at level α holds the models with a p-value of at least α.</summary>
    public static double[] PValues(IReadOnlyList<double[]> losses, WorkContext context, IReadOnlyList<int>? groupLengths = null)
    {
        // Models with equal losses cannot be told apart, and their difference has no variance. They stand or fall as one.
        var distinct = new List<double[]>();
        var places = new List<int>();
        foreach (var own in losses)
        {
            var twin = distinct.FindIndex(other => LossDifference.AreEqual(own, other));
            places.Add(twin < 0 ? distinct.Count : twin);
            if (twin < 0)
            {
                distinct.Add(own);
            }
        }

        double[] means = [.. distinct.Select(own => own.Average())];
        var pValues = distinct.Count < 2 ? [1] : Eliminate(means, Deviations(distinct, groupLengths ?? [distinct[0].Length], context));
        return [.. places.Select(place => pValues[place])];
    }

    /// <summary>Drops the worst model in turn. A model's p-value is the largest of the tests' up to the one that drops it.</summary>
    private static double[] Eliminate(double[] means, double[][] deviations)
    {
        double StandardError(int i, int j) => Math.Sqrt(deviations.Average(draw => Math.Pow(draw[i] - draw[j], 2)));
        var models = Enumerable.Range(0, means.Length);
        var pairs = models.SelectMany(i => models.Where(j => means[i] > means[j] || (means[i] == means[j] && i > j))
            .Select(j => (Worse: i, Better: j, Error: Math.Max(StandardError(i, j), double.Epsilon)))).ToList();
        var pValues = Array.ConvertAll(means, _ => 1.0);
        double largest = 0;
        while (pairs.Count > 0)
        {
            var (range, worst) = pairs.Max(pair => ((means[pair.Worse] - means[pair.Better]) / pair.Error, pair.Worse));
            var asWide = deviations.Count(draw => pairs.Exists(pair => Math.Abs(draw[pair.Worse] - draw[pair.Better]) / pair.Error >= range));
            pValues[worst] = largest = Math.Max(largest, (double)asWide / Draws);
            pairs.RemoveAll(pair => pair.Worse == worst || pair.Better == worst);
        }

        return pValues;
    }

    /// <summary>For each draw, each model's mean loss less its mean in the sample. Blocks have a mean length of ⌊√T⌋, with T the mean length of a group.</summary>
    private static double[][] Deviations(List<double[]> losses, IReadOnlyList<int> groupLengths, WorkContext context)
    {
        var rows = losses[0].Length;
        var (blocks, size) = (new BootstrapBlocks(groupLengths), (int)Math.Sqrt(groupLengths.Average()));
        var means = losses.ConvertAll(own => own.Average());
        var deviations = new double[Draws][];
        context.For(Draws, draw =>
        {
            var random = context.Random($"confidence set {draw}");
            var counts = new double[rows];
            foreach (var (start, length) in blocks.Draw(size, isStationary: true, random))
            {
                Series.Affine(counts.AsSpan(start, length), 1, 1, counts.AsSpan(start, length));
            }

            deviations[draw] = [.. losses.Select((own, model) => (Series.Dot(counts, own) / rows) - means[model])];
        });
        return deviations;
    }
}
