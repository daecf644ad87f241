using System.CommandLine;

namespace Ham.Host;

/// <summary>The file argument, and the flags that say how to read it.</summary>
internal sealed class DataFlags
{
    private readonly Argument<string> file = new("DATA") { Description = "The data: a CSV, TSV, Excel, Stata or Parquet file, or - for standard input" };

    private readonly Option<string>[] options = [.. DataSpec.Keys.Where(key => key != Where).Select(
        key => FlagNodes.Text($"--{key.Name}", key.Choices.Length > 0 ? string.Join('|', key.Choices) : key.ValueName, key.Description))];

    private readonly Option<string[]> where = new($"--{Where.Name}") { HelpName = Where.ValueName, Description = Where.Description };

    private readonly Option<string[]> series = new("--series")
    {
        HelpName = "NAME=COL",
        Description = "The column of a further series that a model reads, if it has another name; may be repeated",
    };

    private readonly Option<string[]> seriesFile = new("--series-file")
    {
        HelpName = "NAME=FILE",
        Description = "A file that holds a further series, joined by date; may be repeated",
    };

    public IEnumerable<Symbol> Symbols => [file, .. options, where, series, seriesFile];

    private static DataKey Where => DataSpec.Keys.Single(key => key.Name == "where");

    public MapNode ToNode(ParseResult args) => ToNode(args, args.GetRequiredValue(file));

    /// <summary>For a command that takes the file in some other way.</summary>
    public MapNode ToNode(ParseResult args, string path) => new("DATA",
    [
        MapEntry.Of("file", new TextNode("DATA", path)),
        .. FlagNodes.Given(args, options),
        .. FlagNodes.Repeated(args, where),
        .. SeriesEntry(args),
    ]);

    /// <summary>Each series with its column and its file; nothing if there are none.</summary>
    private IEnumerable<MapEntry> SeriesEntry(ParseResult args)
    {
        if (args.GetValue(series) is null or [] && args.GetValue(seriesFile) is null or [])
        {
            return [];
        }

        var columns = FlagNodes.Named(args, series).Select(pair => (pair.Name, Part: MapEntry.Of("column", pair.Value)));
        var files = FlagNodes.Named(args, seriesFile).Select(pair => (pair.Name, Part: MapEntry.Of("file", pair.Value)));
        var entries = columns.Concat(files)
            .GroupBy(given => given.Name, given => given.Part)
            .Select(parts => MapEntry.Of(parts.Key, new MapNode(series.Name, [.. parts])))
            .ToList();
        return [MapEntry.Of(SeriesBinder.Key, new MapNode(series.Name, entries))];
    }
}
