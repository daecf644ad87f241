using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Ham.Tests;

/// <summary>The rules of ARCHITECTURE.md, as checks on a tree of projects. Each gives its violations as sentences.</summary>
internal sealed class SourceTree(string root)
{
    /// <summary>A project under src may know only those before it.</summary>
    private static readonly string[] Layers =
        ["Ham.Abstractions", "Ham.Numerics", "Ham.Data", "Ham.Engine", "Ham.Reporting", "Ham.Service", "Ham.Host"];

    private static readonly string[] OpenToPlugins = ["Ham.Abstractions", "Ham.Numerics"];

    private static readonly string[] SourceKinds = [".cs", ".csproj", ".js", ".html", ".css"];

    /// <summary>Any kind of model. <c>IModel</c> itself tells a model from an estimator, and the other two are no model's class.</summary>
    private const string ModelClass = @"(?!IModel\b|IPlotModel\b|ConfiguredModel\b)[A-Z]\w*Model\b";

    private static readonly Regex ClassTest =
        new($@"\b(is|as|case|or|not) {ModelClass}|\({ModelClass}\) ?[\w(.]|(OfType|Cast)<{ModelClass}|[{{,]\s+{ModelClass}( \w+)? (=>|when)");

    public IEnumerable<string> FilesThatTestAModelsClass() =>
        from file in FilesIn("src", ".cs").Concat(FilesIn("plugins", ".cs"))
        let code = File.ReadLines(file).Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal))
        where ClassTest.IsMatch(string.Join('\n', code))
        select Path.GetFileName(file);

    public IEnumerable<string> BackwardReferences() =>
        from project in FilesIn("src", ".csproj")
        let name = Path.GetFileNameWithoutExtension(project)
        from used in Uses(project)
        where !Layers.Contains(name) || !Layers.TakeWhile(layer => layer != name).Contains(used)
        select $"{name} uses {used}";

    public IEnumerable<string> PluginReferences() =>
        from project in FilesIn("plugins", ".csproj", ".props")
        from used in Uses(project)
        where !OpenToPlugins.Contains(used)
        select $"{Path.GetFileNameWithoutExtension(project)} uses {used}";

    public IEnumerable<string> Mentions(IReadOnlyList<string> names) =>
        from file in FilesIn("src", SourceKinds)
        let text = File.ReadAllText(file)
        from name in names
        where text.Contains(name, StringComparison.Ordinal)
        select $"{Path.GetFileName(file)} names {name}";

    /// <summary>The projects of Ham that a project file references, as a project or a DLL, or whose sources it compiles.</summary>
    private static IEnumerable<string> Uses(string project)
    {
        var own = Path.GetFileNameWithoutExtension(project);
        return XDocument.Load(project).Descendants()
            .Where(item => item.Name.LocalName is "ProjectReference" or "Reference" or "Compile")
            .SelectMany(item => item.Attribute("Include")?.Value.Split(';') ?? [])
            .Select(path => path.Split('/', '\\').FirstOrDefault(part => part.StartsWith("Ham.", StringComparison.Ordinal)))
            .OfType<string>()
            .Where(used => used != own);
    }

    private IEnumerable<string> FilesIn(string folder, params string[] extensions) =>
        Directory.EnumerateFiles(Path.Combine(root, folder), "*", SearchOption.AllDirectories)
            .Where(file => extensions.Contains(Path.GetExtension(file)))
            .Where(file => !Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj"));
}
