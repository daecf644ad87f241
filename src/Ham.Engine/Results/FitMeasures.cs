using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Measures that every fit of a sample shares, taken on the rows that none of them spends on burn-in.</summary>
internal sealed record FitMeasures(string Sample, string Model, string Estimator, int Rows, double Rmse, double RSquared, double Correlation, double Kolmogorov)
{
    public static IEnumerable<FitMeasures> Of(Sample sample, IEnumerable<FitResult> fits)
    {
        var fitted = fits.Where(fit => fit.Series is not null).ToList();
        var first = fitted.Select(fit => fit.Series!.BurnIn).DefaultIfEmpty(0).Max();
        double[] real = [.. sample.Return.Skip(first)];
        var total = Math.Pow(Series.StandardDeviation(real), 2) * (real.Length - 1);
        foreach (var fit in fitted)
        {
            double[] model = [.. fit.Series!.Return.Skip(first)];
            var squares = real.Zip(model, (r, m) => (r - m) * (r - m)).Sum();
            yield return new(
                fit.Sample.Name, fit.Label, fit.EstimatorLabel, real.Length, Math.Sqrt(squares / real.Length), 1 - (squares / total),
                Descriptive.Correlation(real, model), Descriptive.KolmogorovDistance(real, model));
        }
    }
}
