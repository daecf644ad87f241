namespace Ham.Engine;

/// <summary>What a model's own returns and fractions show to be wrong with a fit.</summary>
internal static class SeriesWarnings
{
    public const string FractionOutOfRange = "fraction-out-of-range", UndefinedReturn = "undefined-return";

    public static List<Warning> Of(Sample sample, FittedSeries series, Estimate estimate)
    {
        var warnings = new List<Warning>();
        double largestError = 0, largestReturn = 0, stray = 0;
        foreach (var t in sample.RowsAfter(series.BurnIn))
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

        var undefined = sample.RowsAfter(series.BurnIn).Where(t => sample.HasPrice && !double.IsFinite(series.Return[t])).ToList();
        if (undefined.Count > 0)
        {
            warnings.Add(new(
                UndefinedReturn,
                $"The fitted return does not exist in {undefined.Count} of the rows, first on {sample.DayAt(undefined[0])}, "
                + "as when the model's mean implies a price below zero. Measures of fit leave those rows out, for every model of the sample."));
        }

        return warnings;
    }
}
