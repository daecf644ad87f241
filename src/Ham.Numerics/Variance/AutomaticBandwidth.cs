using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Plug-in widths for a lag window, as R's sandwich package computes them without prewhitening. No lag spans two groups.</summary>
internal static class AutomaticBandwidth
{
    /// <summary>Andrews (1991), equations 6.2 and 6.4, from a least-squares AR(1) fit of each series.</summary>
    public static double Andrews(double[][] series, LagKernel kernel, IReadOnlyList<int> groupLengths)
    {
        double numerator = 0, denominator = 0;
        foreach (var u in series)
        {
            var groups = Split(u, groupLengths);
            double[] now = Centred([.. groups.SelectMany(own => own.Skip(1))]), before = Centred([.. groups.SelectMany(own => own.SkipLast(1))]);
            var rho = Series.Dot(now, before) / Series.Dot(before, before);
            Series.AddScaled(before, -rho, now);
            var weight = Math.Pow(Series.Dot(now, now) / now.Length, 2) / Math.Pow(1 - rho, 4);
            numerator += weight * 4 * rho * rho / (kernel == LagKernel.Bartlett ? Math.Pow(1 - (rho * rho), 2) : Math.Pow(1 - rho, 4));
            denominator += weight;
        }

        return Width(numerator / denominator, kernel, LagWindows.MeanLength(groupLengths));
    }

    /// <summary>Newey and West (1994), from the autocovariances of the sum of the series.</summary>
    public static double NeweyWest(double[][] series, LagKernel kernel, IReadOnlyList<int> groupLengths)
    {
        var sum = new double[series[0].Length];
        Array.ForEach(series, u => Series.AddScaled(u, 1, sum));
        var rate = kernel switch { LagKernel.Bartlett => 2 / 9.0, LagKernel.Parzen => 4 / 25.0, _ => 2 / 25.0 };
        var (groups, rows) = (Split(sum, groupLengths), LagWindows.MeanLength(groupLengths));
        double level = Series.Dot(sum, sum), curvature = 0;
        for (var lag = 1; lag <= Math.Min(rows - 1, 4 * Math.Pow(rows / 100.0, rate)); lag++)
        {
            var covariance = 2 * groups.Where(own => own.Length > lag).Sum(own => Series.Dot(own.AsSpan(lag), own));
            (level, curvature) = (level + covariance, curvature + (covariance * (kernel == LagKernel.Bartlett ? lag : lag * lag)));
        }

        return Width(Math.Pow(curvature / level, 2), kernel, rows);
    }

    public static double[] Centred(ReadOnlySpan<double> x)
    {
        var centred = new double[x.Length];
        Series.Affine(x, 1, -Series.Mean(x), centred);
        return centred;
    }

    private static double[][] Split(double[] series, IReadOnlyList<int> groupLengths)
    {
        var end = 0;
        return [.. groupLengths.Select(length => series[end..(end += length)])];
    }

    private static double Width(double alpha, LagKernel kernel, int rows) => kernel switch
    {
        LagKernel.Bartlett => 1.1447 * Math.Cbrt(alpha * rows),
        LagKernel.Parzen => 2.6614 * Math.Pow(alpha * rows, 0.2),
        _ => 1.3221 * Math.Pow(alpha * rows, 0.2),
    };
}
