namespace Ham.Engine;

/// <summary>Binds a study's entries for components, each a name or a map with a name and options.</summary>
internal sealed class EntryBinder(ModelFinder finder, Mistakes mistakes)
{
    public const int MaximumStarts = 1_000_000;
    public const int DefaultStarts = 100;
    public const string AdaptiveStartsKey = "adaptive-starts";
    public const string SourceKey = "source";
    public static readonly string[] ModelKeys = ["bounds", "fix", "start", "at", "estimators"];

    /// <summary>Every key of a model file's entry but its options.</summary>
    public static readonly string[] ModelFileKeys = ["name", "label", SourceKey, .. ModelKeys];

    private IComponent[] Extensions => [.. finder.Catalog.All<IStatistic>(), .. finder.Catalog.All<IPriorLanguage>()];

    /// <summary>Binds a list in which labels must differ, unless <paramref name="scope"/> keeps two entries apart.</summary>
    public List<T> List<T>(Node node, Func<Node, T?> bind, Func<T, string> label, Func<T, IReadOnlyList<string>>? scope = null)
        where T : class
    {
        var (entries, byLabel) = (new List<T>(), new Dictionary<string, List<T>>());
        bool Overlap(T a, T b) => scope is null || scope(a).Count == 0 || scope(a).Any(name => Labels.Select(scope(b), name));
        foreach (var item in Mistakes.Items(node))
        {
            if (bind(item) is { } entry)
            {
                entries.Add(entry);
                var namesakes = byLabel[label(entry)] = [.. byLabel.GetValueOrDefault(label(entry), []).TakeLast(100), entry];
                if (namesakes.SkipLast(1).Any(other => Overlap(other, entry)))
                {
                    mistakes.Add(item.Place, $"'{Names.Clip(label(entry))}' is listed twice; give one of them a 'label'.");
                }
            }
        }

        return entries;
    }

    public EstimatorEntry? Estimator(Node node)
    {
        if (Entry<IEstimator>(node, "estimator", ["starts", AdaptiveStartsKey]) is not { } bound)
        {
            return null;
        }

        var starts = (int?)mistakes.Whole(bound.Keys.GetValueOrDefault("starts"), "starts", 1, MaximumStarts);
        var isAdaptive = mistakes.Flag(bound.Keys.GetValueOrDefault(AdaptiveStartsKey), AdaptiveStartsKey) ?? starts is null;
        return new(bound.Label, bound.Component, bound.Options, starts ?? DefaultStarts)
        {
            AdaptiveStarts = isAdaptive && bound.Component.AdaptsStarts,
            Given = bound.Given,
            Extensions = Extensions,
        };
    }

    public DiagnosticEntry? Diagnostic(Node node)
    {
        if (Entry<IDiagnostic>(node, "diagnostic", ["models", "estimators"]) is not { } bound)
        {
            return null;
        }

        var (models, estimators) = (LabelList(bound.Keys, "models"), LabelList(bound.Keys, "estimators"));
        return new(node.Place, bound.Label, bound.Component, bound.Options, models, estimators) { Given = bound.Given };
    }

