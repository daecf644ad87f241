namespace Ham.Engine;

/// <summary>Binds a study's <c>data</c> key.</summary>
internal static class DataBinder
{
    public static DataSpec Bind(Node? node, string studyPlace, bool required, Mistakes mistakes)
    {
        var keys = node is TextNode ? new() { ["file"] = node } : mistakes.Keys(node, "data", ["file", .. DataSpec.Keys.Select(key => key.Name)], hint: Misplaced);
        var spec = new DataSpec(mistakes.Text(keys.GetValueOrDefault("file"), "file") ?? "");
        foreach (var key in DataSpec.Keys)
        {
            var given = keys.GetValueOrDefault(key.Name);
            spec = (key.Choices.Length == 0 ? mistakes.Text(given, key.Name) : mistakes.Choice(given, key.Name, key.Choices)) is { } value ? spec.With(key.Name, value) : spec;
        }

        if (required && spec.File.Length == 0)
        {
            mistakes.Add(node?.Place ?? studyPlace, "the study needs a data file, as in 'data: {file: prices.csv}'.");
        }

        string? Source(string role) => spec[$"{role}-file"] is not null ? $"{role}-file" : spec[role] is { } column && Names.Fold(column) != "none" ? role : null;
        if (Source("dividend") is not null && Source("fundamental") is { } second)
        {
            mistakes.Add(keys[second].Place, "give a dividend or a fundamental, not both.");
        }

        if (spec["aggregate"] is not null && spec["resample"] is null && spec.JoinedRole is null)
        {
            mistakes.Add(keys["aggregate"].Place, "aggregate has no effect without resample; give the frequency to convert to.");
        }

        foreach (var key in spec.Settings.Keys.Where(key => DataSpec.IsForSecondFile(key) && spec.JoinedRole is null))
        {
            mistakes.Add(keys[key].Place, $"{key} has no effect without dividend-file or fundamental-file.");
        }

        return spec;
    }

    /// <summary>What a study says of its data, without judging the rest of it or reporting any mistake.</summary>
    public static DataSpec Peek(Node study) => Bind(Under(study, "data"), "", required: false, new Mistakes());

    /// <summary>Where a study names its data file and any second one.</summary>
    public static (TextNode? Main, TextNode? Joined) FileNodes(Node study) => Under(study, "data") is var data && data is TextNode only
        ? (only, null)
        : (Under(data, "file") as TextNode, (Under(data, "dividend-file") ?? Under(data, "fundamental-file")) as TextNode);

    private static Node? Under(Node? map, string key) =>
        (map as MapNode)?.Entries.FirstOrDefault(entry => Names.Fold(entry.Key.Text) == Names.Fold(key) && entry.Value is not TextNode { Text: "" })?.Value;

    private static string? Misplaced(string key) => Names.Match(key, StudyBinder.StudyKeys) is null ? null : "It belongs at the top level of the study, not under data.";
}
