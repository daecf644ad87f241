using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Ham.Service;

/// <summary>Finds and changes the paths in a study without binding it, since its plugins may be absent.</summary>
internal static class StudyPaths
{
    public static IEnumerable<TextNode> SeriesFiles(Node study)
    {
        var series = DataBinder.Under(DataBinder.Under(study, "data"), SeriesBinder.Key) as MapNode;
        return (series?.Entries ?? []).Select(entry => DataBinder.Under(entry.Value, "file")).OfType<TextNode>();
    }

    /// <summary>The names of the study's and its samples' models, except those whose text is in the study.</summary>
    public static IEnumerable<TextNode> ModelNames(Node study) => Mistakes.Items(DataBinder.Under(study, "samples")).Prepend(study)
        .SelectMany(part => Mistakes.Items(DataBinder.Under(part, "models")))
        .Where(entry => DataBinder.Under(entry, "source") is null)
        .Select(entry => entry is MapNode ? DataBinder.Under(entry, "name") : entry)
        .OfType<TextNode>();

    /// <summary>The study's text with other paths. Its comments and layout are kept, unless that would change its meaning.</summary>
    /// <param name="main">The data file, whether or not the study names one; null to leave it.</param>
    /// <param name="joined">The new path of a file that is joined to the data, or null to leave it.</param>
    /// <param name="model">The new name of a model, or null to leave it.</param>
    public static string Rename(string text, Node study, string? main, Func<string, string?> joined, Func<string, string?> model)
    {
        var edits = new Dictionary<TextNode, string>();
        Node Edit(Node node, Func<string, string?> rename)
        {
            if (node is not TextNode old || rename(old.Text.Trim()) is not { } path || path == old.Text.Trim())
            {
                return node;
            }

            edits[old] = path;
            return old with { Text = path };
        }

        Node Series(Node node) => Change(node, "file", file => Edit(file, joined));
        Node Data(Node data)
        {
            data = data is TextNode ? Edit(data, _ => main) : Change(data, "file", file => Edit(file, _ => main));
            data = Change(data, "dividend-file", file => Edit(file, joined));
            data = Change(data, "fundamental-file", file => Edit(file, joined));
            return Change(data, SeriesBinder.Key, series => ChangeValues(series, Series));
        }

        Node Model(Node entry) => DataBinder.Under(entry, "source") is null ? Change(Edit(entry, model), "name", name => Edit(name, model)) : entry;
        Node Models(Node part) => Change(part, "models", models => ChangeItems(models, Model));

        var wanted = Change(Models(Change(study, "data", Data)), "samples", samples => ChangeItems(samples, Models));
        if (main is not null && DataBinder.FileNodes(study).Main is null)
        {
            var settings = DataBinder.Under(wanted, "data") ?? new MapNode("", []);
            wanted = Set(wanted, "data", Set(settings, "file", new TextNode("", main)));
        }

        var (edited, rewritten) = (EditInPlace(text, edits), Write(wanted));
        return Means(edited, rewritten) ? edited : rewritten;
    }

    private static Node Change(Node node, string key, Func<Node, Node> change) => node is MapNode map
        ? map with { Entries = [.. map.Entries.Select(entry => Has(entry, key) && IsGiven(entry) ? entry with { Value = change(entry.Value) } : entry)] }
        : node;

    private static Node ChangeValues(Node node, Func<Node, Node> change) =>
        node is MapNode map ? map with { Entries = [.. map.Entries.Select(entry => entry with { Value = change(entry.Value) })] } : node;

    private static Node ChangeItems(Node node, Func<Node, Node> change) =>
        node is ListNode list ? list with { Items = [.. list.Items.Select(change)] } : change(node);

    private static Node Set(Node node, string key, Node value) =>
        node is MapNode map ? map with { Entries = [MapEntry.Of(key, value), .. map.Entries.Where(entry => !Has(entry, key))] } : node;

    private static bool Has(MapEntry entry, string key) => Names.Fold(entry.Key.Text) == Names.Fold(key);

    private static bool IsGiven(MapEntry entry) => entry.Value is not TextNode { Text: "" };

    private static string EditInPlace(string text, Dictionary<TextNode, string> edits)
    {
        foreach (var (node, path) in edits.Where(edit => edit.Key.Text.Trim() != "").OrderByDescending(edit => edit.Key.Extent.Start.Value))
        {
            // Only the path is replaced, which leaves any quotes or anchor around it as they were.
            var renamed = text[node.Extent].Replace(@"\\", @"\").Replace(node.Text.Trim(), path);
            text = text[..node.Extent.Start] + renamed + text[node.Extent.End..];
        }

        return text;
    }

    /// <summary>An edit can reach other values through an alias, or put a comma where YAML reads one.</summary>
    private static bool Means(string text, string rewritten)
    {
        try
        {
            return Write(YamlNodes.Parse(text, "")) == rewritten;
        }
        catch (HamException)
        {
            return false;
        }
    }

    private static string Write(Node study)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text);
        ParsingEvent[] events = [new StreamStart(), new DocumentStart(), .. Events(study), new DocumentEnd(isImplicit: true), new StreamEnd()];
        Array.ForEach(events, emitter.Emit);
        return text.ToString();
    }

    private static IEnumerable<ParsingEvent> Events(Node node) => node switch
    {
        MapNode map => [new MappingStart(), .. map.Entries.SelectMany(entry => Events(entry.Key).Concat(Events(entry.Value))), new MappingEnd()],
        ListNode list => [new SequenceStart(default, default, true, SequenceStyle.Any), .. list.Items.SelectMany(Events), new SequenceEnd()],
        _ => [ToScalar(((TextNode)node).Text)],
    };

    private static Scalar ToScalar(string value)
    {
        var style = value is "~" or "null" || value.Contains('\n') ? ScalarStyle.DoubleQuoted : ScalarStyle.Any;
        return new Scalar(default, default, value, style, isPlainImplicit: true, isQuotedImplicit: true);
    }
}
