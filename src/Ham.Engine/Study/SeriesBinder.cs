namespace Ham.Engine;

/// <summary>Binds the <c>series</c> key of a study's data. Its names are the models', so case matters in them.</summary>
internal static class SeriesBinder
{
    public const string Key = "series";

    public static List<SeriesSpec> Bind(Node? node, Mistakes mistakes)
    {
        var bound = new List<SeriesSpec>();
        if (node is not (MapNode or null))
        {
            mistakes.Add(node.Place, "series must pair names with columns, as in 'series: {rate: GS10}'.");
        }

        foreach (var (key, value) in (node as MapNode)?.Entries ?? [])
        {
            var name = key.Text.Trim();
            if (bound.Count == Limits.Series)
            {
                mistakes.Add(key.Place, $"there are more than the limit of {Limits.Series} series.");
                break;
            }

            if (name.Length == 0)
            {
                mistakes.Add(key.Place, "a series needs a name, as in 'series: {rate: GS10}'.");
            }
            else if (bound.Exists(series => series.Name == name))
            {
                mistakes.Add(key.Place, $"the series {Names.Clip(name)} is given twice; keep one.");
            }
            else
            {
                bound.Add(BindOne(name, value, mistakes));
            }
        }

        return bound;
    }

    private static SeriesSpec BindOne(string name, Node node, Mistakes mistakes)
    {
        var what = $"the series {Names.Clip(name)}";
        if (node is not MapNode)
        {
            var column = mistakes.Text(node, what);
            return new SeriesSpec(name, string.IsNullOrEmpty(column) ? name : column);
        }

        var keys = mistakes.Keys(node, what, ["file", "column", .. SeriesSpec.FileKeys.Select(key => key.Name)]);
        var file = mistakes.Text(keys.GetValueOrDefault("file"), "file");
        var settings = new Dictionary<string, string>();
        foreach (var key in SeriesSpec.FileKeys.Where(key => keys.ContainsKey(key.Name)))
        {
            if (file is null)
            {
                mistakes.Add(keys[key.Name].Place, $"{key.Name} has no effect on {what}, which has no file of its own.");
            }
            else if (DataBinder.Setting(key, keys[key.Name], mistakes) is { } value)
            {
                settings[key.Name] = value;
            }
        }

        var named = mistakes.Text(keys.GetValueOrDefault("column"), "column");
        return new SeriesSpec(name, named ?? (file is null ? name : null), file) { Settings = settings };
    }
}
