namespace Ham.Host;

/// <summary>For the commands that run a model and estimate nothing, where <c>--at</c> may leave parameters out.</summary>
internal static class TypicalPoint
{
    public const string Help = "The parameters; any that is left out takes its typical value";

    /// <summary>The model at a whole point, and a note of the values that were filled in to make it whole.</summary>
    public static (ModelEntry? Entry, string[] Notes) Bind(MapNode node, Session session, Mistakes mistakes)
    {
        var withoutPoint = node with { Entries = [.. node.Entries.Where(key => key.Key.Text != "at")] };
        if (new EntryBinder(session.Models, mistakes).Model(withoutPoint) is not { } entry)
        {
            return (null, []);
        }

        var configured = entry.Model;
        var given = (node.Entries.FirstOrDefault(key => key.Key.Text == "at")?.Value as MapNode)?.Entries ?? [];
        var named = given.Select(pair => Names.Match(pair.Key.Text, configured.Parameters.Select(parameter => parameter.Name))).ToList();
        var missing = configured.Parameters.Where(parameter => !named.Contains(parameter.Name)).ToList();
        var filled = missing.Select(parameter => MapEntry.Of(parameter.Name, new TextNode("--at", $"{parameter.Typical:R}")));
        var binder = new ParameterBinder(configured.Model, configured.Options, configured.AllParameters, mistakes);
        var whole = new MapNode("--at", [.. given, .. filled]);
        var point = GroupBinder.Point(whole, binder, configured);
        var groupKeys = entry.GroupKeys is null ? null : new Dictionary<string, MapNode>(entry.GroupKeys) { ["at"] = whole };
        var ofSomeGroups = GroupBinder.Families(whole, configured.AllParameters).ToList();
        string Named(Parameter parameter) => ofSomeGroups.Contains(parameter.Name) ? $"any other group's {parameter.Name}" : parameter.Name;
        var values = string.Join(", ", missing.Select(parameter => $"{Named(parameter)} = {parameter.Typical:G6}"));
        return (entry with { At = point, GroupKeys = groupKeys }, missing.Count == 0 ? [] : [$"these take their typical values: {values}."]);
    }
}
