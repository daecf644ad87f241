using System.Text.Json.Serialization;
using Ham.Numerics;

namespace Ham.Engine;

/// <summary>How closely a fit tracks the return, or one series of a system, on the rows in which all fits of it have a value.</summary>
internal sealed record FitMeasures(string Sample, string Model, string Estimator, int Rows, double Rmse, double RSquared, double Correlation, double Kolmogorov)
{
    /// <summary>The left side of a system's equation; null for the return.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Series { get; init; }

    /// <summary>One for each market, and one for each equation of each system.</summary>
    public static IEnumerable<FitMeasures> Of(Sample sample, IEnumerable<FitResult> fits)
    {
        var fitted = fits.Where(fit => fit.Series is not null).ToList();
        var markets = fitted.Where(fit => sample.HasPrice && fit.ObservedSeries is null).Select(fit => new Track(fit, null, sample.Return, fit.Series!.Return));
        var systems = fitted.SelectMany(fit => fit.Series!.Equations, (fit, equation) => new Track(fit, equation.Name, equation.Actual, equation.Expected));
        return markets.Concat(systems).GroupBy(track => track.Name).SelectMany(rivals => OnSharedRows(sample, [.. rivals]));
    }

    public bool IsOf(FitResult fit) => (Sample, Model, Estimator) == (fit.Sample.Name, fit.Label, fit.EstimatorLabel);

    private static IEnumerable<FitMeasures> OnSharedRows(Sample sample, List<Track> rivals)
    {
        var fitted = FittedSeries.SharedRows(sample, rivals.ConvertAll(track => track.Fit.Series! with { Return = track.Fitted }));
        var rows = Array.FindAll(fitted, t => rivals.TrueForAll(track => double.IsFinite(track.Real[t])));
        return rows.Length == 0 ? [] : rivals.Select(track => Measure(track, rows));
    }

    private static FitMeasures Measure(Track track, int[] rows)
    {
        var (fit, real, model) = (track.Fit, Array.ConvertAll(rows, t => track.Real[t]), Array.ConvertAll(rows, t => track.Fitted[t]));
        var total = Math.Pow(Numerics.Series.StandardDeviation(real), 2) * (real.Length - 1);
        var squares = real.Zip(model, (r, m) => (r - m) * (r - m)).Sum();
        return new(
            fit.Sample.Name, fit.Label, fit.EstimatorLabel, real.Length, Math.Sqrt(squares / real.Length), 1 - (squares / total),
            Descriptive.Correlation(real, model), Descriptive.KolmogorovDistance(real, model))
        { Series = track.Name };
    }

    private sealed record Track(FitResult Fit, string? Name, IReadOnlyList<double> Real, IReadOnlyList<double> Fitted);
}
