using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

public sealed class PluginLoadingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Slow]
    public void Each_bad_plugin_is_named_with_its_cause_and_the_others_load()
    {
        PluginSource.Compile(scratch["plugins/good/Good.dll"], PluginSource.Model("good"));
        PluginSource.Compile(scratch["plugins/twin/Twin.dll"], PluginSource.Model("good"));
        PluginSource.Compile(scratch["plugins/throws/Throws.dll"], PluginSource.Model("throws", members: "public Model() => throw new Exception(\"no licence\");"));
        PluginSource.Compile(scratch["plugins/name/Name.dll"], PluginSource.Model("../Bad Name"));
        scratch.Write("plugins/junk/Junk.dll", "not an assembly");
        var future = PluginSource.Compile(scratch["Ham.Abstractions.dll"], """
            [assembly: System.Reflection.AssemblyVersion("1.99.0.0")] namespace Ham.Abstractions { public interface IFuture { } }
            """);
        PluginSource.Compile(scratch["plugins/newer/Newer.dll"], "public class Model : IFuture { }", future);
        var library = PluginSource.Compile(scratch["Gone.dll"], "public class Helper { }");
        PluginSource.Compile(scratch["plugins/needy/Needy.dll"], PluginSource.Model("needy").Replace(": IModel", ": Helper, IModel"), library);

        var outcome = Command.Ham("plugins", "list", "--json", "--plugins", scratch["plugins"]);

        var names = outcome.Json["components"]!.AsArray().Select(component => (string)component!["name"]!).ToList();
        Assert.Single(names, "good");
        Assert.Equal(6, outcome.Json["problems"]!.AsArray().Count);
        Assert.Matches("Twin.dll.*'good' is a duplicate of the one in .*Good.dll", outcome.Error);
        Assert.Matches("Throws.dll.*no licence", outcome.Error);
        Assert.Matches("Name.dll.*lower-case", outcome.Error);
        Assert.Matches("Junk.dll.*not a readable", outcome.Error);
        Assert.Matches("Newer.dll.*newer contract, Ham.Abstractions 1.99", outcome.Error);
        Assert.Matches("Needy.dll.*needs Gone", outcome.Error);
    }

    [Fact]
    public void Two_plugins_load_different_versions_of_one_library()
    {
        foreach (var version in (int[])[1, 2])
        {
            var library = PluginSource.Compile(scratch[$"v{version}/Shared.dll"], $$"""
                [assembly: System.Reflection.AssemblyVersion("{{version}}.0.0.0")] public static class Library { public static string Only{{version}}() => "library {{version}}"; }
                """);
            PluginSource.Compile(scratch[$"v{version}/Plugin{version}.dll"], PluginSource.Model($"uses-{version}", $"Library.Only{version}()"), library);
        }

        var catalog = PluginCatalog.Load([scratch.Root], NullLoggerFactory.Instance);

        Assert.Equal(["library 1", "library 2"], catalog.All<IModel>().Select(model => model.Description));
    }

    [Fact]
    public void A_component_gets_services_through_its_constructor()
    {
        PluginSource.Compile(scratch["Logged.dll"], PluginSource.Model("logged", members: "public Model(Microsoft.Extensions.Logging.ILogger<Model> log) { }"));

        var catalog = PluginCatalog.Load([scratch.Root], NullLoggerFactory.Instance);

        Assert.Empty(catalog.Problems);
        Assert.Equal("logged", catalog.All<IModel>().Single().Name);
    }

    [Fact]
    public void A_start_up_profile_finds_the_very_plugins_that_a_command_runs()
    {
        var catalog = PluginCatalog.Load([PluginCatalog.BuiltInFolder], NullLoggerFactory.Instance, quickStart: true);
        var assemblies = catalog.PluginEntries.Select(entry => entry.Plugin.Assembly).Distinct().ToList();

        Assert.NotEmpty(assemblies);
        Assert.All(assemblies, assembly => Assert.Same(assembly, PluginAssemblies.FindShipped(assembly.GetName())));
        Assert.Null(PluginAssemblies.FindShipped(new("Ham.Models.Absent")));
    }

    [Fact]
    public void The_short_search_of_a_built_in_plugin_misses_no_registrar()
    {
        var assemblies = Studies.Catalog.PluginEntries.Select(entry => entry.Plugin.Assembly).Distinct();
        var registrars = assemblies.SelectMany(assembly => assembly.GetTypes()).Where(typeof(IPlugin).IsAssignableFrom).ToList();

        Assert.NotEmpty(registrars);
        Assert.All(registrars, registrar => Assert.Contains(registrar, LoadedPlugin.LikelyTypes(registrar.Assembly)));
    }

    [Fact]
    public void Each_built_in_plugin_has_a_load_context_of_its_own()
    {
        var contexts = Studies.Catalog.Entries.DistinctBy(entry => entry.Plugin)
            .Select(entry => System.Runtime.Loader.AssemblyLoadContext.GetLoadContext(entry.Component.GetType().Assembly)).ToList();

        Assert.Empty(Studies.Catalog.Problems);
        Assert.Distinct([System.Runtime.Loader.AssemblyLoadContext.Default, .. contexts]);
    }
}
