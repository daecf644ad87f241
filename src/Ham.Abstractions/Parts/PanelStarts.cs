namespace Ham.Abstractions;

/// <summary>A model's starting values on a panel: a group's own parameter from its own rows, and a common one from all.</summary>
internal static class PanelStarts
{
    public static Dictionary<string, double> Of(IModel model, OptionValues options, IReadOnlyList<Parameter> all, Sample panel)
    {
        // Cut loose from the panel, a group has means of its own.
        var alone = panel.Groups.ToDictionary(
            group => group.Name, group => new Lazy<IReadOnlyDictionary<string, double>>(() => model.SuggestStart(group.Rows with { Calibration = null! }, options)));
        double InGroup(string group, string family) => alone[group].Value.GetValueOrDefault(family, double.NaN);
        double MeanOverRows(string family)
        {
            var known = panel.Groups.Where(group => double.IsFinite(InGroup(group.Name, family))).ToList();
            return known.Sum(group => group.Rows.Length * InGroup(group.Name, family)) / known.Sum(group => group.Rows.Length);
        }

        var pooled = ModelParts.Of(model, options).TakesPanels
            ? model.SuggestStart(panel, options)
            : all.Select(parameter => parameter.Family).Distinct().ToDictionary(family => family, MeanOverRows);
        double Start(Parameter parameter) =>
            parameter.Group is { } group && InGroup(group, parameter.Family) is var own && double.IsFinite(own) ? own : pooled[parameter.Family];
        return all
            .Where(parameter => pooled.ContainsKey(parameter.Family) && !double.IsNaN(Start(parameter)))
            .ToDictionary(parameter => parameter.Name, Start);
    }
}
