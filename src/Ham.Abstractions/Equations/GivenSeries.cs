using System.Collections.Immutable;

namespace Ham.Abstractions;

/// <summary>
/// What an equation reads and does not make: the dates, the dividend and the further series. A negative row is before the
/// sample's first. A simulation that is longer than the sample goes through it again.
/// </summary>
internal sealed class GivenSeries(Sample? sample)
{
    /// <summary>A simulated market is dated in months from 1900, or in days where the months would pass the year 9999.</summary>
    private const int MostMonths = 96_000;
    private static readonly DateOnly FirstSimulatedDate = new(1900, 1, 1);

    private readonly SamplePast past = new(sample);

    /// <summary>The length of the simulation; null in a fit.</summary>
    public int? SimulatedPeriods { get; init; }

    public DateOnly DateAt(int row) => SimulatedPeriods switch
    {
        null => sample!.Dates[row],
        <= MostMonths => FirstSimulatedDate.AddMonths(row),
        _ => FirstSimulatedDate.AddDays(row),
    };

    public double DividendAt(int row)
    {
        if (sample is null || sample.Dividend.IsEmpty)
        {
            throw new HamException("The model reads the dividend, and the data has none. Override NeedsDividend, and name its column with --dividend.");
        }

        return row >= 0 ? Replayed(sample.Dividend, row) : Earlier(past.Reaching(-row)?.Dividend, row) ?? sample.Dividend[0];
    }

    public double SeriesAt(string name, int row)
    {
        if (sample is null || !sample.Series.TryGetValue(name, out var values))
        {
            throw new HamException($"The model reads the series '{name}', which the data lacks. List it in the model's SeriesNames.");
        }

        return row >= 0 ? Replayed(values, row) : Earlier(past.Reaching(-row)?.Series[name], row) ?? values[0];
    }

    private static double Replayed(ImmutableArray<double> values, int row) => values[row < values.Length ? row : row % values.Length];

    private static double? Earlier(ImmutableArray<double>? values, int row) => values is { } known ? known[Math.Max(0, known.Length + row)] : null;
}