    public ModelEntry? Model(Node node)
    {
        if (NameOf(node, "model", finder.Catalog.ModelNames) is not { } nameNode)
        {
            return null;
        }

        var sourceNode = HasOptionNamedSource(nameNode) ? null : ValueOf(node, SourceKey);
        var found = sourceNode is null ? finder.Find(nameNode, mistakes) : finder.Inline(nameNode, sourceNode, mistakes);
        if (found is null)
        {
            return null;
        }

        var isNamedHere = sourceNode is not null && finder.Catalog.LanguageOf(((TextNode)nameNode).Text.Trim()) is null;
        var name = isNamedHere ? ((TextNode)nameNode).Text.Trim() : found.Model.Name;
        var takesDerived = DerivedBinder.IsFree(found.Model);
        string[] ownKeys = takesDerived ? [.. ModelKeys, DerivedBinder.Key] : ModelKeys;
        var bound = Bind(found.Model, name, node, "model", found.Source is null ? ownKeys : [SourceKey, .. ownKeys]);
        var (model, label, options, keys) = bound;
        if (ParameterBinder.Create(model, options, node.Place, mistakes) is not { } parameters)
        {
            return null;
        }

        var declared = model.GetParameters(options);
        var common = GroupBinder.WithoutGroups(keys, declared);
        var configured = parameters.Configure(common.GetValueOrDefault("bounds"), common.GetValueOrDefault("fix"));
        return new ModelEntry(node.Place, label, configured)
        {
            Given = [.. bound.Given.Where(key => key != SourceKey || sourceNode is null)],
            Source = found.Source,
            Derived = takesDerived ? DerivedBinder.Bind(keys.GetValueOrDefault(DerivedBinder.Key), model, options, finder.Catalog, mistakes) : null,
            GroupKeys = GroupBinder.Keep(keys, declared),
            Start = GroupBinder.Point(keys.GetValueOrDefault("start"), parameters, configured),
            At = GroupBinder.Point(keys.GetValueOrDefault("at"), parameters, configured),
            Estimators = LabelList(keys, "estimators"),
        };
    }

    private string[] LabelList(Dictionary<string, Node> keys, string key) => [.. Mistakes.Items(keys.GetValueOrDefault(key)).Select(item => mistakes.Text(item, key) ?? "")];

    /// <summary>A plugin's model may have an option of that name, and keeps it.</summary>
    private bool HasOptionNamedSource(Node nameNode) => nameNode is TextNode name && finder.Catalog.FromPlugins<IModel>().Any(
        model => Names.Fold(model.Name) == Names.Fold(name.Text) && model.Options.Any(option => Names.Fold(option.Name) == SourceKey));

    private static Node? ValueOf(Node node, string key)
    {
        var entries = (node as MapNode)?.Entries ?? [];
        var spelling = Names.Match(key, entries.Select(entry => entry.Key.Text));
        return entries.FirstOrDefault(entry => entry.Key.Text == spelling)?.Value;
    }

    private Node? NameOf(Node node, string kind, IEnumerable<string> known)
    {
        var nameNode = node is MapNode ? ValueOf(node, "name") : node;
        if (nameNode is null)
        {
            mistakes.Add(node.Place, $"this {kind} needs a 'name', as in {{name: {known.FirstOrDefault()}}}.");
        }

        return nameNode;
    }

    private Bound<T>? Entry<T>(Node node, string kind, string[] extraKeys)
        where T : class, IComponent
    {
        var components = finder.Catalog.All<T>().ToList();
        var known = components.ConvertAll(component => component.Name);
        var name = mistakes.Choice(NameOf(node, kind, known), kind, known);
        return name is null ? null : Bind(components[known.IndexOf(name)], name, node, kind, extraKeys);
    }

    private Bound<T> Bind<T>(T component, string name, Node node, string kind, string[] extraKeys)
        where T : IComponent
    {
        string[] known = ["name", "label", .. extraKeys, .. component.Options.Select(option => option.Name)];
        var keys = mistakes.Keys(node as MapNode, $"{kind} '{name}'", known, "key or option");
        return new(component, mistakes.Text(keys.GetValueOrDefault("label"), "label") ?? name, mistakes.Options(component.Options, keys), keys);
    }

    private sealed record Bound<T>(T Component, string Label, OptionValues Options, Dictionary<string, Node> Keys)
        where T : IComponent
    {
        /// <summary>The keys that the user chose. A study from a result's provenance spells out every default, and those are no choices.</summary>
        public string[] Given
        {
            get
            {
                var defaults = Component.Options.Where(option => option.Default is not null).ToList();
                var isSpelledOut = Keys.ContainsKey("label") && defaults.TrueForAll(option => Keys.ContainsKey(option.Name));
                var unchanged = defaults.Where(option => Equals(option.Default, Options.All[option.Name])).Select(option => option.Name);
                return isSpelledOut ? [.. Keys.Keys.Except([.. unchanged, "starts"])] : [.. Keys.Keys];
            }
        }
    }
}
