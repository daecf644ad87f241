using System.Security.Cryptography;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>The code that runs is the code that was hashed at the start, whatever then happens to its files.</summary>
public sealed class PluginReplacementTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("\"\"")]
    [InlineData("GetType().Assembly.Location[..0]")]
    [Slow]
    public void Overwriting_a_plugin_and_its_library_changes_neither_the_code_nor_the_hash(string prefix)
    {
        string[] Build(string version)
        {
            var library = PluginSource.Compile(scratch[$"{version}/Library.dll"], Library(version));
            var model = PluginSource.Model("mine", $"{prefix} + \"{version} model, \" + Library.Text()");
            return [library, PluginSource.Compile(scratch[$"{version}/Mine.dll"], model, library)];
        }

        var (files, replacements) = (Build("old"), Build("new"));
        var hash = Convert.ToHexStringLower(SHA256.HashData([.. files.SelectMany(File.ReadAllBytes)]));
        var catalog = Load(scratch["old"]);

        foreach (var (file, replacement) in files.Zip(replacements))
        {
            File.WriteAllBytes(file, File.ReadAllBytes(replacement));
        }

        Assert.Equal("old model, old", Description(catalog));
        Assert.Equal(hash, catalog.Entries[0].Plugin.Sha256);
        Assert.NotEqual(catalog.Build, Load(scratch["old"]).Build);
    }

    [Theory]
    [InlineData("\"\"")]
    [InlineData("GetType().Assembly.Location[..0]")]
    public void A_library_that_arrives_after_the_start_is_not_run(string prefix)
    {
        var library = PluginSource.Compile(scratch["Library.dll"], Library("late"));
        PluginSource.Compile(scratch["plugin/Mine.dll"], PluginSource.Model("mine", $"{prefix} + Library.Text()"), library);
        var catalog = Load(scratch["plugin"]);

        File.Copy(library, scratch["plugin/Library.dll"]);

        Assert.Throws<FileNotFoundException>(() => Description(catalog));
    }

    [Fact]
    public void A_native_library_is_kept_as_it_was_at_the_start()
    {
        var compiler = Files.Program("cc");
        byte[] Native(int answer)
        {
            var source = scratch.Write("answer.c", $"int answer(void) {{ return {answer}; }}");
            Command.Run(compiler, ["-shared", "-fPIC", "-o", scratch["built.so"], source]).Expect(0);
            return File.ReadAllBytes(scratch["built.so"]);
        }

        const string Import = "[System.Runtime.InteropServices.DllImport(\"answer\")] static extern int answer();";
        PluginSource.Compile(scratch["plugin/Mine.dll"], PluginSource.Model("mine", "answer().ToString()", Import));
        scratch.Write("plugin/libanswer.so", Native(1));
        var catalog = Load(scratch["plugin"]);

        scratch.Write("plugin/libanswer.so", Native(2));

        Assert.Empty(catalog.Problems);
        Assert.Equal("1", Description(catalog));
    }

    [Fact]
    public void A_plugin_still_finds_the_files_beside_it()
    {
        const string Read = "System.IO.File.ReadAllText(System.IO.Path.GetDirectoryName(GetType().Assembly.Location) + \"/data/note.txt\")";
        PluginSource.Compile(scratch["plugin/Mine.dll"], PluginSource.Model("mine", Read));
        scratch.Write("plugin/data/note.txt", "found");

        Assert.Equal("found", Description(Load(scratch["plugin"])));
    }

    [Fact]
    [Slow]
    public void A_server_goes_on_when_its_plugin_is_ruined()
    {
        var library = PluginSource.Compile(scratch["plugin/Library.dll"], Library("old"));
        var plugin = PluginSource.Compile(scratch["plugin/Mine.dll"], PluginSource.Model("mine", "\"library \" + Library.Text()"), library);
        using var server = new Server(scratch["store"], "--plugins", scratch["plugin"]);

        File.Delete(library);
        File.WriteAllText(plugin, "half a file");

        Assert.Contains("library old", server.Send(HttpMethod.Get, "plugins").Body);
    }

    [Fact]
    [Slow]
    public void The_build_depends_on_the_code_of_a_built_in_plugin_and_not_on_how_its_file_was_packed()
    {
        var home = Path.GetDirectoryName(Command.HamPath)!;
        foreach (var file in Directory.GetFiles(home, "*.dll").Concat(Directory.GetFiles(home, "ham.*.json")))
        {
            File.Copy(file, scratch[Path.GetFileName(file)]);
        }

        foreach (var file in Directory.GetFiles(PluginCatalog.BuiltInFolder, "*", SearchOption.AllDirectories))
        {
            scratch.Write(Path.GetRelativePath(home, file), File.ReadAllBytes(file));
        }

        var study = scratch.Write("study.yaml", $"{{data: '{Files.SimulatedMarket}', models: [chartist], estimators: [{{name: nls, starts: 1}}]}}");
        var plugin = scratch["plugins/Ham.Estimators.LeastSquares/Ham.Estimators.LeastSquares.dll"];
        string HashWith(byte[] content)
        {
            File.WriteAllBytes(plugin, content);
            Command.Run("dotnet", [scratch["ham.dll"], "run", study, "--out", scratch["out"]]).Expect(0);
            return ResultsFile.Read(scratch["out/results.json"]).Provenance.Plugins.Single(used => used.Name.EndsWith("LeastSquares", StringComparison.Ordinal)).Sha256;
        }

        var original = File.ReadAllBytes(plugin);
        var edited = original.ToArray();
        edited[edited.AsSpan().IndexOf(System.Text.Encoding.Unicode.GetBytes("Non-linear"))] = (byte)'n';
        var expected = Studies.Catalog.Entries.Single(entry => entry.Component.Name == "nls").Plugin.Sha256;

        Assert.Equal(expected, HashWith([.. original, .. new byte[512]]));
        Assert.NotEqual(expected, HashWith(edited));
    }

    private static string Library(string text) => $"public static class Library {{ public static string Text() => \"{text}\"; }}";

    private static PluginCatalog Load(string path) => PluginCatalog.Load([path], NullLoggerFactory.Instance);

    private static string Description(PluginCatalog catalog) => catalog.All<IModel>().Single().Description;
}
