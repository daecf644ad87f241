using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>What users made with release 1.0.0 goes on working. The files are in tests/released.</summary>
public sealed class ReleasedFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static JsonNode SavedResults => JsonNode.Parse(File.ReadAllText(Released("study/results.json")))!;

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Slow]
    public void Saved_results_are_read_whole_and_reported()
    {
        var reread = JsonNode.Parse(ResultsFile.ToBytes(ResultsFile.Read(Released("study/results.json"))))!;

        Command.Ham("report", Released("study/results.json"), "--out", scratch["out"]).Expect(0);

        Assert.Empty(Values(SavedResults).Except(Values(reread)));
        Assert.Contains("A study saved by release 1.0.0", File.ReadAllText(scratch["out/report.html"]));
    }

    [Fact]
    [Slow]
    public void A_saved_study_still_writes_every_field_and_the_same_estimates()
    {
        Command.Ham("run", Released("study/study.yaml"), "--out", scratch["out"]).Expect(0);

        Assert.Empty(Fields(SavedResults).Except(Fields(JsonNode.Parse(File.ReadAllText(scratch["out/results.json"]))!)));

        var (saved, fresh) = (ResultsFile.Read(Released("study/results.json")).Fits, ResultsFile.Read(scratch["out/results.json"]).Fits);
        Assert.Equal(saved.Select(fit => (fit.Model, fit.Estimator, fit.Status)), fresh.Select(fit => (fit.Model, fit.Estimator, fit.Status)));
        foreach (var (before, after) in saved.SelectMany(fit => fit.Parameters).Zip(fresh.SelectMany(fit => fit.Parameters)))
        {
            Assert.Equal(before.Estimate, after.Estimate, tolerance: 1e-5);
        }
    }

    [Fact]
    public void The_study_recorded_in_saved_results_is_still_valid()
    {
        var study = Studies.Bind(SavedResults["provenance"]!["study"]!.ToJsonString(), Released("study/market.csv"));

        Assert.Equal(3, study.Samples.Count);
    }

    [Fact]
    [Slow]
    public void A_compiled_plugin_loads_and_runs_its_model_estimator_and_diagnostic()
    {
        var plugin = scratch.Write("Released.dll", File.ReadAllBytes(Released("plugin/Released.dll")));
        var catalog = Studies.Catalog.With([plugin], NullLoggerFactory.Instance);

        var results = Studies.Run(File.ReadAllText(Released("study/plugin.yaml")), Released("study/market.csv"), catalog);

        Assert.Empty(catalog.Problems);
        Assert.Equal([FitStatus.Ok, FitStatus.Ok], results.Fits.Select(fit => fit.Status));
        Assert.All(results.Fits, fit => Assert.Equal(["v", "g", "beta"], fit.Parameters.Select(parameter => parameter.Name)));
        Assert.Equal([1, 1], results.Diagnostics.Select(diagnostic => diagnostic.Tables.Count));
        Command.Ham("plugins", "check", plugin).Expect(0);
    }

    internal static IEnumerable<string> Values(JsonNode results) => Leaves(results, "", numbered: true)
        .Where(leaf => !leaf.Path.EndsWith("formatVersion", StringComparison.Ordinal))
        .Select(leaf => $"{leaf.Path} = {leaf.Value?.ToJsonString()}");

    internal static IEnumerable<string> Fields(JsonNode results) => Leaves(results, "", numbered: false)
        .Where(leaf => leaf.Value is not null)
        .Select(leaf => $"{leaf.Path}: {(leaf.Value!.GetValueKind() is JsonValueKind.True or JsonValueKind.False ? "flag" : leaf.Value.GetValueKind())}");

    internal static byte[] Unpack(string path)
    {
        using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var content = new MemoryStream();
        packed.CopyTo(content);
        return content.ToArray();
    }

    private static string Released(string name) => Path.Combine(Files.Root, "tests", "released", name);

    private static IEnumerable<(string Path, JsonNode? Value)> Leaves(JsonNode? node, string path, bool numbered) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Leaves(field.Value, $"{path}/{field.Key}", numbered)),
        JsonArray items => items.SelectMany((item, i) => Leaves(item, numbered ? $"{path}/{i}" : $"{path}/*", numbered)),
        _ => [(path, node)],
    };
}
