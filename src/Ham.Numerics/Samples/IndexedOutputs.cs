using System.Text.RegularExpressions;

namespace Ham.Numerics;

/// <summary>An indexed output comes as the series n[1], n[2] and so on, or as the quantiles n[5%] to n[95%].</summary>
public static partial class IndexedOutputs
{
    /// <summary>The output that a series belongs to: n for those, and otherwise the series itself.</summary>
    public static string OutputOf(string series) => Index().Replace(series, "");

    [GeneratedRegex(@"\[-?[0-9]+%?\]\z")]
    private static partial Regex Index();
}
