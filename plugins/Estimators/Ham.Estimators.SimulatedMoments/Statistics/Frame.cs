namespace Ham.Estimators.SimulatedMoments;

/// <summary>
/// One sample of all the measured series, from the data, the bootstrap or the model. A panel's groups stand in line with
/// more empty rows between them than any lag reaches, so that a panel is one series with missing cells. It belongs to one thread.
/// </summary>
internal sealed class Frame
{
    private readonly IReadOnlyList<Measured> measured;
    private readonly int[] lengths, starts;
    private readonly double[][] cells;

    /// <param name="lengths">Each group's rows.</param>
    public Frame(StatisticList statistics, int[] lengths)
    {
        (measured, this.lengths, starts) = (statistics.Series.All, lengths, new int[lengths.Length]);

        // A smoothed autocorrelation looks one lag past its own.
        var apart = statistics.Chosen.Max(statistic => statistic.Reach) + 1;
        for (var group = 1; group < lengths.Length; group++)
        {
            starts[group] = starts[group - 1] + lengths[group - 1] + apart;
        }

        var length = starts[^1] + lengths[^1];
        cells = [.. measured.Select(_ => Enumerable.Repeat(double.NaN, length).ToArray())];
        Series = [.. measured.Select(series => new ReturnSeries(length, series.HasGaps))];
    }

    /// <summary>What statistics are computed on, once loaded.</summary>
    public ReturnSeries[] Series { get; }

    public static Frame OfData(StatisticList statistics)
    {
        var frame = new Frame(statistics, [.. statistics.Series[0].Groups.Select(values => values.Length)]);
        frame.Load(statistics.Series.Columns(), [(0, frame.lengths.Sum())]);
        return frame;
    }

    /// <summary>Fills the groups in turn with runs of rows, each with all the series, and takes no more runs than that needs.</summary>
    /// <param name="columns">Each series, with its groups end to end.</param>
    public void Load(double[][] columns, IEnumerable<(int Start, int Length)> runs)
    {
        var (group, filled) = (0, 0);
        foreach (var run in runs)
        {
            for (var (start, left) = run; left > 0 && group < lengths.Length;)
            {
                var taken = Math.Min(left, lengths[group] - filled);
                for (var index = 0; index < columns.Length; index++)
                {
                    columns[index].AsSpan(start, taken).CopyTo(Cells(index, group)[filled..]);
                }

                (start, left) = (start + taken, left - taken);
                (group, filled) = filled + taken == lengths[group] ? (group + 1, 0) : (group, filled + taken);
            }

            if (group == lengths.Length)
            {
                break;
            }
        }

        for (var index = 0; index < cells.Length; index++)
        {
            Series[index].Load(cells[index]);
        }
    }

    /// <summary>Takes one series from a row of each group's simulation, less the cells that the data lack. False if it has exploded.</summary>
    public bool LoadSimulated(int index, SeriesMatrix[] groups, int row)
    {
        var data = measured[index];
        for (var group = 0; data.HasGaps && group < groups.Length; group++)
        {
            Mask(groups[group][row], data.Groups[group], Cells(index, group));
        }

        Series[index].Load(data.HasGaps ? cells[index] : groups[0][row], data.Scale);
        return Series[index].Centred(Transform.Absolute).Mean < data.ExplodedSize;
    }

    private Span<double> Cells(int series, int group) => cells[series].AsSpan(starts[group], lengths[group]);

    /// <summary>A simulated NaN is a lost path, and must not pass for a missing cell.</summary>
    private static void Mask(ReadOnlySpan<double> simulated, double[] data, Span<double> masked)
    {
        for (var t = 0; t < data.Length; t++)
        {
            masked[t] = double.IsNaN(data[t]) ? double.NaN : double.IsNaN(simulated[t]) ? double.PositiveInfinity : simulated[t];
        }
    }
}
