using System.Text.Json.Nodes;

namespace Ham.Engine;

/// <summary>Writes the <c>data</c> of a <see cref="ResolvedStudy"/>.</summary>
internal static class ResolvedData
{
    public static JsonObject ToJson(DataSpec data) =>
        ResolvedStudy.Map([("file", data.File), .. data.Settings.Select(setting => (setting.Key, (JsonNode?)setting.Value))]);
}
