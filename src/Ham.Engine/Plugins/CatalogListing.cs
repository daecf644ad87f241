using System.Text.Json.Nodes;

namespace Ham.Engine;

/// <summary>The catalogue as JSON.</summary>
internal static class CatalogListing
{
    /// <summary>Problems name paths on this machine, so a server leaves them out.</summary>
    public static JsonObject ToJson(PluginCatalog catalog, bool withProblems) => new()
    {
        ["formatVersion"] = 1,
        ["components"] = new JsonArray([.. catalog.Entries.Select(Component)]),
        ["problems"] = new JsonArray([.. catalog.Problems.Concat(catalog.BrokenModelFiles).Where(_ => withProblems).Select(Problem)]),
    };

    /// <summary>The models alone, each with the estimators that apply, and the reason for each that does not.</summary>
    public static JsonObject Models(PluginCatalog catalog, Func<IModel, string> defaultEstimator)
    {
        var models = new JsonArray();
        foreach (var entry in catalog.Entries)
        {
            if (entry.Component is IModel model)
            {
                var (json, uses) = (Component(entry), ModelUse.Of(model, catalog));
                json["estimators"] = new JsonArray([.. uses.Where(use => use.Refusal is null).Select(use => JsonValue.Create(use.Estimator))]);
                json["defaultEstimator"] = defaultEstimator(model);
                json["refusals"] = new JsonObject(
                    uses.Where(use => use.Refusal is not null).Select(use => KeyValuePair.Create(use.Estimator, (JsonNode?)use.Refusal)));
                models.Add(json);
            }
        }

        return new JsonObject { ["formatVersion"] = 1, ["models"] = models };
    }

    private static JsonObject Problem(PluginProblem problem) => new() { ["path"] = problem.Path, ["cause"] = problem.Cause };

    private static JsonObject Component(CatalogEntry entry)
    {
        var defaults = new OptionValues(entry.Component.Options);
        var json = new JsonObject
        {
            ["kind"] = entry.Kind,
            ["name"] = entry.Name,
            ["description"] = entry.Component.Description,
            ["plugin"] = entry.Plugin.Name,
            ["version"] = entry.Plugin.Version,
            ["options"] = new JsonArray([.. entry.Component.Options.Select(option => new JsonObject
            {
                ["name"] = option.Name,
                ["type"] = option.Type.ToString().ToLowerInvariant(),
                ["default"] = ResolvedStudy.Options(defaults)[option.Name]?.DeepClone(),
                ["minimum"] = option.Minimum,
                ["maximum"] = option.Maximum,
                ["choices"] = new JsonArray([.. option.Choices.Select(choice => JsonValue.Create(choice))]),
                ["description"] = option.Description,
            })]),
        };
        if (entry.File is { } file)
        {
            json["file"] = file.FileName;
        }

        if (entry.Component is IModel model)
        {
            json["parameters"] = new JsonArray([.. model.GetParameters(defaults).Select(p => new JsonObject
            {
                ["name"] = p.Name,
                ["lower"] = double.IsFinite(p.Lower) ? p.Lower : null,
                ["upper"] = double.IsFinite(p.Upper) ? p.Upper : null,
                ["description"] = p.Description,
            })]);
        }

        return json;
    }
}
