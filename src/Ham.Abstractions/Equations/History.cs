using System.Collections.Immutable;

namespace Ham.Abstractions;

/// <summary>The series behind <see cref="Period"/>: a sample's, or those of a simulation so far. A negative row is before the first.</summary>
internal sealed record History(double[] LaggedPrice, double[] Return, double[] Trend, double[] Fundamental, double[] LaggedFundamental)
{
    public double[] State { get; } = new double[16];

    public required GivenSeries Given { get; init; }

    /// <summary>In a skeleton, the past that stands in for the series.</summary>
    public StillPast? Still { get; init; }

    private SamplePast Past { get; init; } = new(null);

    public static History Of(Sample sample) =>
        new([.. sample.LaggedPrice], [.. sample.Return], [.. sample.Trend], [.. sample.Fundamental], [.. sample.LaggedFundamental])
        {
            Past = new SamplePast(sample),
            Given = new GivenSeries(sample),
        };

    /// <summary>The history of a simulation, which replays the dividend and the further series of <paramref name="data"/>.</summary>
    public static History Empty(int periods, Sample? data) =>
        new(new double[periods], new double[periods], new double[periods], new double[periods], new double[periods])
        {
            Given = new GivenSeries(data) { SimulatedPeriods = periods },
        };

    public double LaggedPriceAt(int row) => row >= 0 ? LaggedPrice[row] : Earlier(row, past => past.LaggedPrice) ?? LaggedPrice[0];

    public double LaggedFundamentalAt(int row) =>
        row >= 0 ? LaggedFundamental[row] : Earlier(row, past => past.LaggedFundamental) ?? LaggedFundamental[0];

    public double ReturnAt(int row) => row >= 0 ? Return[row] : Earlier(row, past => past.Return) ?? 0;

    private double? Earlier(int row, Func<Sample, ImmutableArray<double>> column)
    {
        var past = Past.Reaching(-row);
        return past is null ? null : column(past)[Math.Max(0, past.Length + row)];
    }
}
