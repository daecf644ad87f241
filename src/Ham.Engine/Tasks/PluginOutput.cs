namespace Ham.Engine;

/// <summary>Rejects malformed tables and figures where they arise, so that one plugin's slip cannot break the report.</summary>
internal static class PluginOutput
{
    public static void Check(IEnumerable<Table> tables, IEnumerable<Figure> figures)
    {
        if (tables.FirstOrDefault(table => table.Columns.Count == 0 || table.Rows.Any(row => row.Count != table.Columns.Count)) is { } ragged)
        {
            throw new HamException($"Each row of table '{ragged.Name}' must have one cell for each of its {ragged.Columns.Count} columns.");
        }

        static bool IsUneven(Layer layer) => layer.Y.Count != layer.X.Count || (layer.Kind == LayerKind.Band && layer.Upper?.Count != layer.X.Count);
        if (figures.FirstOrDefault(figure => figure.Layers.Any(IsUneven)) is { } uneven)
        {
            throw new HamException($"Each layer of figure '{uneven.Name}' must have as many values as positions, and a band needs its upper edge.");
        }
    }
}
