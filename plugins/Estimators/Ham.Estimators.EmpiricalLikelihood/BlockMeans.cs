namespace Ham.Estimators.EmpiricalLikelihood;

/// <summary>The means of a model's moments over S consecutive blocks of B rows (Kitamura 1997).</summary>
internal sealed class BlockMeans
{
    private readonly IDifferentiableMoments moments;
    private readonly SeriesMatrix rows;
    private readonly SeriesMatrix weights;

    public BlockMeans(EstimationProblem problem, MomentSet set)
    {
        var sample = problem.Sample;
        moments = problem.Model.CreateMoments(sample, set);
        FirstRow = sample.Length - moments.Length;
        Size = problem.Options.Has("block-size") ? problem.Options.Count("block-size") : LagWindows.BlockSize(moments.Length);
        Count = moments.Length / Size;
        if (sample.Conventions.Blocks == Convention.Published && Count > 0)
        {
            moments = problem.Model.CreateMoments(sample.Head(FirstRow + (Count * Size)), set);
        }

        (rows, weights) = (new SeriesMatrix(MomentCount, moments.Length), new SeriesMatrix(MomentCount, moments.Length));
    }

    public int Size { get; }

    public int Count { get; }

    /// <summary>The sample's row at which the first block starts.</summary>
    public int FirstRow { get; }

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
                foreach (var value in source.Slice(s * size, size))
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
            weights[0].Slice(s * Size, Size).Fill(byBlock[s] / Size);
        }

        // Downwards, so that the first series is overwritten last.
        for (var i = weights.Count - 1; i >= 0; i--)
        {
            Series.Affine(weights.Padded(0), byMoment[i], 0, weights.Padded(i));
        }

        moments.Gradient(theta, weights, gradient);
    }
}
