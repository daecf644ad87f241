namespace Ham.Tests;

/// <summary>Panels, and models configured for them.</summary>
internal static class PanelSamples
{
    /// <summary>Groups g0, g1 and so on of noise in y and x, each with two earlier rows.</summary>
    public static Sample Noise(params int[] lengths) =>
        Samples.Stack([.. lengths.Select((rows, g) => ($"g{g}", Systems.Rows(Systems.Noise(rows + 2, seed: g + 1, "y", "x"), first: 2)))]);

    public static Sample Reversed(Sample panel) => Samples.Stack([.. panel.Groups.Reverse().Select(group => (group.Name, group.Rows))]);

    public static ConfiguredModel On(this IModel model, Sample sample)
    {
        var options = new OptionValues(model.Options);
        var all = GroupParameters.Expand(model.GetParameters(options), [.. sample.Groups.Select(group => group.Name)]);
        return new ConfiguredModel(model, options, all, new Dictionary<string, double>());
    }
}
