using System.Collections.Immutable;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A simulated market, prepared as the data were: the same moving average, and trends of its own if theirs were removed.</summary>
internal sealed class SimulatedSample
{
    private readonly SimulatedMarket market;
    private readonly Sample data;
    private readonly SampleFrame frame;

    /// <summary>The market's last rows stand for those of <paramref name="data"/>, and the ones before them are their lags.</summary>
    public SimulatedSample(SimulatedMarket market, Sample data)
    {
        (this.market, this.data) = (market, data);
        var logs = new SimulatedLogs(market, data.HasFundamental);
        var request = new AlignmentRequest(logs, Periods - data.Length, Periods - 1, data.MovingAverage, data.IsDetrended);
        frame = new SampleFrame(new StatedAlignment(), request);
    }

    private int Periods => market.Price.Count;

    /// <summary>
    /// The data for a simulator to replay, with their first row repeated over the lags. Replayed as they are, they would
    /// run out early and start again, with a jump among the rows that are fitted.
    /// </summary>
    public static Sample Lengthen(Sample own, int periods) => ReplayedData.AfterLead(own, periods - own.Length);

    /// <summary>The rows that stand for those of <paramref name="own"/>, which ends where the data do.</summary>
    public Sample InPlaceOf(Sample own) => Rows(Periods - own.Length, Periods, own) with { SpanLength = own.SpanLength };

    private Sample Rows(int from, int end, Sample own)
    {
        ImmutableArray<T> Column<T>(Func<int, T> value) => [.. Enumerable.Range(from, end - from).Select(value)];

        // What the model does not simulate stays as it was observed.
        T Observed<T>(ImmutableArray<T> column, int row) => column[Math.Max(0, row - (Periods - own.Length))];
        ImmutableArray<double> Further(IReadOnlyList<double>? simulated, ImmutableArray<double> observed) =>
            Column(row => simulated is { Count: > 0 } ? simulated[row] : Observed(observed, row));

        return frame.Rows(from, Column(row => Observed(own.Dates, row))) with
        {
            EarlierRows = count => from == 0 ? null : Rows(Math.Max(0, from - count), from, own),
            Dividend = own.Dividend.IsEmpty ? [] : Further(market.Dividend, own.Dividend),
            Series = own.Series.ToDictionary(series => series.Key, series => Further(market.Series.GetValueOrDefault(series.Key), series.Value)),
            Conventions = data.Conventions,
            Time = own.Time,
        };
    }

    /// <summary>The market's logs as a file would hold them, with any trend that the model put back.</summary>
    private sealed class SimulatedLogs(SimulatedMarket market, bool hasFundamental) : ILogSeries
    {
        public int FirstSoundRow => 0;

        public bool HasFundamental => hasFundamental;

        public double[] Price(int first, int last) => WithTrend(market.Price, first, last);

        public double[] Fundamental(int first, int last) => WithTrend(market.Fundamental, first, last);

        private double[] WithTrend(IReadOnlyList<double> logs, int first, int last)
        {
            var rows = Enumerable.Range(first, last - first + 1).Select(row => Math.Max(FirstSoundRow, row));
            return [.. rows.Select(row => market.RemovedTrend.Count == 0 ? logs[row] : logs[row] + market.RemovedTrend[row])];
        }
    }
}
