using System.CommandLine;

namespace Ham.Host;

/// <summary>The file argument, and the flags that say how to read it.</summary>
internal sealed class DataFlags
{
    private readonly Argument<string> file = new("DATA") { Description = "The data file" };

    private readonly Option<string>[] options =
    [
        FlagNodes.Text("--date", "COL", "The column of dates"),
        FlagNodes.Text("--price", "COL", "The column of prices, in levels"),
        FlagNodes.Text("--dividend", "COL", "The column of dividends, from which the fundamental is derived"),
        FlagNodes.Text("--fundamental", "COL", "The column of the fundamental, in levels"),
    ];

    public IEnumerable<Symbol> Symbols => [file, .. options];

    public MapNode ToNode(ParseResult args) =>
        new("DATA", [MapEntry.Of("file", new TextNode("DATA", args.GetRequiredValue(file))), .. FlagNodes.Given(args, options)]);
}
