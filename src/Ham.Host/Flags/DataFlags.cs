using System.CommandLine;

namespace Ham.Host;

/// <summary>The file argument, and the flags that say how to read it.</summary>
internal sealed class DataFlags
{
    private readonly Argument<string> file = new("DATA") { Description = "The data: a CSV, TSV, xls or xlsx file" };

    private readonly Option<string>[] options = Array.ConvertAll(
        DataSpec.Keys, key => FlagNodes.Text($"--{key.Name}", key.Choices.Length > 0 ? string.Join('|', key.Choices) : key.ValueName, key.Description));

    public IEnumerable<Symbol> Symbols => [file, .. options];

    public MapNode ToNode(ParseResult args) =>
        new("DATA", [MapEntry.Of("file", new TextNode("DATA", args.GetRequiredValue(file))), .. FlagNodes.Given(args, options)]);
}
