namespace Ham.Numerics;

/// <summary>A least-squares line over the rows of the data, which extends to any other row.</summary>
public sealed class TrendLine
{
    private const double Rounding = 1e-11;

    private readonly double mean, middleRow;

    /// <summary>Whether the series is this very line, so that what is left of it is rounding and must not pass for movement.</summary>
    private bool isExact;

    private TrendLine(double mean, double slope, double middleRow) => (this.mean, Slope, this.middleRow) = (mean, slope, middleRow);

    /// <summary>The line that removes nothing.</summary>
    public static TrendLine None { get; } = new(0, 0, 0);

    /// <summary>The rise from one row to the next.</summary>
    public double Slope { get; }

    /// <summary>The line through <paramref name="series"/>, whose first value is that of <paramref name="firstRow"/>.</summary>
    public static TrendLine Fit(double[] series, int firstRow)
    {
        var rows = (double)series.Length;
        var mean = Series.Mean(series);
        var middle = (rows - 1) / 2;
        var moment = 0.0;
        for (var t = 0; t < series.Length; t++)
        {
            moment += (t - middle) * (series[t] - mean);
        }

        var line = new TrendLine(mean, 12 * moment / (rows * ((rows * rows) - 1)), firstRow + middle) { isExact = true };
        for (var t = 0; line.isExact && t < series.Length; t++)
        {
            line.isExact = Math.Abs(series[t] - line.At(firstRow + t)) < Rounding;
        }

        return line;
    }

    /// <summary>The line's value in a row.</summary>
    public double At(int row) => mean + (Slope * (row - middleRow));

    /// <summary>Takes the line out of <paramref name="series"/>, in place.</summary>
    public double[] RemoveFrom(double[] series, int firstRow)
    {
        for (var t = 0; t < series.Length; t++)
        {
            var left = series[t] - At(firstRow + t);
            series[t] = isExact && Math.Abs(left) < Rounding ? 0 : left;
        }

        return series;
    }
}
