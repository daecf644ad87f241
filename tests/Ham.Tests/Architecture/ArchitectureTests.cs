using System.Reflection;
using System.Text.RegularExpressions;

namespace Ham.Tests;

public class ArchitectureTests
{
    private static readonly SourceTree Repository = new(Files.Root);

    /// <summary>The language is named after the command, and a statistic after a common word, such as mean.</summary>
    private static List<string> PluginNames =>
    [
        .. Studies.Catalog.Entries.Where(entry => entry.Component is not (IModelLanguage or IStatistic)).Select(entry => $"\"{entry.Name}\""),
        .. Studies.Catalog.Entries.Select(entry => entry.Plugin.Name).Distinct(),
    ];

    [Fact]
    public void References_under_src_run_one_way() => Assert.Empty(Repository.BackwardReferences());

    [Fact]
    public void Nothing_under_src_names_a_plugin()
    {
        // The command has the name of a diagnostic, and finds it by its interface.
        string[] commandName = ["DynamicsCommand.cs names \"dynamics\""];

        // A shipped model has the name of a convention.
        string[] otherMeanings = ["ConventionKeys.cs names \"thresholds\"", "Thresholds.cs names \"thresholds\"", "Arrow.cs names \"thresholds\""];

        Assert.Empty(Repository.Mentions(PluginNames).Except(commandName).Except(otherMeanings));
    }

    [Fact]
    public void Only_the_adapter_tests_a_models_class() => Assert.Equal(["ReleasedParts.cs"], Repository.FilesThatTestAModelsClass());

    [Theory]
    [InlineData("if (model is IDensityModel density) { }")]
    [InlineData("if (model is not EquationModel) { }")]
    [InlineData("var filter = model as IFilterModel;")]
    [InlineData("((IPathModel)model).CreatePaths();")]
    [InlineData("models.OfType<IMomentModel>();")]
    [InlineData("var kind = model switch { IErrorModel => 1 };")]
    [InlineData("case IPriorModel priors:")]
    public void A_planted_test_of_a_models_class_is_found(string line)
    {
        using var scratch = PlantedTree();
        scratch.Write("plugins/Special.cs", line);

        Assert.Equal(["Special.cs"], new SourceTree(scratch.Root).FilesThatTestAModelsClass());
    }

    [Fact]
    public void No_plugin_references_another_or_the_engine()
    {
        var compiledAgainst = Studies.Catalog.Entries.Select(entry => entry.Component.GetType().Assembly).Distinct()
            .Where(assembly => assembly.GetName().Name!.Count(letter => letter == '.') > 1)
            .SelectMany(ReferencesOf)
            .Where(name => name.StartsWith("ham", StringComparison.OrdinalIgnoreCase));

        Assert.Empty(Repository.PluginReferences());
        Assert.Equal(["Ham.Abstractions", "Ham.Numerics"], compiledAgainst.Distinct().Order());
    }

    [Fact]
    public void The_contracts_need_no_third_party_library() =>
        Assert.All(ReferencesOf(typeof(IModel).Assembly), name => Assert.Matches(@"^(System|Microsoft\.Extensions\..*Abstractions$)", name));

    [Theory]
    [InlineData("src/Ham.Data", "ProjectReference", "../Ham.Engine/Ham.Engine.csproj", "Ham.Data uses Ham.Engine")]
    [InlineData("src/Ham.Engine", "Compile", "../Ham.Reporting/Numbers.cs", "Ham.Engine uses Ham.Reporting")]
    [InlineData("src/Ham.Host", "ProjectReference", "../../plugins/Models/Ham.Models.Lux/Ham.Models.Lux.csproj", "Ham.Host uses Ham.Models.Lux")]
    [InlineData("plugins/Models/Ham.Models.A", "ProjectReference", @"..\Ham.Models.B\Ham.Models.B.csproj", "Ham.Models.A uses Ham.Models.B")]
    [InlineData("plugins/Models/Ham.Models.A", "Reference", "Ham.Engine", "Ham.Models.A uses Ham.Engine")]
    public void A_planted_reference_is_found(string folder, string item, string path, string violation)
    {
        using var scratch = PlantedTree();
        scratch.Write($"{folder}/{Path.GetFileName(folder)}.csproj", $"<Project><ItemGroup><{item} Include='{path}' /></ItemGroup></Project>");
        var tree = new SourceTree(scratch.Root);

        Assert.Equal([violation], tree.BackwardReferences().Concat(tree.PluginReferences()));
    }

    [Fact]
    public void A_planted_name_is_found()
    {
        using var scratch = PlantedTree();
        scratch.Write("src/Ham.Engine/Special.cs", "if (estimator.Name == \"xmm\") { }");

        Assert.Equal(["Special.cs names \"xmm\""], new SourceTree(scratch.Root).Mentions(PluginNames));
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading()
    {
        var pages = Directory.GetFiles(Files.Root, "*.md").Concat(Directory.GetFiles(Path.Combine(Files.Root, "docs"), "*.md"));

        Assert.Empty(pages.SelectMany(BrokenLinks));
    }

    private static IEnumerable<string> BrokenLinks(string page)
    {
        static string Anchor(string heading) => Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-');
        foreach (Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)"))
        {
            var (path, anchor) = (link.Groups[1].Value, link.Groups[2].Value);
            var target = path == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, path);
            if (!Path.Exists(target) || (anchor != "" && !File.ReadLines(target).Any(line => line.StartsWith('#') && Anchor(line) == anchor)))
            {
                yield return $"{Path.GetFileName(page)}: {link.Value}";
            }
        }
    }

    private static IEnumerable<string> ReferencesOf(Assembly assembly) => assembly.GetReferencedAssemblies().Select(name => name.Name!);

    private static Scratch PlantedTree()
    {
        var scratch = new Scratch();
        scratch.Write("src/empty.txt", "");
        scratch.Write("plugins/empty.txt", "");
        return scratch;
    }
}
