namespace Ham.Reporting;

/// <summary>Says which rows were fitted. Models of one sample can differ in them, by their lags and their burn-in.</summary>
internal static class FittedRows
{
    /// <summary>The fit whose rows stand for its sample's.</summary>
    public static FitResult Longest(IEnumerable<FitResult> fits) => fits.MaxBy(fit => (fit.Status == FitStatus.Ok, fit.Sample.Observations))!;

    public static string Describe(FitResult fit) =>
        $"{fit.Sample.Name}: {fit.Sample.From} to {fit.Sample.To}, {fit.Sample.Observations} observations, "
        + $"conventions {ConventionKeys.Describe(fit.Conventions)}";

    /// <summary>How a fit's rows differ from the longest one's; null if they do not.</summary>
    public static string? Exception(FitResult fit, FitResult longest) =>
        fit.Status != FitStatus.Ok || fit.Sample == longest.Sample ? null : $"from {fit.Sample.From}, {fit.Sample.Observations} observations";
}
