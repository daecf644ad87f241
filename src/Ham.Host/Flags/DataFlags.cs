using System.CommandLine;

namespace Ham.Host;

/// <summary>The file argument, and the flags that say how to read it.</summary>
internal sealed class DataFlags
{
    private readonly Argument<string> file = new("DATA") { Description = "The data: a CSV, TSV, Excel, Stata or Parquet file, or - for standard input" };

    private readonly Option<string>[] options = [.. DataSpec.Keys.Where(key => key != Where).Select(
        key => FlagNodes.Text($"--{key.Name}", key.Choices.Length > 0 ? string.Join('|', key.Choices) : key.ValueName, key.Description))];

    private readonly Option<string[]> where = new($"--{Where.Name}") { HelpName = Where.ValueName, Description = Where.Description };

    public IEnumerable<Symbol> Symbols => [file, .. options, where];

    private static DataKey Where => DataSpec.Keys.Single(key => key.Name == "where");

    public MapNode ToNode(ParseResult args) => new(
        "DATA", [MapEntry.Of("file", new TextNode("DATA", args.GetRequiredValue(file))), .. FlagNodes.Given(args, options), .. FlagNodes.Repeated(args, where)]);
}
