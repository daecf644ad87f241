namespace Ham.Reporting;

internal static class CatalogReport
{
    public static void Write(TerminalWriter writer, PluginCatalog catalog)
    {
        foreach (var kind in catalog.Entries.GroupBy(entry => entry.Kind).OrderBy(kind => kind.Key switch { "model" => 0, "estimator" => 1, _ => 2 }))
        {
            writer.Line($"{kind.Key.ToUpperInvariant()}S");
            foreach (var entry in kind)
            {
                var (_, component, plugin) = entry;
                writer.Line();
                writer.Line($"  {entry.Name}  ({entry.File?.FileName ?? $"{plugin.Name} {plugin.Version}"})");
                writer.Paragraph($"    {component.Description}", "    ");
                foreach (var problem in catalog.Problems.Where(problem => problem.Path == plugin.Path && problem.Kind != ProblemKind.PartNotLoaded))
                {
                    writer.Paragraph($"    warning: {problem.Cause}", "        ");
                }

                if (component is IModel model)
                {
                    var parameters = model.GetParameters(new OptionValues(model.Options)).Select(p => $"{p.Name} [{Bounds.Text(p.Lower)}, {Bounds.Text(p.Upper)}]");
                    writer.Paragraph($"    parameters: {string.Join(", ", parameters.DefaultIfEmpty("none"))}", "        ");
                }

                foreach (var option in component.Options)
                {
                    writer.Paragraph($"    {option.Name}={Range(option)}: {option.Description}{Default(option)}", "        ");
                }
            }

            writer.Line();
        }
    }

    /// <summary>Every model, with the estimators that apply to it.</summary>
    public static void Models(TerminalWriter writer, PluginCatalog catalog)
    {
        foreach (var entry in catalog.Entries)
        {
            if (entry.Component is IModel model)
            {
                writer.Line($"{entry.Name}  ({entry.File?.FileName ?? $"plugin {entry.Plugin.Name}"})");
                if (model.Description.Length > 0)
                {
                    writer.Paragraph($"  {model.Description}");
                }

                var parameters = model.GetParameters(new OptionValues(model.Options)).Select(parameter => parameter.Name);
                writer.Paragraph($"  parameters: {string.Join(", ", parameters.DefaultIfEmpty("none"))}", "      ");
                writer.Paragraph($"  estimators: {Applying(ModelUse.Of(model, catalog))}", "      ");
                writer.Line();
            }
        }
    }

    /// <summary>One model in full: its parameters and options, what it reads, and why any estimator does not apply.</summary>
    public static void Model(TerminalWriter writer, IModel model, PluginCatalog catalog, string defaultEstimator)
    {
        var options = new OptionValues(model.Options);
        writer.Paragraph($"model {model.Name}{(model.Description.Length > 0 ? ": " : "")}{model.Description}");
        if (model.GetParameters(options) is { Count: > 0 } parameters)
        {
            writer.Table(
                ["parameter", "lower", "upper", "typical", "description"],
                parameters.Select(p => new[] { p.Name, Bounds.Text(p.Lower), Bounds.Text(p.Upper), $"{p.Typical:G6}", p.Description }),
                1, 2, 3);
        }
        else
        {
            writer.Line("parameters: none");
        }

        if (model.Options.Count > 0)
        {
            writer.Paragraph($"options: {string.Join(", ", model.Options.Select(option => $"{option.Name}{Default(option)}"))}");
        }

        foreach (var fact in model.Describe(options))
        {
            writer.Paragraph(fact);
        }

        var uses = ModelUse.Of(model, catalog);
        var isDefaultUsable = uses.Exists(use => use.Estimator == defaultEstimator && use.Refusal is null);
        writer.Paragraph($"estimators: {Applying(uses)}{(isDefaultUsable ? $" (by default {defaultEstimator})" : "")}");
        foreach (var refused in uses.Where(use => use.Refusal is not null).GroupBy(use => use.Refusal, use => use.Estimator))
        {
            writer.Paragraph($"  not {string.Join(", ", refused)}: {refused.Key}", "      ");
        }
    }

    private static string Applying(List<ModelUse> uses) =>
        string.Join(", ", uses.Where(use => use.Refusal is null).Select(use => use.Estimator).DefaultIfEmpty("none"));

    private static string Range(OptionSpec option) => option.Type switch
    {
        OptionType.Flag => "true|false",
        OptionType.Text => "TEXT",
        OptionType.Choice => string.Join('|', option.Choices),
        _ when option is { Minimum: double.MinValue, Maximum: double.MaxValue } => "NUMBER",
        _ => $"{option.Minimum}..{option.Maximum}",
    };

    private static string Default(OptionSpec option) => option.Default is null ? "" : $" (default {$"{option.Default}".ToLowerInvariant()})";
}
