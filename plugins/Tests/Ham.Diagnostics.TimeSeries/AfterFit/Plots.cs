namespace Ham.Diagnostics.TimeSeries;

/// <summary>Gathers like plots in one figure: a panel's groups, or the elements of an indexed output.</summary>
internal static class Plots
{
    /// <summary>The layers of all the plots, each marked with its plot's name if there are several.</summary>
    public static Layer[] Gather(IEnumerable<(string Name, Layer[] Layers)> plots)
    {
        var all = plots.ToList();
        return all.Count == 1 ? all[0].Layers : [.. all.SelectMany(plot => plot.Layers, (plot, layer) => layer with { Panel = plot.Name })];
    }
}
