namespace Ham.Diagnostics.TimeSeries;

/// <summary>Tests that errors are independent and normal. They take each group's errors, with NaN in a row that has none.</summary>
internal static class ErrorTests
{
    /// <summary>The autocorrelation at each lag from 1, about the mean of all groups, and the pairs within groups that it rests on.</summary>
    public static (double Value, int Pairs)[] Autocorrelations(double[][] groups, int lags)
    {
        var mean = Known(groups).Average();
        var squares = Known(groups).Sum(error => (error - mean) * (error - mean));
        (double, int) At(int lag)
        {
            var products = Known([.. groups.Select(errors => errors.Zip(errors.Skip(lag), (a, b) => (a - mean) * (b - mean)).ToArray())]).ToList();
            return (products.Sum() / squares, products.Count);
        }

        return [.. Enumerable.Range(1, lags).Select(At)];
    }

    /// <summary>Ljung and Box (1978), with the number of pairs in place of T less the lag. A lag with no pair is left out.</summary>
    public static TestStatistic LjungBox(string name, double[][] groups, int lags)
    {
        double count = Known(groups).Count();
        var used = Array.FindAll(Autocorrelations(groups, lags), lag => lag.Pairs > 0);
        return ChiSquared(name, count * (count + 2) * used.Sum(lag => lag.Value * lag.Value / lag.Pairs), used.Length);
    }

    /// <summary>Jarque and Bera (1980).</summary>
    public static TestStatistic JarqueBera(string name, double[][] groups)
    {
        var errors = Known(groups).ToList();
        var mean = errors.Average();
        double Moment(int order) => errors.Average(error => Math.Pow(error - mean, order));
        var (skewness, excess) = (Moment(3) / Math.Pow(Moment(2), 1.5), (Moment(4) / Math.Pow(Moment(2), 2)) - 3);
        return ChiSquared(name, errors.Count / 6.0 * ((skewness * skewness) + (excess * excess / 4)), 2);
    }

    public static IEnumerable<double> Known(double[][] groups) => groups.SelectMany(errors => errors).Where(double.IsFinite);

    private static TestStatistic ChiSquared(string name, double statistic, int df) =>
        double.IsFinite(statistic) ? MomentProblems.ChiSquared(name, statistic, df) : new(name, statistic, df, null);
}
