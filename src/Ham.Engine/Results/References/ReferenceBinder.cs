namespace Ham.Engine;

internal sealed class ReferenceBinder
{
    private const int FormatVersion = 1;
    private readonly Mistakes mistakes = new();

    public Reference Bind(Node root, string file)
    {
        var keys = mistakes.Keys(root, "the reference", ["version", "title", "conventions", "tables", "figures"]);
        mistakes.Whole(keys.GetValueOrDefault("version"), "version", 1, FormatVersion);
        var reference = new Reference(
            file,
            Text(keys, "title") ?? file,
            [.. Mistakes.Items(keys.GetValueOrDefault("tables")).Select(Table)],
            [.. Mistakes.Items(keys.GetValueOrDefault("figures")).Select(Figure)])
        {
            Conventions = [.. Pairs(keys, "conventions").Select(set => new ConventionSet(set.Key, set.Value))],
        };
        mistakes.ThrowIfAny();
        return reference;
    }

    private PrintedTable Table(Node node)
    {
        var keys = mistakes.Keys(node, "a table", ["name", "title", "columns", "judge", "tolerance", "relative-tolerance", "notes", "rows"]);
        var (name, columns) = (Text(keys, "name"), Pairs(keys, "columns"));
        if (name is null || columns.Count == 0)
        {
            mistakes.Add(node.Place, "a table needs a name and columns.");
        }

        return new PrintedTable(name ?? "", Text(keys, "title") ?? name ?? "", columns, [.. Mistakes.Items(keys.GetValueOrDefault("rows")).Select(Group)])
        {
            Judged = keys.TryGetValue("judge", out var judge)
                ? [.. Mistakes.Items(judge).Select(item => mistakes.Choice(item, "column", [.. columns.Keys]) ?? "")]
                : [.. columns.Keys.Take(1)],
            Tolerance = mistakes.Number(keys.GetValueOrDefault("tolerance"), "tolerance", 0, 1e9) ?? 0,
            RelativeTolerance = mistakes.Number(keys.GetValueOrDefault("relative-tolerance"), "relative-tolerance", 0, 1) ?? 0,
            Notes = Texts(keys, "notes"),
        };
    }

    private PrintedGroup Group(Node node)
    {
        var keys = mistakes.Keys(node, "a row", ["where", "printed", "reason"]);
        return new PrintedGroup(Pairs(keys, "where"), Pairs(keys, "printed"), Text(keys, "reason"));
    }

    private FigurePlate Figure(Node node)
    {
        var keys = mistakes.Keys(node, "a figure", ["title", "panels"]);
        return new FigurePlate(Text(keys, "title") ?? "", Texts(keys, "panels"));
    }

    private Dictionary<string, string> Pairs(Dictionary<string, Node> keys, string key)
    {
        var node = keys.GetValueOrDefault(key);
        return mistakes.Keys(node, key, [.. (node as MapNode)?.Entries.Select(entry => entry.Key.Text) ?? []])
            .ToDictionary(pair => pair.Key, pair => mistakes.Text(pair.Value, pair.Key) ?? "");
    }

    private string[] Texts(Dictionary<string, Node> keys, string key) => [.. Mistakes.Items(keys.GetValueOrDefault(key)).Select(item => mistakes.Text(item, key) ?? "")];

    private string? Text(Dictionary<string, Node> keys, string key) => mistakes.Text(keys.GetValueOrDefault(key), key);
}
