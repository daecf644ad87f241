using System.Collections.Immutable;
using System.Collections.ObjectModel;

namespace Ham.Abstractions;

/// <summary>
/// The rows that a model is fitted on: named series, perhaps with missing cells and in groups, and any price in logs and
/// after any detrending. Row t is one period. Only a component that <see cref="IComponent.TakesAnyData"/> sees more than one price.
/// </summary>
public sealed record Sample
{
    /// <summary>Each row's date.</summary>
    public required ImmutableArray<DateOnly> Dates { get; init; }

    /// <summary>How the dates are named and counted.</summary>
    public ITimeScale Time { get; init; } = Days.Scale;

    /// <summary>False for the data of a system, whose price, return, trend and fundamental are NaN.</summary>
    public bool HasPrice { get; init; } = true;

    /// <summary>A panel's groups, whose rows stand end to end in every column; empty for a plain series.</summary>
    public IReadOnlyList<SampleGroup> Groups { get; init; } = [];

    /// <summary>Whether the rows are in groups, so that a lag must not be taken across the columns.</summary>
    public bool IsPanel => Groups.Count > 0;

    /// <summary>The time series that make up the sample: a panel's groups, or else the sample itself with no name.</summary>
    public IReadOnlyList<SampleGroup> EachGroup => IsPanel ? Groups : [new("", 0, this)];

    /// <summary>The log price p[t].</summary>
    public required ImmutableArray<double> Price { get; init; }

    /// <summary>The log price p[t-1].</summary>
    public required ImmutableArray<double> LaggedPrice { get; init; }

    /// <summary>The real return p[t] - p[t-1].</summary>
    public required ImmutableArray<double> Return { get; init; }

    /// <summary>The trend signal: p[t-1] less its moving average.</summary>
    public required ImmutableArray<double> Trend { get; init; }

    /// <summary>The log fundamental μ[t].</summary>
    public required ImmutableArray<double> Fundamental { get; init; }

    /// <summary>The log fundamental μ[t-1].</summary>
    public required ImmutableArray<double> LaggedFundamental { get; init; }

    /// <summary>The dividend, in levels; empty where the data has none.</summary>
    public ImmutableArray<double> Dividend { get; init; } = [];

    /// <summary>The further columns of the data, by name, as they were read: not in logs, and not detrended. A missing cell is NaN.</summary>
    public IReadOnlyDictionary<string, ImmutableArray<double>> Series { get; init; } = ReadOnlyDictionary<string, ImmutableArray<double>>.Empty;

    /// <summary>The returns within the moving average before the first row, oldest first.</summary>
    public ImmutableArray<double> EarlierReturns { get; init; } = [];

    /// <summary>False where the data has no fundamental, and μ is the constant mean of p.</summary>
    public bool HasFundamental { get; init; } = true;

    /// <summary>Whether linear trends were removed.</summary>
    public bool IsDetrended { get; init; }

    /// <summary>The slope of the trend that was removed from the log price; adding it to a return undoes the detrending.</summary>
    public double PriceDrift { get; init; }

    /// <summary>The removed trend in the first row. The price in levels is exp(Price[t] + PriceIntercept + t · PriceDrift).</summary>
    public double PriceIntercept { get; init; }

    /// <summary>The length of the moving average in the trend signal.</summary>
    public int MovingAverage { get; init; } = 12;

    /// <summary>The periods from the sample's first date to its last. An alignment may leave fewer rows than this.</summary>
    public int SpanLength { get => field == 0 ? Length : field; init; }

    /// <summary>The conventions in force.</summary>
    public Conventions Conventions { get; init; } = Conventions.Stated;

    /// <summary>The plugin's alignment that made the rows; null for the default, <c>stated</c>.</summary>
    public IAlignment? Alignment { get; init; }

    /// <summary>Whether a row holds what nobody knew in its period, so that the sample can be neither forecast nor simulated.</summary>
    public bool LooksAhead => Alignment?.LookAhead is not null;

    /// <summary>
    /// The rows to take means, scales and bandwidths from. Usually the sample itself; for a sample that was
    /// cut into blocks or continued past its end, the one that it came from.
    /// </summary>
    public Sample Calibration { get => calibration ?? this; init => calibration = value; }

    /// <summary>The number of rows, T.</summary>
    public int Length => Return.Length;

    private readonly Sample? calibration;

    /// <summary>Builds the rows before the first, for <see cref="Before"/>. The host sets it.</summary>
    public Func<int, Sample?>? EarlierRows { get; init; }

    /// <summary>
    /// The file's last <paramref name="rows"/> rows before this sample, under this sample's trends: fewer where the file
    /// has fewer, and null where it has none. The file's first row has itself for its lags, and so a return of zero.
    /// </summary>
    public Sample? Before(int rows) => rows > 0 ? EarlierRows?.Invoke(rows) : null;

    /// <summary>Builds the rows after the last, for <see cref="After"/>. The host sets it.</summary>
    public Func<int, Sample?>? LaterRows { get; init; }

    /// <summary>The file's next <paramref name="rows"/> rows, for their outside series: fewer where it has fewer, and null where it has none.</summary>
    public Sample? After(int rows) => rows > 0 ? LaterRows?.Invoke(rows) : null;

    /// <summary>The first <paramref name="rows"/> rows of a plain series, with the same calibration.</summary>
    public Sample Head(int rows) => this with
    {
        Dates = Dates[..rows],
        Price = Price[..rows],
        LaggedPrice = LaggedPrice[..rows],
        Return = Return[..rows],
        Trend = Trend[..rows],
        Fundamental = Fundamental[..rows],
        LaggedFundamental = LaggedFundamental[..rows],
        Dividend = Dividend.IsEmpty ? Dividend : Dividend[..rows],
        Series = Series.ToDictionary(series => series.Key, series => series.Value[..rows]),
        Calibration = Calibration,
        LaterRows = null,
    };

    /// <inheritdoc/>
    public override string ToString() => $"Sample of {Length} rows";
}
