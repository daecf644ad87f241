namespace Ham.Engine;

/// <summary>What a model's own returns and fractions show to be wrong with a fit.</summary>
internal static class SeriesWarnings
{
    public const string FractionOutOfRange = "fraction-out-of-range";

    public static List<Warning> Of(Sample sample, FittedSeries series, Estimate estimate)
    {
        var warnings = new List<Warning>();
        double largestError = 0, largestReturn = 0, stray = 0;
        for (var t = series.BurnIn; t < sample.Length; t++)
        {
            (largestError, largestReturn) = (Math.Max(largestError, Math.Abs(sample.Return[t] - series.Return[t])), Math.Max(largestReturn, Math.Abs(sample.Return[t])));
            stray = series.Fraction?[t] is { } share and (< -1e-9 or > 1 + 1e-9) ? share : stray;
        }

        if (estimate.Moments is not null && largestError < 1e-8 * largestReturn)
        {
            warnings.Add(new(
                WarningCodes.SingularVariance,
                "The model gives every return exactly, so its moments are only rounding errors, and the test and the standard errors mean nothing. Simulate with noise, or use least squares."));
        }

        if (stray != 0)
        {
            warnings.Add(new(FractionOutOfRange, $"The model's fraction reaches {stray:G4}, and a share must lie between 0 and 1. Check the model's equation."));
        }

        return warnings;
    }

    /// <summary>The first row in which the model's return is no number, which is the real cause of whatever an estimator made of it.</summary>
    public static string? Undefined(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta)
    {
        var series = FittedSeries.Of(model, sample, theta);
        var row = Enumerable.Range(series.BurnIn, Math.Max(0, sample.Length - series.BurnIn)).FirstOrDefault(t => !double.IsFinite(series.Return[t]), -1);
        return row < 0 ? null
            : $"The model's return is {series.Return[row]} on {sample.Dates[row]:O}, at {model.Show(theta)}. Guard its equation, or narrow the bounds.";
    }
}
