using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Engine;

/// <summary>A study's results.json, or the JSON of one fit, which is then seen as a study of that fit alone.</summary>
internal sealed class SavedFile
{
    /// <summary>Under a fit's details, the series that only its estimator could give.</summary>
    public const string FilteredKey = "filterOutput";

    private readonly JsonObject? loneFit;

    private SavedFile(string path, StudyResults results, JsonObject? loneFit = null) => (Path, Results, this.loneFit) = (path, results, loneFit);

    public string Path { get; }

    public StudyResults Results { get; }

    public bool IsLoneFit => loneFit is not null;

    /// <summary>Null for a study's results, and for a fit of a release that recorded none.</summary>
    public FitOrigin? Origin => IsLoneFit ? Results.Fits[0].Origin : null;

    public static SavedFile Read(string path)
    {
        var text = File.Exists(path) ? File.ReadAllText(path) : throw new HamException($"There is no results file '{path}'.");
        try
        {
            return (text.AsSpan().TrimStart() is ['{', ..] ? JsonNode.Parse(text) : null) switch
            {
                JsonObject root when root.ContainsKey("fits") => new(path, ResultsFile.Parse(text, path)),
                JsonObject root when root.ContainsKey("estimatorLabel") => new(path, AsStudy(root, path), root),
                _ => throw new HamException($"{path} is neither the {ResultsFile.Name} of a study nor the JSON of a fit."),
            };
        }
        catch (Exception exception) when (exception is JsonException or ArgumentException or InvalidOperationException)
        {
            throw new HamException($"{path} is damaged: {exception.Message}", exception);
        }
    }

    /// <summary>The file's new text. A lone fit's keeps every other field as it stands.</summary>
    public string TextWith(StudyResults diagnosed)
    {
        if (loneFit is null)
        {
            return JsonSerializer.Serialize(diagnosed, ResultJson.Format.StudyResults);
        }

        var origin = Origin! with { Study = diagnosed.Provenance.Study, Plugins = diagnosed.Provenance.Plugins };
        var fit = Results.Fits[0].InBrief().With(origin, diagnosed.Diagnostics, diagnosed.Rankings);
        var (added, whole) = (JsonSerializer.SerializeToNode(fit, ResultJson.Format.FitResult)!, loneFit.DeepClone());
        foreach (var key in ((string[])["origin", "diagnostics", "rankings"]).Where(key => added[key] is not null))
        {
            whole[key] = added[key]!.DeepClone();
        }

        return whole.ToJsonString(ResultJson.Format.Options);
    }

    private static StudyResults AsStudy(JsonObject root, string path)
    {
        var fit = root.Deserialize(ResultJson.Format.FitResult)!;
        if (fit.FormatVersion > StudyResults.CurrentVersion)
        {
            throw new HamException($"{path} has format version {fit.FormatVersion}, and this Ham reads up to {StudyResults.CurrentVersion}; update Ham.");
        }

        var filtered = root["details"]?[FilteredKey]?.Deserialize(ResultJson.Format.FilteredSeries);
        return new StudyResults
        {
            Complete = true,
            Provenance = new(fit.Origin?.Study ?? [], Data: null, Seed: 0, HostVersion: "", fit.Origin?.Plugins ?? []),
            Fits = [fit with { Series = filtered?.Series ?? fit.Series, Paths = filtered?.Paths ?? fit.Paths }],
            Comparison = [],
            Rankings = fit.Rankings ?? [],
            Diagnostics = fit.Diagnostics ?? [],
            MonteCarlo = [],
            Samples = [],
        };
    }
}

/// <summary>What a filter gave for each of a fit's own rows, and the model alone cannot give again.</summary>
internal sealed record FilteredSeries(FittedSeries? Series, IReadOnlyDictionary<string, HiddenPath>? Paths);
