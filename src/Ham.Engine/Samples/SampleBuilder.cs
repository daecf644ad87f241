using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Turns rows <c>first</c> to <c>last</c> of the data into a sample, under either alignment.</summary>
internal sealed class SampleBuilder(MarketData data, SampleSettings settings)
{
    /// <summary>The published alignment starts this many rows after the first date, and stops two before the last.</summary>
    private const int PublishedDelay = 8, PublishedLead = 2;

    private bool IsPublished => settings.Conventions.Alignment == Convention.Published;

    /// <summary>The rows needed before the first.</summary>
    public int Lags => IsPublished ? Math.Max(0, settings.MovingAverage + 1 - PublishedDelay) : settings.MovingAverage;

    /// <summary>How many rows of the span do not become rows of the sample.</summary>
    public int Lost => IsPublished ? PublishedDelay + PublishedLead : 0;

    /// <summary>The sample, with <paramref name="further"/> more rows that have no say in its trends or its fundamental's constants.</summary>
    public Sample Build(int first, int last, int further = 0)
    {
        var origin = first - Lags;
        data.RequireSound(origin, last + further);
        var span = new Range(Lags, last - origin + 1);
        var price = Logs(data.Price, origin, last + further);
        var fundamental = LogFundamental(origin, last + further, span);
        var columns = IsPublished ? PublishedColumns(price, fundamental) : StatedColumns(price, fundamental, span);
        var rows = columns.Price.Length;
        var constant = fundamental is null ? Column(rows, Constant(Series.Mean(columns.Price.AsSpan(..^further)))) : null;
        var start = Lags + (IsPublished ? PublishedDelay : 0);
        return new Sample
        {
            Dates = ImmutableArray.Create(data.Dates, origin + start, rows),
            Price = Freeze(columns.Price),
            LaggedPrice = Freeze(columns.LaggedPrice),
            Return = Freeze(Column(rows, t => columns.Price[t] - columns.LaggedPrice[t])),
            Trend = Freeze(Column(rows, t => columns.LaggedPrice[t] - columns.Reference[t])),
            Fundamental = Freeze(constant ?? columns.Fundamental!),
            LaggedFundamental = Freeze(constant ?? columns.LaggedFundamental!),
            EarlierReturns = Freeze(Column(settings.MovingAverage - 1, k => price[start - settings.MovingAverage + k + 1] - price[start - settings.MovingAverage + k])),
            HasFundamental = fundamental is not null,
            IsDetrended = settings.Detrend,
            PriceDrift = columns.Drift,
            SpanLength = last - first + 1,
            Conventions = settings.Conventions,
        };
    }

    /// <summary>One trend for each series, fitted on the span and extended over the lags.</summary>
    private Columns StatedColumns(double[] price, double[]? fundamental, Range span)
    {
        var drift = Detrend(price, span);
        Detrend(fundamental, span);
        return new Columns(price[Lags..], price[(Lags - 1)..^1], MovingAverages(price, Lags, price.Length - Lags), fundamental?[Lags..], fundamental?[(Lags - 1)..^1], drift);
    }

    /// <summary>The average lags one more row, the fundamental leads by two, and each column has its own trend.</summary>
    private Columns PublishedColumns(double[] price, double[]? fundamental)
    {
        var start = Lags + PublishedDelay;
        var columns = new Columns(
            price[start..^PublishedLead],
            price[(start - 1)..^(PublishedLead + 1)],
            MovingAverages(price, start - 1, price.Length - start - PublishedLead),
            fundamental?[(start + PublishedLead)..],
            fundamental?[start..^PublishedLead]);
        foreach (var column in (double[]?[])[columns.LaggedPrice, columns.Reference, columns.Fundamental, columns.LaggedFundamental])
        {
            Detrend(column, Range.All);
        }

        return columns with { Drift = Detrend(columns.Price, Range.All) };
    }

    /// <summary>The given fundamental, or Gordon's d(1+κ)/ȳ with κ and ȳ from the span alone.</summary>
    private double[]? LogFundamental(int origin, int last, Range span)
    {
        if (data.Dividend is not { } dividend)
        {
            return data.Fundamental is null ? null : Logs(data.Fundamental, origin, last);
        }

        var (first, rows) = (origin + span.Start.Value, span.End.Value - span.Start.Value);
        var growth = Series.Mean(Column(rows - 1, t => dividend[first + t + 1] / dividend[first + t]));
        var yield = Series.Mean(Column(rows, t => dividend[first + t] / data.Price[first + t]));
        return Column(last - origin + 1, t => Math.Log(dividend[origin + t] * growth / yield));
    }

    private double[] MovingAverages(double[] price, int end, int rows) =>
        Column(rows, t => Series.Mean(price.AsSpan(end + t - settings.MovingAverage, settings.MovingAverage)));

    /// <summary>Removes a line in place, and gives its slope.</summary>
    private double Detrend(double[]? series, Range fitted)
    {
        if (series is null || !settings.Detrend)
        {
            return 0;
        }

        var (offset, rows) = fitted.GetOffsetAndLength(series.Length);
        double mean = Series.Mean(series.AsSpan(fitted)), middle = offset + ((rows - 1) / 2.0), moment = 0;
        for (var t = offset; t < offset + rows; t++)
        {
            moment += (t - middle) * (series[t] - mean);
        }

        var slope = 12 * moment / (rows * (((double)rows * rows) - 1));
        double largest = 0;
        for (var t = 0; t < series.Length; t++)
        {
            series[t] -= mean + (slope * (t - middle));
            largest = Math.Max(largest, Math.Abs(series[t]));
        }

        // What is left of an exact line is rounding, which must not pass for movement.
        if (largest < 1e-11)
        {
            Array.Clear(series);
        }

        return slope;
    }

    private static Func<int, double> Constant(double value) => _ => value;

    private static double[] Logs(double[] levels, int first, int last) => Column(last - first + 1, t => Math.Log(levels[first + t]));

    private static double[] Column(int rows, Func<int, double> value)
    {
        var column = new double[rows];
        for (var t = 0; t < rows; t++)
        {
            column[t] = value(t);
        }

        return column;
    }

    private static ImmutableArray<double> Freeze(double[] column) => ImmutableCollectionsMarshal.AsImmutableArray(column);

    private sealed record Columns(double[] Price, double[] LaggedPrice, double[] Reference, double[]? Fundamental, double[]? LaggedFundamental, double Drift = 0);
}
