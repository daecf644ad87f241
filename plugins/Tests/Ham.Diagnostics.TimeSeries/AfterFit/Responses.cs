namespace Ham.Diagnostics.TimeSeries;

/// <summary>
/// Adds up, in each lane, the differences between a future with an impulse and one without, from the states of a replay.
/// Futures come in pairs with opposite shocks, which cancels the noise that is linear in them.
/// </summary>
internal sealed class Responses
{
    private readonly Impulse[] impulses;
    private readonly int horizon, lanes, series;
    private readonly bool sharesShocks;
    private readonly double[][] sums;
    private readonly int[][] counts;

    /// <param name="sharesShocks">Whether all lanes get the same shocks, so that they differ by their parameters alone.</param>
    public Responses(Impulse[] impulses, int series, int horizon, int lanes, bool sharesShocks)
    {
        (this.impulses, this.series, this.horizon, this.lanes, this.sharesShocks) = (impulses, series, horizon, lanes, sharesShocks);
        var cells = Enumerable.Range(0, impulses.Length * series * (horizon + 1)).ToList();
        (sums, counts) = ([.. cells.Select(_ => new double[lanes])], [.. cells.Select(_ => new int[lanes])]);
    }

    public long Paths { get; private set; }

    public long Lost { get; private set; }

    /// <summary>Each lane's mean difference.</summary>
    public double[] Of(int impulse, int shown, int step)
    {
        var cell = CellOf(impulse, shown, step);
        return [.. sums[cell].Zip(counts[cell], (sum, count) => sum / count)];
    }

    /// <summary>Replays a group, and takes <paramref name="pairs"/>[row] pairs of futures whose impulse falls in that row.</summary>
    public void Add(Replay replay, int[] pairs, Survivors survivors, WorkContext context)
    {
        var process = replay.Lanes.Process;
        Lanes[] futures = [.. Enumerable.Range(0, 1 + impulses.Length).Select(_ => new Lanes(process, lanes))];
        SeriesMatrix[] shocks = [.. Enumerable.Range(0, horizon + 1).Select(_ => new SeriesMatrix(process.Laws.Count, lanes))];
        var random = new BulkRandom(context.Random("futures"));
        for (int row = 0, last = Array.FindLastIndex(pairs, count => count > 0); row <= last; row++)
        {
            for (var future = 0; future < 2 * pairs[row]; future++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Array.ForEach(shocks, future % 2 == 0 ? step => Draw(step, random) : Negate);
                Branch(replay.Lanes.State, row, futures, shocks, survivors);
            }

            if (row < last)
            {
                replay.Advance(row);
            }
        }
    }

    private static void Negate(SeriesMatrix shocks)
    {
        for (var law = 0; law < shocks.Count; law++)
        {
            Series.Affine(shocks[law], -1, 0, shocks[law]);
        }
    }

    private void Draw(SeriesMatrix shocks, BulkRandom random)
    {
        for (var law = 0; law < shocks.Count; law++)
        {
            random.Normal(sharesShocks ? shocks[law][..1] : shocks[law]);
            if (sharesShocks)
            {
                shocks[law].Fill(shocks[law][0]);
            }
        }
    }

    /// <summary>The first future has no impulse.</summary>
    private void Branch(SeriesMatrix state, int row, Lanes[] futures, SeriesMatrix[] shocks, Survivors survivors)
    {
        survivors.Reset();
        Array.ForEach(futures, future => Lanes.Copy(state, future.State));
        for (var step = 0; step <= horizon; step++)
        {
            for (var k = 0; k < futures.Length; k++)
            {
                futures[k].Step(row + step, shocks[step], k > 0 && step == 0 ? impulses[k - 1] : default);
                survivors.Check(futures[k].Values);
            }

            for (var k = 0; k < impulses.Length; k++)
            {
                for (var i = 0; i < series; i++)
                {
                    Accumulate(CellOf(k, i, step), futures[k + 1].Values[i], futures[0].Values[i], survivors.IsLost);
                }
            }
        }

        (Paths, Lost) = (Paths + lanes, Lost + survivors.Lost);
    }

    private void Accumulate(int cell, ReadOnlySpan<double> raised, ReadOnlySpan<double> plain, ReadOnlySpan<bool> isLost)
    {
        var (sum, count) = (sums[cell], counts[cell]);
        for (var lane = 0; lane < sum.Length; lane++)
        {
            var difference = raised[lane] - plain[lane];
            if (double.IsFinite(difference) && !isLost[lane])
            {
                sum[lane] += difference;
                count[lane]++;
            }
        }
    }

    private int CellOf(int impulse, int shown, int step) => (((impulse * series) + shown) * (horizon + 1)) + step;
}
