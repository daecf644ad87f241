namespace Ham.Engine;

/// <summary>A study before validation. It comes from YAML or from flags, and each part knows its place for error messages.</summary>
internal abstract record Node(string Place);

/// <summary>A single value. <paramref name="Extent"/> is where it stands in the text of a YAML file.</summary>
internal sealed record TextNode(string Place, string Text, Range Extent = default) : Node(Place);

internal sealed record ListNode(string Place, IReadOnlyList<Node> Items) : Node(Place);

internal sealed record MapNode(string Place, IReadOnlyList<MapEntry> Entries) : Node(Place);

internal sealed record MapEntry(TextNode Key, Node Value)
{
    public static MapEntry Of(string key, Node value) => new(new TextNode(value.Place, key), value);
}
