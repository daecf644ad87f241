namespace Ham.Engine;

/// <summary>Binds a study's <c>data</c> key.</summary>
internal static class DataBinder
{
    public static DataSpec Bind(Node? node, string studyPlace, bool required, Mistakes mistakes)
    {
        string[] known = ["file", .. DataSpec.Keys.Select(key => key.Name), SeriesBinder.Key];
        var keys = node is TextNode ? new() { ["file"] = node } : mistakes.Keys(node, "data", known, hint: Misplaced);
        var spec = new DataSpec(mistakes.Text(keys.GetValueOrDefault("file"), "file") ?? "");
        foreach (var key in DataSpec.Keys)
        {
            var value = Setting(key, keys.GetValueOrDefault(key.Name), mistakes);
            spec = value is null ? spec : spec.With(key.Name, value);
        }

        spec = spec with { Series = SeriesBinder.Bind(keys.GetValueOrDefault(SeriesBinder.Key), mistakes) };

        if (required && spec.File.Length == 0)
        {
            mistakes.Add(node?.Place ?? studyPlace, "the study needs a data file, as in 'data: {file: prices.csv}'.");
        }

        if (spec["dividend-file"] is not null && spec["fundamental-file"] is not null)
        {
            mistakes.Add(keys["fundamental-file"].Place, "give a dividend-file or a fundamental-file, not both.");
        }

        if (spec["aggregate"] is not null && spec["resample"] is null && spec.JoinedRole is null && !spec.SeriesFiles.Any())
        {
            mistakes.Add(keys["aggregate"].Place, "aggregate has no effect without resample; give the frequency to convert to.");
        }

        foreach (var key in spec.Settings.Keys.Where(key => DataSpec.IsForSecondFile(key) && spec.JoinedRole is null))
        {
            mistakes.Add(keys[key].Place, $"{key} has no effect without dividend-file or fundamental-file.");
        }

        if (spec["time-zone"] is { } zone && LocalDates.FindZone(zone) is null)
        {
            mistakes.Add(keys["time-zone"].Place, LocalDates.NoSuchZone(zone));
        }

        CheckReturns(keys, mistakes);
        return spec;
    }

    public static string? Setting(DataKey key, Node? given, Mistakes mistakes) => key switch
    {
        { Name: "where" } => Conditions(given, mistakes),
        { Choices: [] } => mistakes.Text(given, key.Name),
        _ => mistakes.Choice(given, key.Name, key.Choices),
    };

    /// <summary>What a study says of its data, without judging the rest of it or reporting any mistake.</summary>
    public static DataSpec Peek(Node study) => Bind(Under(study, "data"), "", required: false, new Mistakes());

    /// <summary>Where a study names its data file and any second one.</summary>
    public static (TextNode? Main, TextNode? Joined) FileNodes(Node study) => Under(study, "data") is var data && data is TextNode only
        ? (only, null)
        : (Under(data, "file") as TextNode, (Under(data, "dividend-file") ?? Under(data, "fundamental-file")) as TextNode);

    private static void CheckReturns(Dictionary<string, Node> keys, Mistakes mistakes)
    {
        var (returns, unit) = (keys.GetValueOrDefault("returns"), keys.GetValueOrDefault("returns-unit"));
        if (returns is not null && unit is null)
        {
            mistakes.Add(returns.Place, $"returns need a unit, which has no default. Set --returns-unit to one of {string.Join(", ", Returns.Units)}.");
        }

        if (returns is null && unit is not null)
        {
            mistakes.Add(unit.Place, "returns-unit has no effect without returns; name their column with --returns.");
        }

        if (returns is not null && keys.ContainsKey("price"))
        {
            mistakes.Add(returns.Place, "give prices or returns, not both.");
        }
    }

    /// <summary>A map of columns to values, or a list of COL=VALUE, as one text with a condition a line, which binds to itself.</summary>
    private static string? Conditions(Node? node, Mistakes mistakes)
    {
        var conditions = new List<string>();
        void Add(Node item, string prefix)
        {
            foreach (var line in mistakes.Text(item, "where")?.Split(DataSpec.ConditionSeparator) ?? [])
            {
                if (DataSpec.ParseCondition(prefix + line) is var (column, value))
                {
                    conditions.Add($"{column}={value}");
                }
                else
                {
                    mistakes.Add(item.Place, $"where needs the form COL=VALUE, not '{Names.Clip(prefix + line)}'.");
                }
            }
        }

        foreach (var item in Mistakes.Items(node))
        {
            if (item is not MapNode map)
            {
                Add(item, "");
                continue;
            }

            foreach (var (column, values) in map.Entries)
            {
                Mistakes.Items(values).DefaultIfEmpty(values).ToList().ForEach(value => Add(value, $"{column.Text}="));
            }
        }

        return conditions.Count == 0 ? null : string.Join(DataSpec.ConditionSeparator, conditions);
    }

    public static Node? Under(Node? map, string key) =>
        (map as MapNode)?.Entries.FirstOrDefault(entry => Names.Fold(entry.Key.Text) == Names.Fold(key) && entry.Value is not TextNode { Text: "" })?.Value;

    private static string? Misplaced(string key) => Names.Match(key, StudyBinder.StudyKeys) is null ? null : "It belongs at the top level of the study, not under data.";
}
