using MathNet.Numerics.Distributions;

namespace Ham.Diagnostics.FitQuality;

/// <summary>Tests of one-step forecast errors against a benchmark's.</summary>
internal static class ForecastTests
{
    /// <summary>Diebold and Mariano (1995) on squared errors, with the small-sample correction of Harvey, Leybourne and Newbold (1997). Positive favours the model.</summary>
    public static (double Statistic, double PValue) DieboldMariano(double[] model, double[] benchmark, int lags)
    {
        var statistic = Studentised([.. benchmark.Zip(model, (b, m) => (b * b) - (m * m))], lags);
        return (statistic, 2 * UpperTail(Math.Abs(statistic), model.Length));
    }

    /// <summary>Clark and West (2007), one-sided: it removes the noise that estimating useless parameters adds to a model which nests the benchmark.</summary>
    public static double ClarkWestPValue(double[] model, double[] benchmark, int lags) =>
        UpperTail(Studentised([.. benchmark.Zip(model, (b, m) => 2 * b * (b - m))], lags), model.Length);

    private static double Studentised(double[] gains, int lags) => MeanTest.Statistic(gains, lags) * Math.Sqrt((gains.Length - 1.0) / gains.Length);

    private static double UpperTail(double statistic, int count) => double.IsFinite(statistic) ? StudentT.CDF(0, 1, count - 1, -statistic) : double.NaN;
}
