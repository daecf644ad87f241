using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The default alignment: every period is a row, and each series loses one trend, fitted on the rows and extended over the lags.</summary>
public sealed class StatedAlignment : IAlignment
{
    /// <inheritdoc/>
    public string Name => "stated";

    /// <inheritdoc/>
    public IAlignedSpan Align(AlignmentRequest request) => new AlignedSpan(request);

    private sealed class AlignedSpan : IAlignedSpan
    {
        private readonly ILogSeries logs;
        private readonly int lags;
        private readonly TrendLine priceTrend = TrendLine.None, fundamentalTrend = TrendLine.None;

        public AlignedSpan(AlignmentRequest request)
        {
            (logs, var first, var last, lags, var detrend) = request;
            if (detrend)
            {
                priceTrend = TrendLine.Fit(logs.Price(first, last), first);
                fundamentalTrend = logs.HasFundamental ? TrendLine.Fit(logs.Fundamental(first, last), first) : TrendLine.None;
            }
        }

        public SampleColumns Columns(int first, int last)
        {
            var price = Detrended(logs.Price(first - lags, last), first - lags, priceTrend);
            var fundamental = logs.HasFundamental ? Detrended(logs.Fundamental(first - 1, last), first - 1, fundamentalTrend) : null;
            var reference = Descriptive.MovingAverages(price.AsSpan(..^1), lags);
            return new(price[lags..], price[(lags - 1)..^1], reference, fundamental?[1..], fundamental?[..^1])
            {
                PriceDrift = priceTrend.Slope,
                PriceIntercept = priceTrend.At(first),
            };
        }

        /// <summary>Rows before the sound ones repeat the first of them after detrending too, so that its return is zero.</summary>
        private double[] Detrended(double[] series, int firstRow, TrendLine trend)
        {
            trend.RemoveFrom(series, firstRow);
            var missing = Math.Max(0, logs.FirstSoundRow - firstRow);
            series.AsSpan(0, missing).Fill(series[missing]);
            return series;
        }
    }
}
