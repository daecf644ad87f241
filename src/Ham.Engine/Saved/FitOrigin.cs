using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace Ham.Engine;

/// <summary>What a lone fit records so that it can be diagnosed later. It names no data file, so the same numbers give the same record in any format.</summary>
/// <param name="Study">The resolved study, less its data.</param>
/// <param name="Plugins">The user's own plugins that it needs.</param>
internal sealed record FitOrigin(JsonObject Study, string DataSha256, IReadOnlyList<PluginVersion> Plugins)
{
    /// <summary>A price made from returns differs in its last bits between processors.</summary>
    private const int BitsIgnored = 12;

    public static FitOrigin Of(Study study, MarketData data, PluginCatalog catalog)
    {
        var resolved = ResolvedStudy.ToJson(study);
        resolved.Remove("data");
        var own = study.Components.Select(catalog.PluginOf).Distinct().Where(plugin => !plugin.IsShipped);
        return new(resolved, Hash(data), [.. own.Select(plugin => new PluginVersion(plugin.Name, plugin.Version, plugin.Sha256))]);
    }

    /// <summary>A hash of the groups, dates and numbers that were read.</summary>
    public static string Hash(MarketData data)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        void Write(string name, double[]? column)
        {
            writer.Write(name);
            foreach (var value in column ?? [])
            {
                writer.Write(Rounded(value));
            }
        }

        foreach (var group in data.Groups)
        {
            Write(group.Name, [group.Data.Length]);
        }

        Write(data.Frequency.Name(), Figure.Days(data.Dates));
        Write("price", data.Price);
        Write("dividend", data.Dividend);
        Write("fundamental", data.Fundamental);
        foreach (var name in data.Series.Keys.Order(StringComparer.Ordinal))
        {
            Write(name, data.Series[name]);
        }

        return Convert.ToHexStringLower(SHA256.HashData(content.ToArray()));
    }

    /// <summary>Adding zero turns -0 into 0, and every NaN is the same missing value.</summary>
    private static long Rounded(double value) =>
        double.IsNaN(value) ? long.MaxValue : (BitConverter.DoubleToInt64Bits(value + 0.0) + (1L << (BitsIgnored - 1))) >> BitsIgnored;
}
