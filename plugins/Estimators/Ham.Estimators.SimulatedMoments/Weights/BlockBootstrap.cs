namespace Ham.Estimators.SimulatedMoments;

/// <summary>Draws new samples from blocks of the data's rows, so that what depends on the recent past survives within each block.</summary>
/// <param name="Size">A block's rows: their mean for the stationary scheme, and the shorter of the two for Franke and Westerhoff's.</param>
internal sealed record BlockBootstrap(string Scheme, int Size)
{
    public const string Option = "bootstrap", SizeOption = "block-size";
    public const string Overlapping = "overlapping", FrankeWesterhoff = "franke-westerhoff", Stationary = "stationary";

    private const int Draws = 5000, DrawsAtATime = 250;

    /// <summary>Franke and Westerhoff's short blocks are a year of trading days; statistics from this lag on get blocks three times as long.</summary>
    private const int TradingYear = 250, LongMemoryLag = 10, LongBlockFactor = 3;

    public static BlockBootstrap Of(OptionValues options, Sample sample)
    {
        var scheme = options.Choice(Option);
        var usual = scheme == FrankeWesterhoff ? TradingYear : (int)Math.Round(3 * Math.Sqrt(sample.Length));
        var size = options.Has(SizeOption) ? options.Count(SizeOption) : usual;
        return new(scheme, sample.Groups.Count > 1 ? Math.Clamp(sample.Groups.Max(group => group.Rows.Length), 2, size) : size);
    }

    public int SizeFor(ChosenStatistic statistic) => Scheme == FrankeWesterhoff && statistic.Reach >= LongMemoryLag ? LongBlockFactor * Size : Size;

    /// <summary>The statistics of each draw. Its seed is fixed, so all models and seeds share one weight matrix, and their J compare.</summary>
    public double[][] Run(StatisticList statistics, WorkContext context)
    {
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => new double[statistics.Chosen.Length])];
        foreach (var alike in statistics.Chosen.Index().GroupBy(item => SizeFor(item.Item)))
        {
            var size = alike.Key;
            int[] lengths = [.. statistics.Series[0].Groups.Select(values => RowsUsed(values.Length, size))];
            var step = Scheme == FrankeWesterhoff ? size : 1;
            BlockStart[] starts = [.. lengths.SelectMany((rows, group) => Enumerable.Range(0, (rows + step - 1) / step).Select(k => new BlockStart(group, k * step)))];
            context.For(Draws / DrawsAtATime, batch =>
            {
                var (random, frame) = (new SeededRandom(size).Derive($"bootstrap {batch}"), new Frame(statistics, lengths));
                foreach (var values in draws.AsSpan(batch * DrawsAtATime, DrawsAtATime))
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    for (var group = 0; group < lengths.Length; group++)
                    {
                        Draw(statistics.Series.All, starts, size, random, frame, group);
                    }

                    frame.Load();
                    foreach (var (index, statistic) in alike)
                    {
                        values[index] = statistic.Of(frame.Series);
                    }
                }
            });
        }

        return draws;
    }

    /// <summary>Disjoint blocks leave out the rows after the last whole one.</summary>
    private int RowsUsed(int rows, int size) => Scheme == FrankeWesterhoff && rows >= size ? rows / size * size : rows;

    /// <summary>
    /// Fills one group with blocks from any, each with all the series. Overlapping blocks go on from their group's end to its
    /// start, so that every row is as likely as any other.
    /// </summary>
    private void Draw(IReadOnlyList<Measured> data, BlockStart[] starts, int size, SeededRandom random, Frame frame, int group)
    {
        for (int filled = 0, rows = frame.Cells(0, group).Length; filled < rows;)
        {
            var (source, start) = starts[random.NextIndex(starts.Length)];
            var wanted = Scheme == Stationary ? 1 + (Math.Log(random.NextUniform()) / Math.Log(1 - (1.0 / size))) : size;
            var available = data[0].Groups[source].Length;
            var length = (int)Math.Min(wanted, Math.Min(rows - filled, available));
            var beforeEnd = Math.Min(length, available - start);
            for (var series = 0; series < data.Count; series++)
            {
                var drawn = frame.Cells(series, group)[filled..];
                data[series].Groups[source].AsSpan(start, beforeEnd).CopyTo(drawn);
                data[series].Groups[source].AsSpan(0, length - beforeEnd).CopyTo(drawn[beforeEnd..]);
            }

            filled += length;
        }
    }

    private readonly record struct BlockStart(int Group, int Row);
}
