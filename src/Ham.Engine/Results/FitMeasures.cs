using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Measures that every fit of a sample shares, taken on the rows in which all of them have a return.</summary>
internal sealed record FitMeasures(string Sample, string Model, string Estimator, int Rows, double Rmse, double RSquared, double Correlation, double Kolmogorov)
{
    public static IEnumerable<FitMeasures> Of(Sample sample, IEnumerable<FitResult> fits)
    {
        var fitted = fits.Where(fit => fit.Series is not null).ToList();
        var rows = FittedSeries.SharedRows(sample, fitted.ConvertAll(fit => fit.Series!));
        if (rows.Length == 0 || !sample.HasPrice)
        {
            yield break;
        }

        var real = Array.ConvertAll(rows, t => sample.Return[t]);
        var total = Math.Pow(Series.StandardDeviation(real), 2) * (real.Length - 1);
        foreach (var fit in fitted)
        {
            var model = Array.ConvertAll(rows, t => fit.Series!.Return[t]);
            var squares = real.Zip(model, (r, m) => (r - m) * (r - m)).Sum();
            yield return new(
                fit.Sample.Name, fit.Label, fit.EstimatorLabel, real.Length, Math.Sqrt(squares / real.Length), 1 - (squares / total),
                Descriptive.Correlation(real, model), Descriptive.KolmogorovDistance(real, model));
        }
    }
}
