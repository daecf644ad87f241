namespace Ham.Engine;

/// <summary>
/// Binds parameters by group, in two steps, since only the data name the groups.
/// A key such as <c>level[IBM]</c> is for one group, and <c>level</c> for all that have no key of their own.
/// </summary>
internal static class GroupBinder
{
    private static readonly string[] Points = ["start", "at"];
    private static readonly string[] ParameterKeys = ["bounds", "fix", .. Points];

    /// <summary>The keys to keep for <see cref="Expand"/>; null if no parameter is by group.</summary>
    public static Dictionary<string, MapNode>? Keep(Dictionary<string, Node> keys, IReadOnlyList<Parameter> declared) =>
        declared.Any(parameter => parameter.ByGroup)
            ? ParameterKeys.Where(key => keys.GetValueOrDefault(key) is MapNode).ToDictionary(key => key, key => (MapNode)keys[key])
            : null;

    /// <summary>The keys as they can be judged without the groups.</summary>
    public static Dictionary<string, Node> WithoutGroups(Dictionary<string, Node> keys, IReadOnlyList<Parameter> declared)
    {
        var common = new Dictionary<string, Node>(keys);
        foreach (var (key, map) in Keep(keys, declared) ?? [])
        {
            common[key] = map with { Entries = [.. map.Entries.Where(entry => OwnerOf(entry, declared) is null)] };
        }

        return common;
    }

    /// <summary>The parameters for which a point has a value in some group.</summary>
    public static IEnumerable<string> Families(Node? point, IReadOnlyList<Parameter> declared) =>
        ((point as MapNode)?.Entries ?? []).Select(entry => OwnerOf(entry, declared)?.Parameter.Name).OfType<string>().Distinct();

    /// <summary>A point of a model whose groups are not known yet. One that names a group is judged only by <see cref="Expand"/>.</summary>
    public static double[]? Point(Node? node, ParameterBinder binder, ConfiguredModel model) =>
        Families(node, model.AllParameters).Any() ? [.. model.Parameters.Select(parameter => parameter.Typical)] : binder.Point(node, model);

    /// <summary>The entry on a panel of <paramref name="groups"/>, or with none on a plain series.</summary>
    /// <param name="known">All the data's groups. A key for one that this sample leaves out is no mistake.</param>
    /// <exception cref="HamException">A key names no group, or its value is wrong.</exception>
    public static ModelEntry Expand(ModelEntry entry, IReadOnlyList<string> groups, IReadOnlyList<string> known)
    {
        if (entry.GroupKeys is not { } keys)
        {
            return entry;
        }

        var (model, options, mistakes) = (entry.Model.Model, entry.Model.Options, new Mistakes());
        var declared = model.GetParameters(options);
        var parameters = GroupParameters.Expand(declared, groups);
        MapNode? Spread(string key, IReadOnlyDictionary<string, double>? held = null) =>
            keys.TryGetValue(key, out var map) ? ForEachGroup(map, declared, parameters, known, held, mistakes) : null;

        var binder = new ParameterBinder(model, options, parameters, mistakes);
        var configured = binder.Configure(Spread("bounds"), Spread("fix"));
        var (start, at) = (Spread("start", configured.Fixed), Spread("at", configured.Fixed));
        mistakes.ThrowIfAny();
        var expanded = entry with
        {
            Model = configured,
            GroupKeys = null,
            Start = binder.Point(start, configured),
            At = at is null ? entry.At : binder.Point(at, configured),
        };
        mistakes.ThrowIfAny();
        return expanded;
    }

    /// <param name="held">The fixed parameters, which a value for all groups passes over.</param>
    private static MapNode ForEachGroup(
        MapNode map,
        IReadOnlyList<Parameter> declared,
        IReadOnlyList<Parameter> parameters,
        IReadOnlyList<string> known,
        IReadOnlyDictionary<string, double>? held,
        Mistakes mistakes)
    {
        var (names, knownSet) = (parameters.Select(parameter => parameter.Name).ToHashSet(), known.ToHashSet());
        var entries = new List<MapEntry>();
        foreach (var entry in map.Entries)
        {
            if (OwnerOf(entry, declared) is not var (parameter, typed))
            {
                continue;
            }

            if ((knownSet.Contains(typed) ? typed : Names.Match(typed, known)) is not { } group)
            {
                var advice = known.Count == 0 ? "These data are no panel; name its column of groups with --group." : Names.Suggest(typed, known);
                mistakes.Add(entry.Key.Place, $"there is no group '{Names.Clip(typed)}' for {parameter.Name}. {advice}");
            }
            else if (names.Contains($"{parameter.Name}[{group}]"))
            {
                entries.Add(MapEntry.Of($"{parameter.Name}[{group}]", entry.Value));
            }
        }

        var own = entries.Select(entry => entry.Key.Text).ToHashSet();
        foreach (var entry in map.Entries.Where(entry => OwnerOf(entry, declared) is null))
        {
            var family = Names.Match(entry.Key.Text, declared.Select(parameter => parameter.Name));
            var members = parameters.Where(parameter => parameter.Group is not null && parameter.Family == family).Select(parameter => parameter.Name).ToList();
            var rest = members.Where(name => !own.Contains(name) && held?.ContainsKey(name) != true);
            entries.AddRange(members.Count == 0 ? [entry] : rest.Select(name => MapEntry.Of(name, entry.Value)));
        }

        return map with { Entries = entries };
    }

    private static (Parameter Parameter, string Group)? OwnerOf(MapEntry entry, IReadOnlyList<Parameter> declared)
    {
        var key = entry.Key.Text.Trim();
        bool Owns(Parameter parameter) => parameter.ByGroup && key.StartsWith($"{parameter.Name}[", StringComparison.Ordinal) && key[^1] == ']';
        return declared.FirstOrDefault(Owns) is { } owner ? (owner, key[(owner.Name.Length + 1)..^1].Trim()) : null;
    }
}
