using System.Text.Json.Nodes;

namespace Ham.Engine;

/// <summary>Writes the <c>data</c> of a <see cref="ResolvedStudy"/>.</summary>
internal static class ResolvedData
{
    public static JsonObject ToJson(DataSpec data) =>
        ResolvedStudy.Map([("file", data.File), .. Settings(data.Settings), (SeriesBinder.Key, Mapped(data.Series))]);

    /// <summary>The series that the user mapped. The others follow from the models, as they did the first time.</summary>
    private static JsonObject? Mapped(IEnumerable<SeriesSpec> all)
    {
        var mapped = all.Where(series => series.Column is not null || series.File is not null).ToList();
        return mapped.Count == 0 ? null : ResolvedStudy.Map([.. mapped.Select(series => (series.Name, Source(series)))]);
    }

    private static JsonNode? Source(SeriesSpec series) => series.File is null
        ? series.Column
        : ResolvedStudy.Map([("file", series.File), ("column", series.Column), .. Settings(series.Settings)]);

    private static IEnumerable<(string, JsonNode?)> Settings(IReadOnlyDictionary<string, string> settings) =>
        settings.Select(setting => (setting.Key, (JsonNode?)setting.Value));
}
