using System.IO.Compression;
using System.Reflection;

namespace Ham.Tests;

/// <summary>Builds plugins outside the checkout, as their authors would.</summary>
public sealed class AuthorKitTests : IDisposable
{
    private static readonly string Configuration = typeof(AuthorKitTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Slow]
    public void Each_scaffold_builds_with_no_feed_passes_the_check_and_runs()
    {
        scratch.Write("nuget.config", "<configuration><packageSources><clear /></packageSources></configuration>");
        foreach (var kind in (string[])["model", "system", "estimator", "diagnostic"])
        {
            Command.Ham("plugins", "new", kind, $"my-{kind}", "--out", scratch[$"mine/{kind}"]).Expect(0);
            Dotnet("build", scratch[$"mine/{kind}"], "-c", "Release", "-warnaserror");
            Command.Ham("plugins", "check", scratch[$"mine/{kind}"]).Expect(0);
        }

        var study = scratch.Write("study.yaml", $"{{data: '{Files.SimulatedMarket}', models: [my-model], estimators: [my-estimator], diagnostics: [my-diagnostic]}}");
        var outcome = Command.Ham("run", study, "--plugins", scratch["mine"], "--out", scratch["out"]).Expect(0);

        Assert.DoesNotContain("warning", outcome.Error);
        Assert.Contains("Autocorrelations of the errors", File.ReadAllText(scratch["out/report.html"]));
        Assert.Contains("not empty", Command.Ham("plugins", "new", "model", "other", "--out", scratch["mine/model"]).Expect(2).Error);
    }

    [Fact]
    [Slow]
    public void The_tutorials_model_builds_against_the_packages_and_runs_in_a_comparison()
    {
        var example = Path.Combine(Files.Root, "examples", "brock-hommes");
        foreach (var package in (string[])["Ham.Abstractions", "Ham.Numerics"])
        {
            Dotnet("pack", Path.Combine(Files.Root, "src", package), "-c", Configuration, "--no-build", "-o", scratch["packages"]);
            using var archive = ZipFile.OpenRead(Directory.GetFiles(scratch["packages"], $"{package}.*").Single());
            Assert.NotNull(archive.GetEntry($"lib/net10.0/{package}.xml"));
        }

        Array.ForEach(Directory.GetFiles(example), file => scratch.Write($"plugin/{Path.GetFileName(file)}", File.ReadAllBytes(file)));
        Dotnet("build", scratch["plugin"], "-c", "Release", "-warnaserror", "-p:NuGetAudit=false", "-p:AnalysisLevel=10.0-recommended", $"-p:HamPackages={scratch["packages"]}");
        Command.Ham("plugins", "check", scratch["plugin"]).Expect(0);
        Command.Ham("run", Path.Combine(example, "compare.yaml"), "--plugins", scratch["plugin"], "--out", scratch["out"]).Expect(0);

        var source = File.ReadAllText(Path.Combine(example, "BrockHommesModel.cs"));
        Assert.Equal(6, ResultsFile.Read(scratch["out/results.json"]).Comparison.Count);
        Assert.InRange(source.Count(letter => letter == '\n'), 1, 39);
        Assert.Contains(source, File.ReadAllText(Path.Combine(Files.Root, "docs", "tutorial-csharp.md")));
    }

    private static void Dotnet(params string[] args) => Command.Run("dotnet", [.. args, "--disable-build-servers"]).Expect(0);
}
