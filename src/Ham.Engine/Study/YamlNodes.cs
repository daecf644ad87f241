using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Ham.Engine;

/// <summary>Parses YAML into nodes, within limits that keep a small file from growing into a huge study.</summary>
internal sealed class YamlNodes
{
    public const int MaximumDepth = 32;
    public const int MaximumNodes = 200_000;

    private readonly Dictionary<AnchorName, (Node Node, int Size)> anchors = [];
    private readonly Parser parser;
    private readonly string source, text;
    private readonly Stack<NodeEvent> openBrackets = [];
    private int size;

    private YamlNodes(string text, string source) => (parser, this.source, this.text) = (new Parser(new StringReader(text)), source, text);

    public static Node Parse(string text, string source)
    {
        var reader = new YamlNodes(text, source);
        try
        {
            return reader.ReadDocument();
        }
        catch (Exception exception) when (exception is YamlException or InvalidOperationException or ArgumentException)
        {
            if (exception is YamlException fault && reader.LineOfTab(fault) is { } tabLine)
            {
                throw new HamException($"{source}, line {tabLine}: this is not valid YAML. Indent with spaces, not tabs.", exception);
            }

            var line = (exception as YamlException)?.Start.Line ?? (reader.openBrackets.TryPeek(out var open) ? open : reader.parser.Current)?.Start.Line ?? 1;
            throw new HamException($"{source}, line {line}: this is not valid YAML.{(exception is YamlException ? $" {exception.Message}" : "")}{reader.Hint(line)}", exception);
        }
    }

    /// <summary>The parser places a tab at the start of the map or the value that it was reading, which may be many lines above.</summary>
    private long? LineOfTab(YamlException fault)
    {
        static bool HasTabInIndent(string line) => line.TrimStart(' ').StartsWith('\t') && line.Trim() is [not '#', ..];
        var lastRead = Math.Max(fault.Start.Line, parser.Current?.Start.Line ?? 1);
        var index = Array.FindIndex([.. text.Split('\n').Skip((int)lastRead - 1)], HasTabInIndent);
        return index >= 0 && fault.Message.Contains(" tab ", StringComparison.Ordinal) ? lastRead + index : null;
    }

    private string Hint(long line) => (text.Split('\n').ElementAtOrDefault((int)line - 1) ?? "") switch
    {
        var words when words.Contains('"') && words.Contains('\\') => " A backslash is special within double quotes; use single quotes or /.",
        var words when words.Contains(": %") || words.Contains(": #") => " A value that starts with % or # needs quotes.",
        _ when text.Contains("```") => " Remove the ``` lines around it.",
        _ when openBrackets.TryPeek(out var open) => $" Is the {(open is SequenceStart ? '[' : '{')} on line {open.Start.Line} closed?",
        _ when text.Count("[{".Contains) > text.Count("]}".Contains) => " A bracket here or below is never closed.",
        _ => text.Contains('\t') ? " Indent with spaces, not tabs." : "",
    };

    private Node ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw new HamException($"{source} is empty.");
        }

        var root = Read(0);
        parser.Consume<DocumentEnd>();
        while (parser.TryConsume<DocumentStart>(out var second))
        {
            if (Read(0) is not TextNode { Text: "" })
            {
                throw new HamException($"{Place(second)}: a second YAML document starts here; a file holds one.");
            }

            parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private Node Read(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var target))
            {
                throw new HamException($"{Place(alias)}: the alias *{alias.Value} has no finished anchor before it.");
            }

            Grow(target.Size, alias);
            return target.Node;
        }

        var before = size;
        var start = parser.Consume<NodeEvent>();
        if (depth > MaximumDepth)
        {
            throw new HamException($"{Place(start)}: the nesting is deeper than the limit of {MaximumDepth} levels.");
        }

        Grow(1, start);
        var bracketed = start is SequenceStart { Style: SequenceStyle.Flow } or MappingStart { Style: MappingStyle.Flow };
        if (bracketed)
        {
            openBrackets.Push(start);
        }

        Node node = start switch
        {
            Scalar scalar => new TextNode(Place(start), scalar is { Style: ScalarStyle.Plain, Value: "~" or "null" } ? "" : scalar.Value, (int)scalar.Start.Index..(int)scalar.End.Index),
            SequenceStart => ReadList(Place(start), depth),
            _ => ReadMap(Place(start), depth),
        };
        if (bracketed)
        {
            openBrackets.Pop();
        }

        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, size - before);
        }

        return node;
    }

    private ListNode ReadList(string place, int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        return new ListNode(place, items);
    }

    private MapNode ReadMap(string place, int depth)
    {
        List<MapEntry> entries = [], merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = Read(depth + 1) as TextNode ?? throw new HamException($"{place}: a key must be a plain name.");
            var value = Read(depth + 1);
            if (value is TextNode { Text: "" } && text.AsSpan(key.Extent.End).TrimStart(": ") is ['#', >= '0' and <= '9', ..])
            {
                throw new HamException($"{key.Place}: YAML takes # for the start of a comment; put the value in quotes, as in {key.Text}: '#3'.");
            }

            if (key.Text == "<<" && Mistakes.Items(value).All(item => item is MapNode))
            {
                merged.AddRange(Mistakes.Items(value).SelectMany(item => ((MapNode)item).Entries));
            }
            else if (depth > 0 || key.Text != "$schema")
            {
                entries.Add(new MapEntry(key, value));
            }
        }

        return new MapNode(place, [.. entries, .. merged.ExceptBy(entries.Select(entry => entry.Key.Text), entry => entry.Key.Text)]);
    }

    private void Grow(int nodes, ParsingEvent at)
    {
        if ((size += nodes) > MaximumNodes)
        {
            throw new HamException($"{Place(at)}: with its aliases expanded, the file has more than the limit of {MaximumNodes:N0} values.");
        }
    }

    private string Place(ParsingEvent at) => $"{source}, line {at.Start.Line}";
}
