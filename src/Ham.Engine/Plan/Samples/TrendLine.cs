using Ham.Numerics;

namespace Ham.Engine;

/// <summary>A least-squares line over the rows of the data, which extends to any other row.</summary>
/// <param name="IsExact">Whether the series is this very line, so that what is left of it is rounding and must not pass for movement.</param>
internal sealed record TrendLine(double Mean, double Slope, double MiddleRow, bool IsExact)
{
    private const double Rounding = 1e-11;

    public static TrendLine None { get; } = new(0, 0, 0, IsExact: false);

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

        var line = new TrendLine(mean, 12 * moment / (rows * ((rows * rows) - 1)), firstRow + middle, IsExact: false);
        var isExact = true;
        for (var t = 0; isExact && t < series.Length; t++)
        {
            isExact = Math.Abs(series[t] - line.At(firstRow + t)) < Rounding;
        }

        return line with { IsExact = isExact };
    }

    public double At(int row) => Mean + (Slope * (row - MiddleRow));

    /// <summary>Takes the line out of <paramref name="series"/>, in place.</summary>
    public double[] RemoveFrom(double[] series, int firstRow)
    {
        for (var t = 0; t < series.Length; t++)
        {
            var left = series[t] - At(firstRow + t);
            series[t] = IsExact && Math.Abs(left) < Rounding ? 0 : left;
        }

        return series;
    }
}
