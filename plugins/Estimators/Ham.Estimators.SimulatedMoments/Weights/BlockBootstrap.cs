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
        var usual = scheme == FrankeWesterhoff ? TradingYear : (int)Math.Round(3 * Math.Sqrt((double)sample.Length / sample.EachGroup.Count));
        var size = options.Has(SizeOption) ? options.Count(SizeOption) : usual;
        return new(scheme, sample.Groups.Count > 1 ? Math.Min(size, Math.Max(2, sample.Groups.Max(group => group.Rows.Length))) : size);
    }

    public int SizeFor(ChosenStatistic statistic) => Scheme == FrankeWesterhoff && statistic.Reach >= LongMemoryLag ? LongBlockFactor * Size : Size;

    /// <summary>The statistics of each draw. Its seed is fixed, so all models and seeds share one weight matrix, and their J compare.</summary>
    public double[][] Run(StatisticList statistics, WorkContext context)
    {
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => new double[statistics.Chosen.Length])];
        int[] lengths = [.. statistics.Series[0].Groups.Select(values => values.Length)];
        var columns = statistics.Series.Columns();
        var overlapping = new BootstrapBlocks(lengths);
        foreach (var alike in statistics.Chosen.Index().GroupBy(item => SizeFor(item.Item)))
        {
            var size = alike.Key;
            var used = Array.ConvertAll(lengths, rows => RowsUsed(rows, size));
            (int, int)[] disjoint = [.. Disjoint(lengths, size)];
            context.For(Draws / DrawsAtATime, batch =>
            {
                var (random, frame) = (new SeededRandom(size).Derive($"bootstrap {batch}"), new Frame(statistics, used));
                foreach (var values in draws.AsSpan(batch * DrawsAtATime, DrawsAtATime))
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    frame.Load(columns, Scheme == FrankeWesterhoff ? WithoutEnd(disjoint, random) : overlapping.Draw(size, Scheme == Stationary, random));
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

    /// <summary>Blocks that do not overlap, in rows of the groups end to end. A group shorter than a block is one block.</summary>
    private static IEnumerable<(int Start, int Length)> Disjoint(int[] lengths, int size)
    {
        var first = 0;
        foreach (var rows in lengths)
        {
            for (var block = 0; block < Math.Max(1, rows / size); block++)
            {
                yield return (first + (block * size), Math.Min(size, rows));
            }

            first += rows;
        }
    }

    private static IEnumerable<(int Start, int Length)> WithoutEnd((int Start, int Length)[] blocks, SeededRandom random)
    {
        while (true)
        {
            yield return blocks[random.NextIndex(blocks.Length)];
        }
    }
}
