namespace Ham.Engine;

/// <summary>A sample's columns. The fundamentals are null where the data has none.</summary>
/// <param name="Reference">The moving average that the trend signal is measured from.</param>
internal sealed record SampleColumns(double[] Price, double[] LaggedPrice, double[] Reference, double[]? Fundamental, double[]? LaggedFundamental);

/// <summary>Which rows, lags and trends make a span's columns. It gives them for any rows, under the span's own trends.</summary>
internal interface IAlignment
{
    TrendLine PriceTrend { get; }

    SampleColumns Columns(int from, int to);
}

/// <summary>One trend for each series, fitted on the span and extended over the lags.</summary>
internal sealed class StatedAlignment(LogSeries logs, int first, int last, SampleSettings settings) : IAlignment
{
    private readonly TrendLine fundamentalTrend =
        settings.Detrend && logs.HasFundamental ? TrendLine.Fit(logs.Fundamental(first, last), first) : TrendLine.None;

    public TrendLine PriceTrend { get; } = settings.Detrend ? TrendLine.Fit(logs.Price(first, last), first) : TrendLine.None;

    public SampleColumns Columns(int from, int to)
    {
        var lags = settings.MovingAverage;
        var price = Detrended(logs.Price(from - lags, to), from - lags, PriceTrend);
        var fundamental = logs.HasFundamental ? Detrended(logs.Fundamental(from - 1, to), from - 1, fundamentalTrend) : null;
        return new(price[lags..], price[(lags - 1)..^1], LogSeries.MovingAverages(price[..^1], lags), fundamental?[1..], fundamental?[..^1]);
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

/// <summary>The average lags one more row, the fundamental leads by two, and each column has its own trend.</summary>
internal sealed class PublishedAlignment : IAlignment
{
    /// <summary>The rows start this many after the span's first date, and stop <see cref="Lead"/> before its last.</summary>
    public const int Delay = 8, Lead = 2;

    private readonly LogSeries logs;
    private readonly int movingAverage;
    private readonly TrendLine laggedPriceTrend, referenceTrend, fundamentalTrend, laggedFundamentalTrend;

    public PublishedAlignment(LogSeries logs, int first, int last, SampleSettings settings)
    {
        (this.logs, movingAverage) = (logs, settings.MovingAverage);
        var raw = Raw(first + Delay, last - Lead);
        TrendLine Trend(double[]? column) => settings.Detrend && column is not null ? TrendLine.Fit(column, first + Delay) : TrendLine.None;
        PriceTrend = Trend(raw.Price);
        laggedPriceTrend = Trend(raw.LaggedPrice);
        referenceTrend = Trend(raw.Reference);
        fundamentalTrend = Trend(raw.Fundamental);
        laggedFundamentalTrend = Trend(raw.LaggedFundamental);
    }

    public TrendLine PriceTrend { get; }

    public SampleColumns Columns(int from, int to)
    {
        var raw = Raw(from, to);
        return new(
            PriceTrend.RemoveFrom(raw.Price, from),
            laggedPriceTrend.RemoveFrom(raw.LaggedPrice, from),
            referenceTrend.RemoveFrom(raw.Reference, from),
            raw.Fundamental is null ? null : fundamentalTrend.RemoveFrom(raw.Fundamental, from),
            raw.LaggedFundamental is null ? null : laggedFundamentalTrend.RemoveFrom(raw.LaggedFundamental, from));
    }

    private SampleColumns Raw(int from, int to) => new(
        logs.Price(from, to),
        logs.Price(from - 1, to - 1),
        LogSeries.MovingAverages(logs.Price(from - 1 - movingAverage, to - 2), movingAverage),
        logs.HasFundamental ? logs.Fundamental(from + Lead, to + Lead) : null,
        logs.HasFundamental ? logs.Fundamental(from, to) : null);
}
