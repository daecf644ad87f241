namespace Ham.Host;

/// <summary>The diagnostics that a command names, each an owner of <c>--set</c> options.</summary>
internal sealed class DiagnosticFlags
{
    private static readonly string[] Lists = ["models", "estimators"];

    private readonly string place;

    /// <exception cref="HamException">There is no diagnostic of some name.</exception>
    public DiagnosticFlags(string place, IEnumerable<string> typed, PluginCatalog catalog, bool choosesFits)
    {
        this.place = place;
        var (known, mistakes) = (catalog.All<IDiagnostic>().ToList(), new Mistakes());
        var names = known.ConvertAll(diagnostic => diagnostic.Name);
        var chosen = typed.SelectMany(Split).Select(name => mistakes.Choice(new TextNode(place, name), "diagnostic", names)).ToList();
        mistakes.ThrowIfAny();
        string[] common = choosesFits ? ["label", .. Lists] : ["label"];
        string[] OptionsOf(string name) => [.. known[names.IndexOf(name)].Options.Select(option => option.Name), .. common];
        Owners = [.. chosen.OfType<string>().Distinct().Select(name => new ModelFlags.Owner(name, OptionsOf(name), []))];
    }

    public ModelFlags.Owner[] Owners { get; }

    /// <summary>A study's list of diagnostics, with the options that have been assigned.</summary>
    public ListNode ToNode() =>
        new(place, [.. Owners.Select(owner => new MapNode(place, [MapEntry.Of("name", new TextNode(place, owner.Name)), .. owner.Keys.Select(AsListed)]))]);

    private static string[] Split(string text) => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static MapEntry AsListed(MapEntry key) => Lists.Contains(key.Key.Text) && key.Value is TextNode labels
        ? key with { Value = new ListNode(labels.Place, [.. Split(labels.Text).Select(label => labels with { Text = label })]) }
        : key;
}
