namespace Ham.Reporting;

/// <summary>Parts a figure over a panel's rows, which stand group after group, into a small one for each group.</summary>
internal static class SmallMultiples
{
    public const int MostPanels = 12;

    /// <summary>Any other figure stays as it is.</summary>
    public static Chart Of(Figure figure, SampleSeries? sample)
    {
        if (sample?.Groups is not { Count: > 1 } groups || figure.XAxis != AxisKind.Date || !figure.Layers.Any(layer => Spans(layer, sample)))
        {
            return figure;
        }

        var count = Math.Min(groups.Count, MostPanels);
        var shown = Enumerable.Range(0, count).Select(index => groups[index * (groups.Count - 1) / (count - 1)]);
        var which = count == groups.Count ? "Each group has" : $"These are {count} of the {groups.Count} groups, taken at even steps, each with";
        Figure Panel(GroupRows group) => figure with
        {
            Title = group.Name,
            Layers = [.. figure.Layers.Select(layer => Spans(layer, sample) ? Slice(layer, group, sample.Days.Count - layer.X.Count) : layer)],
        };
        return new(figure with { Title = $"{figure.Title}. {which} its own scale" }) { Panels = [.. shown.Select(Panel)] };
    }

    /// <summary>Whether it runs over several groups to the panel's last row. It may leave out a burn-in at the start.</summary>
    private static bool Spans(Layer layer, SampleSeries sample) =>
        layer.X.Count > sample.Groups![^1].Rows && layer.X.SequenceEqual(sample.Days.TakeLast(layer.X.Count));

    private static Layer Slice(Layer layer, GroupRows group, int skipped)
    {
        var rows = Math.Max(0, group.Start - skipped)..Math.Max(0, group.Start + group.Rows - skipped);
        return layer with { X = [.. layer.X.Take(rows)], Y = [.. layer.Y.Take(rows)], Upper = layer.Upper?.Take(rows).ToList() };
    }
}
