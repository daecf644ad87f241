namespace Ham.Abstractions;

/// <summary>Which rows, lags and trends turn a span of the data into a sample. Users choose one as the convention <c>alignment</c>.</summary>
public interface IAlignment : IComponent
{
    /// <summary>How many of the span's first rows do not become rows of the sample.</summary>
    int LostAtStart => 0;

    /// <summary>How many of the span's last rows do not.</summary>
    int LostAtEnd => 0;

    /// <summary>Why a row holds what nobody knew in its period, as the warning that each fit carries; null if none does.</summary>
    string? LookAhead => null;

    /// <summary>The rows needed before the span's first.</summary>
    int Lags(int movingAverage) => movingAverage;

    /// <summary>Fits the trends, and whatever else the sample's own rows decide.</summary>
    IAlignedSpan Align(AlignmentRequest request);
}

/// <summary>A span with its trends fitted. Many threads may use it.</summary>
public interface IAlignedSpan
{
    /// <summary>The columns for rows <paramref name="first"/> to <paramref name="last"/>, which may lie before or after the sample's.</summary>
    SampleColumns Columns(int first, int last);
}

/// <summary>The data in logs, by row. Each call gives a new array, and a range includes both its ends.</summary>
public interface ILogSeries
{
    /// <summary>The first of the unbroken rows that lead up to the span. Any row before it, even a negative one, repeats it.</summary>
    int FirstSoundRow { get; }

    /// <summary>Whether the data has a fundamental, or a dividend to compute one from.</summary>
    bool HasFundamental { get; }

    /// <summary>The log price.</summary>
    double[] Price(int first, int last);

    /// <summary>The log fundamental, where the data has one.</summary>
    double[] Fundamental(int first, int last);
}

/// <summary>What to align.</summary>
/// <param name="Logs">The data.</param>
/// <param name="First">The sample's first row, after those that the alignment loses.</param>
/// <param name="Last">The sample's last row, before those that it loses.</param>
/// <param name="MovingAverage">The length of the moving average in the trend signal.</param>
/// <param name="Detrend">Whether to remove trends.</param>
public sealed record AlignmentRequest(ILogSeries Logs, int First, int Last, int MovingAverage, bool Detrend);

/// <summary>Some rows of a sample, in logs and after any detrending. The arrays must not change once they are handed over.</summary>
/// <param name="Price">p[t].</param>
/// <param name="LaggedPrice">p[t-1].</param>
/// <param name="Reference">The moving average that the trend signal is measured from.</param>
/// <param name="Fundamental">μ[t]; null where the data has no fundamental.</param>
/// <param name="LaggedFundamental">μ[t-1]; null where the data has no fundamental.</param>
public sealed record SampleColumns(double[] Price, double[] LaggedPrice, double[] Reference, double[]? Fundamental, double[]? LaggedFundamental)
{
    /// <summary>The slope of the trend that was removed from the price.</summary>
    public double PriceDrift { get; init; }

    /// <summary>That trend in the first of these rows.</summary>
    public double PriceIntercept { get; init; }
}
