namespace Ham.Estimators.SimulatedMoments;

/// <summary>Draws new samples from blocks of the data's returns, so that what depends on the recent past survives within each block.</summary>
/// <param name="Size">A block's rows: their mean for the stationary scheme, and the shorter of the two for Franke and Westerhoff's.</param>
internal sealed record BlockBootstrap(string Scheme, int Size)
{
    public const string Option = "bootstrap", SizeOption = "block-size";
    public const string Overlapping = "overlapping", FrankeWesterhoff = "franke-westerhoff", Stationary = "stationary";

    private const int Draws = 5000, DrawsAtATime = 250;

    /// <summary>Franke and Westerhoff's short blocks are a year of trading days; statistics from this lag on get blocks three times as long.</summary>
    private const int TradingYear = 250, LongMemoryLag = 10, LongBlockFactor = 3;

    public static BlockBootstrap Of(OptionValues options, int rows)
    {
        var scheme = options.Choice(Option);
        var usual = scheme == FrankeWesterhoff ? TradingYear : (int)Math.Round(3 * Math.Sqrt(rows));
        return new(scheme, options.Has(SizeOption) ? options.Count(SizeOption) : usual);
    }

    public int SizeFor(ChosenStatistic statistic) => Scheme == FrankeWesterhoff && statistic.Reach >= LongMemoryLag ? LongBlockFactor * Size : Size;

    /// <summary>The statistics of each draw. Its seed is fixed, so all models and seeds share one weight matrix, and their J compare.</summary>
    public double[][] Run(double[] returns, ChosenStatistic[] statistics, WorkContext context)
    {
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => new double[statistics.Length])];
        foreach (var alike in statistics.Index().GroupBy(item => SizeFor(item.Item)))
        {
            var size = alike.Key;
            var length = Scheme == FrankeWesterhoff ? returns.Length / size * size : returns.Length;
            context.For(Draws / DrawsAtATime, batch =>
            {
                var random = new SeededRandom(size).Derive($"bootstrap {batch}");
                var (drawn, series) = (new double[length], new ReturnSeries(length));
                foreach (var values in draws.AsSpan(batch * DrawsAtATime, DrawsAtATime))
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    Draw(returns, size, random, drawn);
                    series.Load(drawn);
                    foreach (var (index, statistic) in alike)
                    {
                        values[index] = statistic.Of(series);
                    }
                }
            });
        }

        return draws;
    }

    /// <summary>Franke and Westerhoff's blocks do not overlap.</summary>
    private void Draw(double[] returns, int size, SeededRandom random, Span<double> drawn)
    {
        var count = returns.Length / size;
        var runs = Scheme == FrankeWesterhoff
            ? Enumerable.Range(0, count).Select(_ => (Start: size * random.NextIndex(count), Length: size))
            : new BootstrapBlocks([returns.Length]).Draw(size, isStationary: Scheme == Stationary, random);
        foreach (var (start, length) in runs)
        {
            returns.AsSpan(start, length).CopyTo(drawn);
            drawn = drawn[length..];
        }
    }
}
