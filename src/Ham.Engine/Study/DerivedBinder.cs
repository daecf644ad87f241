namespace Ham.Engine;

/// <summary>The derived quantities that a model's entry adds to the model's own.</summary>
/// <param name="Definitions">Each name with its expression.</param>
internal sealed record DerivedEntry(IReadOnlyList<(string Name, string Expression)> Definitions, Func<Sample, IDerivedQuantities> Create);

internal static class DerivedBinder
{
    public const string Key = "derived";

    /// <summary>A model may have an option of that name, and keeps it.</summary>
    public static bool IsFree(IModel model) => model.Options.All(option => Names.Fold(option.Name) != Key);

    /// <summary>Reads a map of names to expressions, or a list of <c>NAME=EXPR</c>.</summary>
    public static DerivedEntry? Bind(Node? node, IModel model, OptionValues options, PluginCatalog catalog, Mistakes mistakes)
    {
        var before = mistakes.Count;
        List<(string Name, string Expression)> definitions = node is MapNode map
            ? [.. map.Entries.Select(entry => Checked(entry.Key.Text.Trim(), mistakes.Text(entry.Value, Key), entry.Key.Place, mistakes))]
            : [.. Mistakes.Items(node).Select(item => Split(item, mistakes))];
        if (definitions.Count == 0 || mistakes.Count > before)
        {
            return null;
        }

        try
        {
            var (own, lines) = (ModelParts.Of(model, options).ReadDerived, definitions.ConvertAll(line => $"{line.Name} = {line.Expression}"));
            return new(definitions, own.Exists ? own.Create(lines) : Language(catalog).ReadDerived(lines, model, options));
        }
        catch (HamException exception)
        {
            mistakes.Add(node!.Place, exception.Message);
            return null;
        }
    }

    private static IDerivedLanguage Language(PluginCatalog catalog) =>
        catalog.All<IDerivedLanguage>().FirstOrDefault() ?? throw new HamException("no loaded plugin reads derived quantities.");

    private static (string, string) Split(Node item, Mistakes mistakes)
    {
        var sides = (mistakes.Text(item, Key) ?? "").Split('=', 2, StringSplitOptions.TrimEntries);
        return Checked(sides[0], sides.ElementAtOrDefault(1), item.Place, mistakes);
    }

    private static (string, string) Checked(string name, string? expression, string place, Mistakes mistakes)
    {
        if (string.IsNullOrEmpty(expression))
        {
            mistakes.Add(place, $"'{Names.Clip(name)}' needs a name and an expression, as in half_life=log(0.5)/log(phi). In YAML, put one that holds a comma in quotes.");
        }
        else if (name.Length == 0 || char.IsDigit(name[0]) || !name.All(letter => char.IsLetterOrDigit(letter) || letter == '_'))
        {
            mistakes.Add(place, $"'{Names.Clip(name)}' cannot name a derived quantity; use letters, digits and _, as in half_life.");
        }

        return (name, expression ?? "");
    }
}
