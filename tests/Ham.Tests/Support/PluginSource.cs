using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Ham.Tests;

/// <summary>Compiles small assemblies, so that the loader's tests meet real files without a project for each.</summary>
internal static class PluginSource
{
    private static readonly string[] Platform = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);

    public static string Model(string name, string description = "\"\"", string members = "") => $$"""
        public class Model : IModel
        {
            public string Name => "{{name}}";
            public string Description => {{description}};
            public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("a", 0, 1)];
            {{members}}
        }
        """;

    /// <summary>Writes the assembly at <paramref name="path"/>. A reference replaces the platform's assembly of the same name.</summary>
    public static string Compile(string path, string source, params string[] references)
    {
        var platform = Platform.Where(file => Path.GetFileName(file) is var name
            && (name.StartsWith("System.", StringComparison.Ordinal) || name.EndsWith(".Abstractions.dll", StringComparison.Ordinal) || name == "Ham.Numerics.dll"));
        var usings = source.Contains("[assembly:") ? "" : "using System; using System.Collections.Generic; using Ham.Abstractions;\n";
        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(path),
            [CSharpSyntaxTree.ParseText(usings + source)],
            references.Concat(platform).Prepend(path).DistinctBy(Path.GetFileName).Skip(1).Select(file => MetadataReference.CreateFromFile(file)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var result = compilation.Emit(path);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return path;
    }
}
