namespace Ham.Reporting;

internal static class CatalogReport
{
    public static void Write(TerminalWriter writer, PluginCatalog catalog)
    {
        foreach (var kind in catalog.Entries.GroupBy(entry => entry.Kind).OrderBy(kind => kind.Key switch { "model" => 0, "estimator" => 1, _ => 2 }))
        {
            writer.Line($"{kind.Key.ToUpperInvariant()}S");
            foreach (var (_, component, plugin) in kind)
            {
                writer.Line();
                writer.Line($"  {component.Name}  ({plugin.Name} {plugin.Version})");
                writer.Paragraph($"    {component.Description}", "    ");
                foreach (var problem in catalog.Problems.Where(problem => problem.Path == plugin.Path && problem.Kind != ProblemKind.PartNotLoaded))
                {
                    writer.Paragraph($"    warning: {problem.Cause}", "        ");
                }

                if (component is IModel model)
                {
                    var parameters = model.GetParameters(new OptionValues(model.Options)).Select(p => $"{p.Name} [{p.Lower}, {p.Upper}]");
                    writer.Paragraph($"    parameters: {string.Join(", ", parameters)}", "        ");
                }

                foreach (var option in component.Options)
                {
                    writer.Paragraph($"    {option.Name}={Range(option)}: {option.Description}{Default(option)}", "        ");
                }
            }

            writer.Line();
        }
    }

    private static string Range(OptionSpec option) => option.Type switch
    {
        OptionType.Flag => "true|false",
        OptionType.Choice => string.Join('|', option.Choices),
        _ => $"{option.Minimum}..{option.Maximum}",
    };

    private static string Default(OptionSpec option) => option.Default is null ? "" : $" (default {$"{option.Default}".ToLowerInvariant()})";
}
