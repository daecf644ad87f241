namespace Ham.Estimators.EmpiricalLikelihood;

/// <summary>The means of a model's moments over S consecutive blocks of B rows (Kitamura 1997). No block spans two groups.</summary>
internal sealed class BlockMeans
{
    private readonly IDifferentiableMoments moments;
    private readonly SeriesMatrix rows;
    private readonly SeriesMatrix weights;

    /// <summary>Where each block starts among the moments' rows.</summary>
    private readonly int[] starts;

    public BlockMeans(EstimationProblem problem, MomentSet set)
    {
        var sample = problem.Sample;
        moments = problem.Model.CreateMoments(sample, set);
        var lengths = moments.GroupLengths;
        Size = problem.Options.Has("block-size") ? problem.Options.Count("block-size") : LagWindows.BlockSize(LagWindows.MeanLength(lengths));
        ByGroup = [.. lengths.Select(length => length / Size)];
        int[] Starts(IEnumerable<int> firsts) => [.. firsts.SelectMany((first, g) => Enumerable.Range(0, ByGroup[g]).Select(s => first + (s * Size)))];
        var end = 0;
        starts = Starts(lengths.Select(length => (end += length) - length));
        FirstRows = Starts(sample.EachGroup.Zip(lengths, (group, counted) => group.Start + group.Rows.Length - counted));
        if (sample.Conventions.Blocks == Convention.Published && Count > 0 && !sample.IsPanel)
        {
            moments = problem.Model.CreateMoments(sample.Head(FirstRows[^1] + Size), set);
        }

        (rows, weights) = (new SeriesMatrix(MomentCount, moments.Length), new SeriesMatrix(MomentCount, moments.Length));
    }

    public int Size { get; }

    public int Count => starts.Length;

    /// <summary>How many blocks each group has.</summary>
    public IReadOnlyList<int> ByGroup { get; }

    /// <summary>The sample's row at which each block starts.</summary>
    public IReadOnlyList<int> FirstRows { get; }

    public int MomentCount => moments.Moments.Count;

    /// <summary>Writes the block means to the first <see cref="Count"/> places of each series.</summary>
    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix means)
    {
        moments.Evaluate(theta, rows);
        var (count, size, share) = (Count, Size, 1.0 / Size);
        for (var i = 0; i < rows.Count; i++)
        {
            Span<double> source = rows[i], target = means[i];
            for (var s = 0; s < count; s++)
            {
                double sum = 0;
                foreach (var value in source.Slice(starts[s], size))
                {
                    sum += value;
                }

                target[s] = sum * share;
            }
        }
    }

    /// <summary>The gradient of Σ byMoment[i] · byBlock[s] · mean[i][s], at the point last evaluated.</summary>
    public void Gradient(ReadOnlySpan<double> theta, ReadOnlySpan<double> byMoment, ReadOnlySpan<double> byBlock, Span<double> gradient)
    {
        for (var s = 0; s < Count; s++)
        {
            weights[0].Slice(starts[s], Size).Fill(byBlock[s] / Size);
        }

        // Downwards, so that the first series is overwritten last.
        for (var i = weights.Count - 1; i >= 0; i--)
        {
            Series.Affine(weights.Padded(0), byMoment[i], 0, weights.Padded(i));
        }

        moments.Gradient(theta, weights, gradient);
    }
}
