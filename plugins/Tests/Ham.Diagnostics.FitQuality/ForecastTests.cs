using MathNet.Numerics.Distributions;

namespace Ham.Diagnostics.FitQuality;

/// <summary>Tests of forecast errors against a benchmark's.</summary>
internal static class ForecastTests
{
    /// <summary>Diebold and Mariano (1995) on squared errors, with the small-sample correction of Harvey, Leybourne and Newbold (1997). Positive favours the model.</summary>
    public static (double Statistic, double PValue) DieboldMariano(double[] model, double[] benchmark, int lags, int horizon = 1)
    {
        var statistic = Studentised([.. benchmark.Zip(model, (b, m) => (b * b) - (m * m))], lags, horizon);
        return (statistic, 2 * UpperTail(Math.Abs(statistic), model.Length));
    }

    /// <summary>Clark and West (2007), one-sided: it removes the noise that estimating useless parameters adds to a model which nests the benchmark.</summary>
    public static double ClarkWestPValue(double[] model, double[] benchmark, int lags, int horizon = 1) =>
        UpperTail(Studentised([.. benchmark.Zip(model, (b, m) => 2 * b * (b - m))], lags, horizon), model.Length);

    private static double Studentised(double[] gains, int lags, int horizon)
    {
        double count = gains.Length;
        return MeanTest.Statistic(gains, lags) * Math.Sqrt((count + 1 - (2 * horizon) + (horizon * (horizon - 1.0) / count)) / count);
    }

    private static double UpperTail(double statistic, int count) => double.IsFinite(statistic) ? StudentT.CDF(0, 1, count - 1, -statistic) : double.NaN;
}
