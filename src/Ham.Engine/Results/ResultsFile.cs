using System.Text.Json;

namespace Ham.Engine;

internal static class ResultsFile
{
    public const string Name = "results.json";

    public static byte[] ToBytes(StudyResults results) => JsonSerializer.SerializeToUtf8Bytes(results, ResultJson.Format.StudyResults);

    public static StudyResults Read(string path) =>
        File.Exists(path) ? Parse(File.ReadAllText(path), path) : throw new HamException($"There is no results file '{path}'.");

    public static StudyResults Parse(string json, string source)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            if (document.RootElement.ValueKind != JsonValueKind.Object || !document.RootElement.TryGetProperty("formatVersion", out var stated)
                || stated.ValueKind != JsonValueKind.Number || !document.RootElement.TryGetProperty("fits", out _))
            {
                throw new HamException($"{source} is not the {Name} of a study: it lacks formatVersion or fits.");
            }

            if (stated.GetDouble() > StudyResults.CurrentVersion)
            {
                throw new HamException($"{source} has format version {stated}, and this Ham reads up to {StudyResults.CurrentVersion}; update Ham.");
            }

            var results = document.Deserialize(ResultJson.Format.StudyResults)!;
            foreach (var result in results.Diagnostics)
            {
                PluginOutput.Check(new Findings { Tables = result.Tables, Figures = result.Figures, Warnings = result.Warnings });
            }

            if (results.Rankings.Contains(null))
            {
                throw new HamException($"{source} is damaged: a ranking is null.");
            }

            foreach (var fit in results.Fits)
            {
                PluginOutput.Check(fit.Figures);
            }

            return WithTrends(results);
        }
        catch (JsonException exception)
        {
            throw new HamException($"{source} is damaged: {exception.Message}", exception);
        }
    }

    /// <summary>An older file says that a trend was removed only beside the sample's series.</summary>
    private static StudyResults WithTrends(StudyResults results)
    {
        var detrended = results.Samples.Where(sample => sample.Detrended).Select(sample => sample.Name).ToHashSet();
        FitResult Marked(FitResult fit) =>
            fit.Sample.Detrended is null && detrended.Contains(fit.Sample.Name) ? fit with { Sample = fit.Sample with { Detrended = true } } : fit;
        return results with { Fits = [.. results.Fits.Select(Marked)] };
    }
}
