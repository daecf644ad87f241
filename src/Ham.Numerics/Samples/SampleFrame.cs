using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>All that a span of real or simulated data decides for any row: its trends, and the fundamental of data that has none.</summary>
public sealed class SampleFrame
{
    private readonly IAlignment alignment;
    private readonly AlignmentRequest request;
    private readonly IAlignedSpan span;
    private readonly double meanPrice;

    /// <summary>Aligns a span.</summary>
    /// <exception cref="HamException">The alignment failed.</exception>
    public SampleFrame(IAlignment alignment, AlignmentRequest request)
    {
        (this.alignment, this.request) = (alignment, request);
        span = Guarded(() => alignment.Align(request));
        meanPrice = request.Logs.HasFundamental ? double.NaN : Series.Mean(Columns(request.First, request.Last).Price);
    }

    /// <summary>One row for each date, from row <paramref name="first"/> on. The caller adds the dividend, further series and conventions.</summary>
    /// <exception cref="HamException">The alignment failed.</exception>
    public Sample Rows(int first, ImmutableArray<DateOnly> dates)
    {
        var columns = Columns(first, first + dates.Length - 1);
        var constant = request.Logs.HasFundamental ? null : Array.ConvertAll(columns.Price, _ => meanPrice);
        var pricesBefore = request.Logs.Price(first - request.MovingAverage, first - 1);
        return new Sample
        {
            Dates = dates,
            Price = Freeze(columns.Price),
            LaggedPrice = Freeze(columns.LaggedPrice),
            Return = Difference(columns.Price, columns.LaggedPrice),
            Trend = Difference(columns.LaggedPrice, columns.Reference),
            Fundamental = Freeze(constant ?? columns.Fundamental!),
            LaggedFundamental = Freeze(constant ?? columns.LaggedFundamental!),
            EarlierReturns = Difference(pricesBefore.AsSpan(1), pricesBefore),
            HasFundamental = request.Logs.HasFundamental,
            IsDetrended = request.Detrend,
            PriceDrift = columns.PriceDrift,
            PriceIntercept = columns.PriceIntercept,
            MovingAverage = request.MovingAverage,
            Alignment = alignment is StatedAlignment ? null : alignment,
        };
    }

    private SampleColumns Columns(int first, int last)
    {
        var columns = Guarded(() => span.Columns(first, last));
        if (alignment is StatedAlignment)
        {
            return columns;
        }

        var rows = last - first + 1;
        Require(columns?.Price, nameof(columns.Price), rows);
        Require(columns!.LaggedPrice, nameof(columns.LaggedPrice), rows);
        Require(columns.Reference, nameof(columns.Reference), rows);
        if (request.Logs.HasFundamental)
        {
            Require(columns.Fundamental, nameof(columns.Fundamental), rows);
            Require(columns.LaggedFundamental, nameof(columns.LaggedFundamental), rows);
        }

        return columns;
    }

    private void Require(double[]? column, string name, int rows)
    {
        if (column?.Length != rows || !Array.TrueForAll(column, double.IsFinite))
        {
            throw new HamException($"Alignment '{alignment.Name}' did not give {rows} finite values of {name}.");
        }
    }

    /// <summary>Samples are built while a study is planned, where no task stands between a plugin's fault and the user.</summary>
    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception exception) when (exception is not (HamException or OperationCanceledException))
        {
            throw new HamException($"Alignment '{alignment.Name}' failed with {exception.GetType().Name}: {exception.Message}");
        }
    }

    private static ImmutableArray<double> Difference(ReadOnlySpan<double> from, ReadOnlySpan<double> less)
    {
        var difference = new double[from.Length];
        for (var t = 0; t < difference.Length; t++)
        {
            difference[t] = from[t] - less[t];
        }

        return Freeze(difference);
    }

    private static ImmutableArray<double> Freeze(double[] column) => ImmutableCollectionsMarshal.AsImmutableArray(column);
}
