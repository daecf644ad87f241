using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Plug-in widths for a lag window, as R's sandwich package computes them without prewhitening.</summary>
internal static class AutomaticBandwidth
{
    /// <summary>Andrews (1991), equations 6.2 and 6.4, from a least-squares AR(1) fit of each series.</summary>
    public static double Andrews(double[][] series, LagKernel kernel)
    {
        double numerator = 0, denominator = 0;
        foreach (var u in series)
        {
            double[] now = Centred(u.AsSpan(1)), before = Centred(u.AsSpan(..^1));
            var rho = Series.Dot(now, before) / Series.Dot(before, before);
            Series.AddScaled(before, -rho, now);
            var weight = Math.Pow(Series.Dot(now, now) / now.Length, 2) / Math.Pow(1 - rho, 4);
            numerator += weight * 4 * rho * rho / (kernel == LagKernel.Bartlett ? Math.Pow(1 - (rho * rho), 2) : Math.Pow(1 - rho, 4));
            denominator += weight;
        }

        return Width(numerator / denominator, kernel, series[0].Length);
    }

    /// <summary>Newey and West (1994), from the autocovariances of the sum of the series.</summary>
    public static double NeweyWest(double[][] series, LagKernel kernel)
    {
        var sum = new double[series[0].Length];
        Array.ForEach(series, u => Series.AddScaled(u, 1, sum));
        var rate = kernel switch { LagKernel.Bartlett => 2 / 9.0, LagKernel.Parzen => 4 / 25.0, _ => 2 / 25.0 };
        double level = Series.Dot(sum, sum), curvature = 0;
        for (var lag = 1; lag <= Math.Min(sum.Length - 1, 4 * Math.Pow(sum.Length / 100.0, rate)); lag++)
        {
            var covariance = 2 * Series.Dot(sum.AsSpan(lag), sum);
            (level, curvature) = (level + covariance, curvature + (covariance * (kernel == LagKernel.Bartlett ? lag : lag * lag)));
        }

        return Width(Math.Pow(curvature / level, 2), kernel, sum.Length);
    }

    public static double[] Centred(ReadOnlySpan<double> x)
    {
        var centred = new double[x.Length];
        Series.Affine(x, 1, -Series.Mean(x), centred);
        return centred;
    }

    private static double Width(double alpha, LagKernel kernel, int rows) => kernel switch
    {
        LagKernel.Bartlett => 1.1447 * Math.Cbrt(alpha * rows),
        LagKernel.Parzen => 2.6614 * Math.Pow(alpha * rows, 0.2),
        _ => 1.3221 * Math.Pow(alpha * rows, 0.2),
    };
}
