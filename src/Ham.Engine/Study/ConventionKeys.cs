namespace Ham.Engine;

/// <summary>The conventions under the names that studies, flags and results use.</summary>
internal static class ConventionKeys
{
    public const string Alignment = "alignment";

    /// <summary>The names of <see cref="Convention"/>'s members, in its order. As a base, each also asks for the alignment of its name.</summary>
    public static readonly string[] Values = [nameof(Convention.Stated).ToLowerInvariant(), nameof(Convention.Published).ToLowerInvariant()];

    public static readonly string[] All = [Alignment, "thresholds", "thin-moments", "bandwidth", "long-run-variance", "blocks"];

    /// <summary>The one alignment that no plugin supplies.</summary>
    public static string DefaultAlignment => Values[(int)Convention.Stated];

    public static string[] AlignmentNames(PluginCatalog catalog) =>
        [DefaultAlignment, .. catalog.All<IAlignment>().Select(alignment => alignment.Name)];

    public static Dictionary<string, string> ToNames(SampleSettings settings)
    {
        var c = settings.Conventions;
        Convention[] values = [c.Alignment, c.Thresholds, c.ThinMoments, c.Bandwidth, c.LongRunVariance, c.Blocks];
        var names = Enumerable.Range(0, All.Length).ToDictionary(i => All[i], i => Values[(int)values[i]]);
        names[Alignment] = settings.Alignment?.Name ?? DefaultAlignment;
        return names;
    }

    /// <summary>The value that most conventions have, with its exceptions.</summary>
    public static string Describe(IReadOnlyDictionary<string, string> names)
    {
        var usual = Values.MaxBy(value => names.Values.Count(other => other == value))!;
        var others = All.Where(key => names[key] != usual).ToList();
        if (others.Count == 0)
        {
            return usual;
        }

        var exceptions = others.GroupBy(key => names[key]).Select(keys => $"{keys.Key} {string.Join(", ", keys)}");
        return $"{usual}, but {string.Join(" and ", exceptions)}";
    }

    /// <summary>The inherited settings with the conventions, and the alignment, that <paramref name="node"/> asks for.</summary>
    public static SampleSettings Bind(Node? node, SampleSettings inherited, PluginCatalog catalog, Mistakes mistakes)
    {
        var keys = node is TextNode ? new() { ["base"] = node } : mistakes.Keys(node, "conventions", ["base", .. All]);
        Convention? Read(string key) =>
            mistakes.Choice(keys.GetValueOrDefault(key), "convention", Values) is { } value ? (Convention)Array.IndexOf(Values, value) : null;

        var chosenBase = Read("base");
        var basis = chosenBase switch
        {
            null => inherited.Conventions,
            Convention.Stated => Conventions.Stated,
            _ => Conventions.Published,
        };
        var alignmentName = keys.GetValueOrDefault(Alignment) ?? (chosenBase is null ? null : keys["base"]);
        var alignment = alignmentName is null ? inherited.Alignment : FindAlignment(alignmentName, catalog, mistakes);
        var conventions = new Conventions
        {
            Alignment = alignment?.Name == Values[(int)Convention.Published] ? Convention.Published : Convention.Stated,
            Thresholds = Read("thresholds") ?? basis.Thresholds,
            ThinMoments = Read("thin-moments") ?? basis.ThinMoments,
            Bandwidth = Read("bandwidth") ?? basis.Bandwidth,
            LongRunVariance = Read("long-run-variance") ?? basis.LongRunVariance,
            Blocks = Read("blocks") ?? basis.Blocks,
        };
        return inherited with { Conventions = conventions, Alignment = alignment };
    }

    /// <summary>Null for the default, for which the catalogue is not asked, and after a mistake.</summary>
    private static IAlignment? FindAlignment(Node node, PluginCatalog catalog, Mistakes mistakes)
    {
        if (node is TextNode text && Names.Match(text.Text.Trim(), [DefaultAlignment]) is not null)
        {
            return null;
        }

        var name = mistakes.Choice(node, Alignment, AlignmentNames(catalog));
        return catalog.All<IAlignment>().FirstOrDefault(alignment => alignment.Name == name);
    }
}
