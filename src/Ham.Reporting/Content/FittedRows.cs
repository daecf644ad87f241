namespace Ham.Reporting;

/// <summary>Says which rows were fitted. Models of one sample can differ in them, by their lags and their burn-in.</summary>
internal static class FittedRows
{
    public const string Detrended = "A linear trend was removed from the log price, and from any fundamental";

    /// <summary>The fit whose rows stand for its sample's.</summary>
    public static FitResult Longest(IEnumerable<FitResult> fits) => fits.MaxBy(fit => (fit.Status == FitStatus.Ok, fit.Sample.Observations))!;

    public static string Describe(FitResult fit)
    {
        var name = Captions.IsNamed(fit.Sample.Name) ? $"{fit.Sample.Name}: " : "";
        var conventions = Conventions(fit) is { } chosen ? $", conventions {chosen}" : "";
        return $"{name}{fit.Sample.From} to {fit.Sample.To}, {Size(fit.Sample)}{conventions}{Trend(fit)}";
    }

    /// <summary>They are about markets, so a system names them only if they were changed.</summary>
    public static string? Conventions(FitResult fit)
    {
        var isDefault = ConventionKeys.Describe(fit.Conventions) == ConventionKeys.Describe(ConventionKeys.ToNames(new SampleSettings(Abstractions.Conventions.Stated)));
        return fit.ObservedSeries is not null && isDefault ? null : ConventionKeys.Describe(fit.Conventions);
    }

    public static string Size(SampleInfo sample) =>
        $"{sample.Observations} observations{(sample.Groups is { } groups ? $" in {Wording.Count(groups, "group")}" : "")}";

    /// <summary>The end of a line that names a fit's sample.</summary>
    public static string Trend(FitResult fit) => fit.Sample.Detrended == true ? ", linear trend removed" : "";

    /// <summary>For a table of fits, which of their samples lost a trend.</summary>
    public static string[] TrendNotes(IReadOnlyList<FitResult> fits)
    {
        var detrended = fits.Where(fit => fit.Sample.Detrended == true).ToList();
        var samples = detrended.Select(fit => Captions.Sample(fit.Sample.WindowOf ?? fit.Sample.Name)).Distinct();
        var where = detrended.Count == fits.Count ? "" : $", in {Wording.List(samples)}";
        return detrended.Count == 0 ? [] : [$"{Detrended}{where}."];
    }

    /// <summary>How a fit's rows differ from the longest one's; null if they do not.</summary>
    public static string? Exception(FitResult fit, FitResult longest) =>
        fit.Status != FitStatus.Ok || fit.Sample == longest.Sample ? null : $"from {fit.Sample.From}, {fit.Sample.Observations} observations";
}
