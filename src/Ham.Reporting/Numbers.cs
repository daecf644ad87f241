namespace Ham.Reporting;

/// <summary>Numbers as a reader wants them. Files for programs keep every digit instead.</summary>
internal static class Numbers
{
    public const string Missing = "n/a";

    /// <summary>Four decimals below 1 and three from there, as in the paper, with exponents only at the extremes.</summary>
    public static string Show(double value) => Math.Abs(value) switch
    {
        _ when !double.IsFinite(value) => Missing,
        0 => "0",
        < 0.001 or >= 1e7 => $"{value:0.00e+0}",
        < 1 => $"{value:F4}",
        < 1000 => $"{value:F3}",
        _ => $"{value:F1}",
    };

    public static string Statistic(double value) => double.IsFinite(value) ? $"{value:F3}" : Missing;

    public static string PValue(double? value) => value switch
    {
        null or double.NaN => Missing,
        < 0.001 => "<0.001",
        _ => $"{value:F3}",
    };

    public static string Interval(ParameterResult parameter) =>
        parameter.Fixed ? "fixed" : double.IsFinite(parameter.StdError) ? $"[{Show(parameter.Lower)}, {Show(parameter.Upper)}]" : Missing;
}
