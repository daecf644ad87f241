using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Turns rows <c>first</c> to <c>last</c> of the data into a sample, under either alignment.</summary>
internal sealed class SampleBuilder(MarketData data, SampleSettings settings)
{
    private bool IsPublished => settings.Conventions.Alignment == Convention.Published;

    /// <summary>The rows needed before the first.</summary>
    public int Lags => IsPublished ? Math.Max(0, settings.MovingAverage + 1 - PublishedAlignment.Delay) : settings.MovingAverage;

    /// <summary>How many rows before a sample's first must be free of faults: <see cref="Lags"/>, unless its models read another number.</summary>
    public int? SoundLags { get; init; }

    /// <summary>How many rows of the span do not become rows of the sample.</summary>
    public int Lost => IsPublished ? PublishedAlignment.Delay + PublishedAlignment.Lead : 0;

    /// <summary>The sample, with <paramref name="further"/> more rows that have no say in its trends or its fundamental's constants.</summary>
    public Sample Build(int first, int last, int further = 0) => BuildFrom(first, first, last, further);

    /// <summary>The rows from <paramref name="start"/> on, which may lie before or after <paramref name="first"/>, under the span's frame.</summary>
    public Sample BuildFrom(int start, int first, int last, int further = 0)
    {
        data.RequireSound(start - (SoundLags ?? Lags), last + further);
        var (from, to) = IsPublished ? (first + PublishedAlignment.Delay, last - PublishedAlignment.Lead) : (first, last);
        var logs = new LogSeries(data, first, last);
        IAlignment alignment = IsPublished ? new PublishedAlignment(logs, first, last, settings) : new StatedAlignment(logs, first, last, settings);
        var columns = alignment.Columns(from, to + further);
        var span = new SpanFrame(logs, alignment, MeanPrice: Series.Mean(columns.Price.AsSpan(..^further)));
        var sample = start == first ? ToSample(span, columns, from) : ToSample(span, alignment.Columns(start, to + further), start);
        return sample with { SpanLength = last - start + 1 };
    }

    private Sample ToSample(SpanFrame span, SampleColumns columns, int from)
    {
        var rows = columns.Price.Length;
        var constant = span.Logs.HasFundamental ? default : Column(rows, _ => span.MeanPrice);
        var pricesBefore = span.Logs.Price(from - settings.MovingAverage, from - 1);
        return new Sample
        {
            Dates = ImmutableArray.Create(data.Dates, from, rows),
            Price = Freeze(columns.Price),
            LaggedPrice = Freeze(columns.LaggedPrice),
            Return = Column(rows, t => columns.Price[t] - columns.LaggedPrice[t]),
            Trend = Column(rows, t => columns.LaggedPrice[t] - columns.Reference[t]),
            Fundamental = columns.Fundamental is null ? constant : Freeze(columns.Fundamental),
            LaggedFundamental = columns.LaggedFundamental is null ? constant : Freeze(columns.LaggedFundamental),
            EarlierReturns = Column(pricesBefore.Length - 1, k => pricesBefore[k + 1] - pricesBefore[k]),
            EarlierRows = count => Earlier(span, from, count),
            Dividend = data.Dividend is null ? [] : ImmutableArray.Create(data.Dividend, from, rows),
            Series = data.Series.ToDictionary(series => series.Key, series => ImmutableArray.Create(series.Value, from, rows)),
            HasFundamental = span.Logs.HasFundamental,
            IsDetrended = settings.Detrend,
            PriceDrift = span.Alignment.PriceTrend.Slope,
            PriceIntercept = span.Alignment.PriceTrend.At(from),
            MovingAverage = settings.MovingAverage,
            Conventions = settings.Conventions,
        };
    }

    private Sample? Earlier(SpanFrame span, int end, int count)
    {
        var from = Math.Max(span.Logs.FirstSoundRow, end - count);
        return from < end ? ToSample(span, span.Alignment.Columns(from, end - 1), from) : null;
    }

    private static ImmutableArray<double> Column(int rows, Func<int, double> value) => Freeze(LogSeries.Column(0, rows - 1, value));

    private static ImmutableArray<double> Freeze(double[] column) => ImmutableCollectionsMarshal.AsImmutableArray(column);

    /// <summary>All that a span decides for any row: its constants, its trends, and the fundamental of data that has none.</summary>
    private sealed record SpanFrame(LogSeries Logs, IAlignment Alignment, double MeanPrice);
}
