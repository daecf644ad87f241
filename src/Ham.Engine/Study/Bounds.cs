using System.Text.Json.Nodes;

namespace Ham.Engine;

/// <summary>How a bound is written, since JSON has no infinite number.</summary>
internal static class Bounds
{
    public static string Text(double bound) => double.IsFinite(bound) ? $"{bound}" : bound > 0 ? "inf" : "-inf";

    public static JsonNode ToJson(double bound) => double.IsFinite(bound) ? bound : Text(bound);

    /// <summary>An infinity as Ham, YAML, R, Python or JavaScript spells it; null for any other text.</summary>
    public static double? Infinite(string text) => text.Trim().ToLowerInvariant() switch
    {
        "inf" or "+inf" or ".inf" or "+.inf" or "infinity" or "+infinity" => double.PositiveInfinity,
        "-inf" or "-.inf" or "-infinity" => double.NegativeInfinity,
        _ => null,
    };
}
