namespace Ham.Diagnostics.FitQuality;

/// <summary>Whether a model forecasts better than the random walk, in a sentence.</summary>
internal static class ForecastVerdict
{
    private const double Level = 0.05, LeastPrinted = 0.001;

    /// <param name="ratio">The model's RMSE over the random walk's.</param>
    /// <param name="pValue">Diebold and Mariano's, on both sides.</param>
    /// <param name="looksAhead">Whether the model was given the current fundamental.</param>
    public static string? Of(double ratio, double pValue, int forecasts, int horizon, bool looksAhead)
    {
        if (!double.IsFinite(ratio))
        {
            return null;
        }

        var span = horizon == 1 ? "one period" : $"{horizon} periods";
        var given = looksAhead ? ", given news that no forecaster has" : "";
        var measured = $"In {forecasts} forecasts over {span} out of sample{given}, the model's RMSE is {ratio:F3} times the random walk's.";
        return double.IsNaN(pValue) ? measured : $"{measured} {Test(ratio, pValue)}";
    }

    private static string Test(double ratio, double pValue)
    {
        var verdict = pValue > Level ? "cannot tell them apart" : ratio < 1 ? "finds the model better" : "finds the model worse";
        var p = pValue < LeastPrinted ? $"p < {LeastPrinted}" : $"p = {pValue:F3}";
        return $"The Diebold-Mariano test {verdict} at 5% ({p}).";
    }
}
