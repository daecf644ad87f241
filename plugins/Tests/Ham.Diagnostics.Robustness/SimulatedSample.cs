using System.Collections.Immutable;

namespace Ham.Diagnostics.Robustness;

/// <summary>A simulated market, prepared as the data were: the same moving average, and trends of its own if theirs were removed.</summary>
internal sealed class SimulatedSample
{
    private readonly SimulatedMarket market;
    private readonly Sample data;
    private readonly double[] price, fundamental;
    private readonly Line priceTrend;

    /// <summary>The market's last rows stand for those of <paramref name="data"/>, and the ones before them are their lags.</summary>
    public SimulatedSample(SimulatedMarket market, Sample data)
    {
        (this.market, this.data) = (market, data);
        (price, priceTrend) = Prepare(market.Price);
        var meanPrice = Series.Mean(price.AsSpan(^data.Length));
        fundamental = data.HasFundamental ? Prepare(market.Fundamental).Values : [.. price.Select(_ => meanPrice)];
    }

    /// <summary>
    /// The data for a simulator to replay, with their first row repeated over the lags. Replayed as they are, they would
    /// run out early and start again, with a jump among the rows that are fitted.
    /// </summary>
    public static Sample Lengthen(Sample own, int periods)
    {
        var lead = periods - own.Length;
        ImmutableArray<T> After<T>(T first, ImmutableArray<T> column) => [.. Enumerable.Repeat(first, lead), .. column];
        ImmutableArray<T> Padded<T>(ImmutableArray<T> column) => column.IsEmpty ? column : After(column[0], column);
        return own with
        {
            Dates = Padded(own.Dates),
            Price = After(own.LaggedPrice[0], own.Price),
            LaggedPrice = Padded(own.LaggedPrice),
            Return = After(0, own.Return),
            Trend = After(0, own.Trend),
            Fundamental = After(own.LaggedFundamental[0], own.Fundamental),
            LaggedFundamental = Padded(own.LaggedFundamental),
            Dividend = Padded(own.Dividend),
            Series = own.Series.ToDictionary(series => series.Key, series => Padded(series.Value)),
            PriceIntercept = own.PriceIntercept - (lead * own.PriceDrift),
            Calibration = own.Calibration,
        };
    }

    /// <summary>The rows that stand for those of <paramref name="own"/>, which ends where the data do.</summary>
    public Sample InPlaceOf(Sample own) => Rows(price.Length - own.Length, price.Length, own) with { SpanLength = own.SpanLength };

    private Sample Rows(int from, int end, Sample own)
    {
        ImmutableArray<T> Column<T>(Func<int, T> value) => [.. Enumerable.Range(from, end - from).Select(value)];
        double Price(int row) => price[Math.Max(0, row)];
        double Return(int row) => Price(row) - Price(row - 1);
        double Average(int row) => Enumerable.Range(row - data.MovingAverage, data.MovingAverage).Average(Price);

        // What the model does not simulate stays as it was observed.
        T Observed<T>(ImmutableArray<T> column, int row) => column[Math.Max(0, row - (price.Length - own.Length))];
        ImmutableArray<double> Further(IReadOnlyList<double>? simulated, ImmutableArray<double> observed) =>
            Column(row => simulated is { Count: > 0 } ? simulated[row] : Observed(observed, row));

        return new Sample
        {
            Dates = Column(row => Observed(own.Dates, row)),
            Price = Column(Price),
            LaggedPrice = Column(row => Price(row - 1)),
            Return = Column(Return),
            Trend = Column(row => Price(row - 1) - Average(row)),
            Fundamental = Column(row => fundamental[row]),
            LaggedFundamental = Column(row => fundamental[Math.Max(0, row - 1)]),
            EarlierReturns = [.. Enumerable.Range(from - data.MovingAverage + 1, data.MovingAverage - 1).Select(Return)],
            EarlierRows = count => from == 0 ? null : Rows(Math.Max(0, from - count), from, own),
            Dividend = own.Dividend.IsEmpty ? [] : Further(market.Dividend, own.Dividend),
            Series = own.Series.ToDictionary(series => series.Key, series => Further(market.Series.GetValueOrDefault(series.Key), series.Value)),
            HasFundamental = data.HasFundamental,
            IsDetrended = data.IsDetrended,
            PriceDrift = priceTrend.Slope,
            PriceIntercept = priceTrend.At(from),
            MovingAverage = data.MovingAverage,
            Conventions = data.Conventions,
        };
    }

    private (double[] Values, Line Trend) Prepare(IReadOnlyList<double> logs)
    {
        double[] values = [.. market.RemovedTrend.Count == 0 ? logs : logs.Zip(market.RemovedTrend, (value, trend) => value + trend)];
        var line = data.IsDetrended ? FitLine(values, values.Length - data.Length) : default;
        return ([.. values.Select((value, row) => value - line.At(row))], line);
    }

    private static Line FitLine(double[] values, int from)
    {
        double[] rows = [.. Enumerable.Range(from, values.Length - from).Select(row => (double)row)];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(rows, values[from..]);
        return new Line(intercept, slope);
    }

    private readonly record struct Line(double Intercept, double Slope)
    {
        public double At(int row) => Intercept + (Slope * row);
    }
}
