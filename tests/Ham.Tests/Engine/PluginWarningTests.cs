using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>A plugin that loads, but is not what its author meant, is not used in silence.</summary>
public sealed class PluginWarningTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("mine/Model.cs", "mine", true)]
    [InlineData("mine/Parts/Demand.cs", "", true)]
    [InlineData("mine/Mine.csproj", "mine/bin/Release", true)]
    [InlineData("mine/Model.cs", "mine/bin/Release/net10.0/Mine.dll", true)]
    [InlineData("mine/obj/Generated.cs", "mine", false)]
    [InlineData("mine/tests/Tests.csproj", "mine", false)]
    [InlineData("mine/study.yaml", "mine", false)]
    [Slow]
    public void Source_that_is_newer_than_its_build_is_named(string edited, string given, bool stale)
    {
        scratch.Write("mine/Mine.csproj", "");
        PluginSource.Compile(scratch["mine/bin/Release/net10.0/Mine.dll"], PluginSource.Model("mine"));
        File.SetLastWriteTimeUtc(scratch.Write(edited, ""), DateTime.UtcNow.AddMinutes(1));

        var causes = Causes(scratch[given]);

        Assert.Equal(stale ? 1 : 0, causes.Count);
        Assert.All(causes, cause => Assert.Contains($"{Path.GetFileName(edited)} is newer than the build", cause));
    }

    [Theory]
    [InlineData("class Hidden : Model { }", "Hidden is ignored, because it is not public")]
    [InlineData("class Outer { public class Hidden : Model { } }", "Outer+Hidden is ignored, because it is not public")]
    [InlineData("class Wrapper(IModel inner) : Model { }", null)]
    [InlineData("abstract class Base : Model { }", null)]
    public void A_class_that_is_passed_over_is_named_unless_it_is_a_helper(string source, string? expected)
    {
        var causes = Causes(PluginSource.Compile(scratch["Mine.dll"], PluginSource.Model("mine") + source));

        Assert.Equal(expected is null ? 0 : 1, causes.Count);
        Assert.All(causes, cause => Assert.Contains(expected!, cause));
    }

    [Fact]
    public void A_class_that_the_registrar_leaves_out_is_named()
    {
        var plugin = PluginSource.Compile(scratch["Mine.dll"], "using Microsoft.Extensions.DependencyInjection;" + PluginSource.Model("mine") + """
            public class Forgotten : Model { }
            class Registrar : IPlugin { public void Register(IServiceCollection services) => services.AddSingleton<IComponent, Model>(); }
            """);

        Assert.Contains("Forgotten is ignored, because its IPlugin does not register it", Assert.Single(Causes(plugin)));
    }

    [Fact]
    [Slow]
    public void A_library_that_only_a_method_needs_is_missed_by_the_list_and_the_check()
    {
        var library = PluginSource.Compile(scratch["Gone.dll"], "public static class Gone { public static int One() => 1; }");
        var plugin = PluginSource.Compile(scratch["plugin/Mine.dll"], PluginSource.Model("mine", members: "int Later() => Gone.One();"), library);

        var list = Command.Ham("plugins", "list", "--plugins", plugin).Expect(0);

        Assert.Contains("warning: it needs Gone", list.Output);
        Assert.Matches("warning: Plugin .*Mine.dll: it needs Gone", list.Error);
        Assert.Contains("FAIL  Plugin", Command.Ham("plugins", "check", plugin).Expect(1).Output);
    }

    [Fact]
    public void A_missing_native_library_and_a_librarys_missing_library_are_named()
    {
        var gone = PluginSource.Compile(scratch["Gone.dll"], "public static class Gone { public static int One() => 1; }");
        var near = PluginSource.Compile(scratch["plugin/Near.dll"], "public static class Near { public static int One() => Gone.One(); }", gone);
        const string Members = "int Later() => Near.One(); [System.Runtime.InteropServices.DllImport(\"absent\")] static extern int absent();";

        var causes = Causes(PluginSource.Compile(scratch["plugin/Mine.dll"], PluginSource.Model("mine", members: Members), near));

        Assert.Collection(
            causes,
            cause => Assert.Contains("its library Near needs Gone", cause),
            cause => Assert.Contains("the native library absent", cause));
    }

    private static List<string> Causes(string path) => [.. PluginCatalog.Load([path], NullLoggerFactory.Instance).Problems.Select(problem => problem.Cause)];
}
