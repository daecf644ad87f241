using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>What users made with the contracts of 1.1 goes on working. The files are in tests/released/1.1.</summary>
public sealed class SecondReleaseTests : IDisposable
{
    /// <summary>Words to which later releases gave a meaning.</summary>
    private static readonly string[] NewWords =
        ["observed", "correlation", "statistic", "derived", "index", "sum", "softmax", "group", "inf", "by", "for"];

    private readonly Scratch scratch = new();

    public static TheoryData<string> Roles => [.. Directory.GetFiles(Released("models")).Select(file => Path.GetFileNameWithoutExtension(file))];

    private static string Market => Released("../study/market.csv");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("results.json")]
    [InlineData("plugin-results.json")]
    [Slow]
    public void Saved_results_are_read_whole_and_reported(string name)
    {
        var path = Unpack(name);

        var reread = JsonNode.Parse(ResultsFile.ToBytes(ResultsFile.Read(path)))!;
        Command.Ham("report", path, "--out", scratch["out"]).Expect(0);

        Assert.Empty(ReleasedFileTests.Values(JsonNode.Parse(File.ReadAllText(path))!).Except(ReleasedFileTests.Values(reread)));
        Assert.All(ResultsFile.Read(path).Fits, fit => Assert.Contains(fit.Model, File.ReadAllText(scratch["out/report.html"])));
    }

    [Fact]
    [Slow]
    public void A_saved_study_still_writes_every_field()
    {
        var saved = JsonNode.Parse(File.ReadAllText(Unpack("results.json")))!;

        Command.Ham("run", Released("study.yaml"), "--out", scratch["out"]).Expect(0);

        var fresh = JsonNode.Parse(File.ReadAllText(scratch["out/results.json"]))!;
        Assert.Empty(ReleasedFileTests.Fields(saved).Except(ReleasedFileTests.Fields(fresh)));
    }

    [Fact]
    public void A_compiled_plugin_gives_its_old_results()
    {
        var plugin = scratch.Write("Released11.dll", File.ReadAllBytes(Released("plugin/Released11.dll")));
        var catalog = Studies.Catalog.With([plugin], NullLoggerFactory.Instance);
        var saved = ResultsFile.Read(Unpack("plugin-results.json")).Fits;

        var fresh = Studies.Run(File.ReadAllText(Released("plugin.yaml")), Market, catalog).Fits;

        Assert.Empty(catalog.Problems);
        Assert.Equal(saved.Select(fit => (fit.Model, fit.Estimator, fit.Status)), fresh.Select(fit => (fit.Model, fit.Estimator, fit.Status)));
        foreach (var (before, after) in saved.Zip(fresh))
        {
            // Ham's own samplers and filters may draw other random numbers than they did. The plugin's estimator may not.
            var isRandom = before.Estimator is "bayes" || before is { Estimator: "ml", Model: "hidden-drift" };
            foreach (var (was, now) in before.Parameters.Zip(after.Parameters))
            {
                Assert.Equal(was.Estimate, now.Estimate, tolerance: isRandom ? 0.5 * was.StdError : 1e-6);
            }

            Assert.Equal(before.Likelihood?.Value ?? 0, after.Likelihood?.Value ?? 0, tolerance: isRandom ? 2 : 1e-6);
            Assert.All(before.Tuning, entry => Assert.Equal(entry.Value, after.Tuning[entry.Key], tolerance: 1e-6));
        }
    }

    /// <summary>Each file uses WORD in one role. Its first line has the log likelihood that the release gave, with any of the words.</summary>
    [Theory]
    [MemberData(nameof(Roles))]
    [Slow]
    public void A_model_file_keeps_its_meaning_when_a_name_of_its_own_becomes_a_word_of_the_language(string role)
    {
        var text = File.ReadAllText(Released($"models/{role}.ham"));
        var expected = double.Parse(text[2..text.IndexOf('\n')], CultureInfo.InvariantCulture);
        var lines = File.ReadAllLines(Market);
        foreach (var word in NewWords)
        {
            var rows = lines.Select((line, i) => $"{line},{(i == 0 ? word : line.Split(',')[2])}");
            var data = scratch.Write($"{word}.csv", string.Join('\n', rows));
            var source = JsonSerializer.Serialize(text.Replace("WORD", word));
            var point = role == "parameter" ? $"s: 0.04, {word}: 0.25" : "s: 0.04";

            var fit = Studies.Fit($"{{name: old, source: {source}, at: {{{point}}}}}", "{name: ml, particles: 128}", "{detrend: none, brief: true}", data);

            Assert.True(Math.Abs(expected - (fit.Likelihood?.Value ?? 0)) < 1e-6, $"{word}: {fit.Likelihood?.Value} {fit.Reason}");
        }
    }

    [Fact]
    [Slow]
    public void The_contracts_are_binary_compatible_with_the_released_ones()
    {
        var built = $"-p:Built={AppContext.BaseDirectory.TrimEnd(Path.DirectorySeparatorChar)}";

        Command.Run("dotnet", ["msbuild", Released("Compatibility.proj"), "-nologo", "-nodeReuse:false", built]).Expect(0);
    }

    private static string Released(string name) => Path.GetFullPath(Path.Combine(Files.Root, "tests", "released", "1.1", name));

    private string Unpack(string name) => scratch.Write(name, ReleasedFileTests.Unpack(Released($"{name}.gz")));
}
