using Ham.Numerics;

namespace Ham.Engine;

/// <summary>
/// The data in logs, as the span from <c>first</c> to <c>last</c> sees it: Gordon's constants come from that span alone,
/// and a row before the sound ones repeats the first of them.
/// </summary>
internal sealed class LogSeries : ILogSeries
{
    private readonly MarketData data;
    private readonly double growth, yield;

    public LogSeries(MarketData data, int first, int last)
    {
        this.data = data;
        FirstSoundRow = data.FirstSoundRow(first);
        if (GordonDividend is { } dividend)
        {
            growth = Series.Mean(Column(first + 1, last, row => dividend[row] / dividend[row - 1]));
            yield = Series.Mean(Column(first, last, row => dividend[row] / data.Price[row]));
        }
    }

    /// <summary>The first of the unbroken rows that lead up to the span.</summary>
    public int FirstSoundRow { get; }

    public bool HasFundamental => data.Dividend is not null || data.Fundamental is not null;

    /// <summary>The dividend, unless the data gives the fundamental itself.</summary>
    private double[]? GordonDividend => data.Fundamental is null ? data.Dividend : null;

    public double[] Price(int first, int last) => Column(first, last, row => Math.Log(data.Price[Math.Max(row, FirstSoundRow)]));

    /// <summary>The given fundamental, or Gordon's d(1+κ)/ȳ.</summary>
    public double[] Fundamental(int first, int last) => GordonDividend is { } dividend
        ? Column(first, last, row => Math.Log(dividend[Math.Max(row, FirstSoundRow)] * growth / yield))
        : Column(first, last, row => Math.Log(data.Fundamental![Math.Max(row, FirstSoundRow)]));

    private static double[] Column(int from, int to, Func<int, double> value)
    {
        var column = new double[to - from + 1];
        for (var row = from; row <= to; row++)
        {
            column[row - from] = value(row);
        }

        return column;
    }
}
