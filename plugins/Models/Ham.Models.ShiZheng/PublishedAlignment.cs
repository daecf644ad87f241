namespace Ham.Models.ShiZheng;

/// <summary>The sample behind the paper's tables: the average lags one more row, the fundamental leads by two, and each column has its own trend.</summary>
internal sealed class PublishedAlignment : IAlignment
{
    /// <summary>The rows start this many after the span's first date, and stop <see cref="Lead"/> before its last.</summary>
    private const int Delay = 8, Lead = 2;

    public string Name => "published";

    public string Description => "The rows, lags and trends behind the tables of Shi and Zheng (2018); it looks ahead";

    public int LostAtStart => Delay;

    public int LostAtEnd => Lead;

    public string LookAhead =>
        "The published alignment explains each return with the fundamental of two periods later, which no trader could know. "
        + "Use it to reproduce the paper's tables; set alignment to stated for any other purpose.";

    public int Lags(int movingAverage) => Math.Max(0, movingAverage + 1 - Delay);

    public IAlignedSpan Align(AlignmentRequest request) => new AlignedSpan(request);

    private sealed class AlignedSpan : IAlignedSpan
    {
        private readonly ILogSeries logs;
        private readonly int movingAverage;
        private readonly TrendLine priceTrend, laggedPriceTrend, referenceTrend, fundamentalTrend, laggedFundamentalTrend;

        public AlignedSpan(AlignmentRequest request)
        {
            (logs, movingAverage) = (request.Logs, request.MovingAverage);
            var raw = Raw(request.First, request.Last);
            TrendLine Trend(double[]? column) => request.Detrend && column is not null ? TrendLine.Fit(column, request.First) : TrendLine.None;
            priceTrend = Trend(raw.Price);
            laggedPriceTrend = Trend(raw.LaggedPrice);
            referenceTrend = Trend(raw.Reference);
            fundamentalTrend = Trend(raw.Fundamental);
            laggedFundamentalTrend = Trend(raw.LaggedFundamental);
        }

        public SampleColumns Columns(int first, int last)
        {
            var raw = Raw(first, last);
            return new(
                priceTrend.RemoveFrom(raw.Price, first),
                laggedPriceTrend.RemoveFrom(raw.LaggedPrice, first),
                referenceTrend.RemoveFrom(raw.Reference, first),
                raw.Fundamental is null ? null : fundamentalTrend.RemoveFrom(raw.Fundamental, first),
                raw.LaggedFundamental is null ? null : laggedFundamentalTrend.RemoveFrom(raw.LaggedFundamental, first))
            {
                PriceDrift = priceTrend.Slope,
                PriceIntercept = priceTrend.At(first),
            };
        }

        private SampleColumns Raw(int first, int last) => new(
            logs.Price(first, last),
            logs.Price(first - 1, last - 1),
            Descriptive.MovingAverages(logs.Price(first - 1 - movingAverage, last - 2), movingAverage),
            logs.HasFundamental ? logs.Fundamental(first + Lead, last + Lead) : null,
            logs.HasFundamental ? logs.Fundamental(first, last) : null);
    }
}
