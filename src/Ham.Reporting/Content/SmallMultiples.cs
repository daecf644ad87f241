namespace Ham.Reporting;

/// <summary>Parts a figure into small plots: those that its layers name, or one for each group where it runs over a panel's rows.</summary>
internal static class SmallMultiples
{
    public const int MostPanels = 12;

    /// <summary>Any other figure stays as it is.</summary>
    public static Chart Of(Figure figure, SampleSeries? sample)
    {
        var layers = figure.Layers.SelectMany(layer => ByGroup(layer, figure, sample)).ToList();
        var names = layers.Select(layer => layer.Panel).OfType<string>().Distinct().ToList();
        if (names.Count == 0)
        {
            return figure;
        }

        var count = Math.Min(names.Count, MostPanels);
        var shown = Enumerable.Range(0, count).Select(index => names[index * (names.Count - 1) / Math.Max(1, count - 1)]);
        Figure Panel(string name) => figure with { Title = name, Layers = layers.FindAll(layer => (layer.Panel ?? name) == name) };

        var areGroups = sample?.Groups?.Any(group => group.Name == names[0]) == true;
        var caption = Caption(figure, areGroups ? "group" : "plot", count, names.Count);
        var legend = layers.DistinctBy(layer => (layer.Kind, layer.Label)).ToList();
        return new(figure with { Title = caption, Layers = legend }) { Panels = [.. shown.Select(Panel)] };
    }

    /// <summary>A small plot has no room to name its axes.</summary>
    private static string Caption(Figure figure, string noun, int shown, int all)
    {
        var which = shown == all ? $"Each {noun} has" : $"These are {shown} of the {all} {noun}s, taken at even steps, each with";
        var across = figure.XLabel is null ? "" : $". Horizontal axis: {figure.XLabel}";
        return $"{figure.Title}. {which} its own scale{across}";
    }

    private static IEnumerable<Layer> ByGroup(Layer layer, Figure figure, SampleSeries? sample) =>
        layer.Panel is null && figure.XAxis == AxisKind.Date && sample?.Groups is { Count: > 1 } groups && Spans(layer, sample)
            ? groups.Select(group => Slice(layer, group, skipped: sample.Days.Count - layer.X.Count))
            : [layer];

    /// <summary>Whether it runs over several groups to the panel's last row. It may leave out a burn-in at the start.</summary>
    private static bool Spans(Layer layer, SampleSeries sample) =>
        layer.X.Count > sample.Groups![^1].Rows && layer.X.SequenceEqual(sample.Days.TakeLast(layer.X.Count));

    private static Layer Slice(Layer layer, GroupRows group, int skipped)
    {
        var rows = Math.Max(0, group.Start - skipped)..Math.Max(0, group.Start + group.Rows - skipped);
        List<double> Own(IReadOnlyList<double> values) => [.. values.Take(rows)];
        return layer with { Panel = group.Name, X = Own(layer.X), Y = Own(layer.Y), Upper = layer.Upper is { } upper ? Own(upper) : null };
    }
}
