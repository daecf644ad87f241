using System.Globalization;

namespace Ham.Engine;

/// <summary>Reads values out of nodes, and collects every mistake so that all are reported at once.</summary>
internal sealed class Mistakes
{
    /// <summary>Left empty, these could mean either their default or <c>none</c>.</summary>
    private static readonly string[] NeverEmpty = ["dividend", "fundamental", "detrend"];
    private readonly List<string> messages = [];

    public int Count => messages.Count;

    public void Add(string place, string message) => messages.Add(place.Length == 0 ? message : $"{place}: {message}");

    public void ThrowIfAny()
    {
        const int Shown = 50;
        var distinct = messages.Distinct().ToList();
        if (distinct.Count > 0)
        {
            throw new HamException(string.Join('\n', distinct.Take(Shown)) + (distinct.Count > Shown ? $"\n{distinct.Count - Shown} more mistakes." : ""));
        }
    }

    /// <summary>A map's values under their proper keys. A key with an empty value counts as absent, where it can mean nothing else.</summary>
    public Dictionary<string, Node> Keys(Node? node, string what, IReadOnlyList<string> known, string noun = "key", Func<string, string?>? hint = null)
    {
        var found = new Dictionary<string, Node>();
        if (node is not (MapNode or null))
        {
            Add(node.Place, $"{what} must be a set of 'name: value' pairs, such as {{{(known.Count > 0 ? known[0] : "name")}: ...}}.");
        }

        foreach (var (key, value) in (node as MapNode)?.Entries ?? [])
        {
            if (Names.Match(key.Text, known) is not { } name)
            {
                Add(key.Place, $"{what} has no {noun} '{Names.Clip(key.Text)}'. {hint?.Invoke(key.Text) ?? Names.Suggest(key.Text, known)}");
            }
            else if (name != key.Text && known.Where(other => Names.Fold(other) == Names.Fold(name)).ToList() is [_, _, ..] alike)
            {
                Add(key.Place, $"'{Names.Clip(key.Text)}' could be {string.Join(" or ", alike)} in {what}; write the one that you mean.");
            }
            else if (value is TextNode { Text: "" } && (noun == "parameter" || NeverEmpty.Contains(name)))
            {
                Add(key.Place, $"'{name}' has no value; give one{(noun == "parameter" ? "" : ", such as none")}, or remove the key.");
            }
            else if (value is not TextNode { Text: "" } && !found.TryAdd(name, value))
            {
                Add(key.Place, $"'{name}' is given twice in {what}; keep one.");
            }
        }

        return found;
    }

    /// <summary>A list's items; a single value stands for a list of one.</summary>
    public static IReadOnlyList<Node> Items(Node? node) => node switch
    {
        null => [],
        ListNode list => list.Items,
        _ => [node],
    };

    public string? Text(Node? node, string what)
    {
        if (node is not (TextNode or null))
        {
            Add(node.Place, $"{what} must be a single value, not a list or a map. Put it in quotes if it holds brackets or a colon.");
        }

        return (node as TextNode)?.Text.Trim();
    }

    public string? Choice(Node? node, string what, IReadOnlyList<string> choices) =>
        Parsed(node, what, text => Names.Match(text, choices), text => $"there is no {what} '{text}'. {Names.Suggest(text, choices)}");

    public bool? Flag(Node? node, string what) => Parsed<bool?>(
        node,
        what,
        text => text.ToLowerInvariant() switch { "true" or "yes" or "on" => true, "false" or "no" or "off" => false, _ => null },
        text => $"{what} must be true or false, not '{text}'.");

    public double? Number(Node? node, string what, double least = double.MinValue, double most = double.MaxValue) => Parsed<double?>(
        node,
        what,
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value : null,
        text => $"{what} must be a number{(least == double.MinValue ? ", with a decimal point if any" : $" from {least} to {most}")}, not '{text}'.");

    public long? Whole(Node? node, string what, long least, long most) => Parsed<long?>(
        node,
        what,
        text => long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value : null,
        text => $"{what} must be a whole number from {least} to {most}, not '{text}'.");

    public DateBound? Date(Node? node, string what) =>
        Parsed(node, what, DateBound.Parse, text => $"{what} must be a date such as {DateBound.Forms}, not '{text}'.");

    public OptionValues Options(IReadOnlyList<OptionSpec> declared, Dictionary<string, Node> keys)
    {
        var values = new OptionValues(declared);
        foreach (var option in declared)
        {
            var node = keys.GetValueOrDefault(option.Name);
            object? value = option.Type switch
            {
                OptionType.Flag => Flag(node, option.Name),
                OptionType.Count => (int?)Whole(node, option.Name, (long)option.Minimum!, (long)option.Maximum!),
                OptionType.Number => Number(node, option.Name, option.Minimum!.Value, option.Maximum!.Value),
                OptionType.Text => node is null ? null : string.Join(", ", Items(node).Select(item => Text(item, option.Name))),
                _ => Choice(node, option.Name, option.Choices),
            };
            values = value is null ? values : values.With(option.Name, value);
        }

        return values;
    }

    private T? Parsed<T>(Node? node, string what, Func<string, T?> parse, Func<string, string> complaint)
    {
        if (Text(node, what) is not { } text)
        {
            return default;
        }

        var value = parse(text);
        if (value is null)
        {
            Add(node!.Place, complaint(Names.Clip(text)));
        }

        return value;
    }
}
