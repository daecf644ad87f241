using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Ham.Engine;

/// <summary>A JSON Schema of the study file for editors, made from what the loaded plugins declare.</summary>
internal static class StudySchema
{
    public static JsonObject Create(PluginCatalog catalog)
    {
        var sample = Map([
            ("name", Text("The sample's name in the results")),
            ("from", Text($"The first date: {DateBound.Forms}, or the number of a period")),
            ("to", Text("The last date")),
            ("brief", Typed("boolean", "Keeps the estimates, but no series or figures")),
            ("windows", Map([
                ("kind", Choice(["rolling", "expanding"], "Whether the start moves with the end")),
                ("length", Range("integer", 1, null, "The rows in a window, or in the first")),
                ("step", Range("integer", 1, null, "The rows between windows' ends")),
            ])),
            .. Shared(catalog),
        ]);
        var data = Map([
            ("file", Text("The data file, relative to the study")),
            .. DataSpec.Keys.Select(key => (key.Name, DataSetting(key))),
            (SeriesBinder.Key, FurtherSeries()),
        ]);
        var schema = Map([
            ("$schema", Text("Where an editor finds this schema")),
            ("version", Range("integer", 1, Study.FormatVersion, "The version of the study format")),
            ("title", Text("The report's heading")),
            ("data", Either(Text("The data file, relative to the study"), data)),
            ("samples", OneOrMany(sample)),
            ("seed", Range("integer", 0, null, "The seed of all randomness")),
            ("reference", Text("A file of printed figures to compare with")),
            ("montecarlo", Map([
                ("periods", Range("integer", 1, null, "The observations in each market, at least 20, or in each group of a panel")),
                ("groups", Range("integer", 1, Simulations.MaximumGroups, "The groups of each simulated panel")),
                ("replications", Range("integer", 1, null, "The number of markets")),
                ("lengths", Range("integer", 0, null, "In how many of the markets to measure the intervals' lengths")),
            ])),
            .. Shared(catalog),
        ]);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "Ham study");
        schema["definitions"] = new JsonObject
        {
            ["model"] = Models(catalog),
            ["estimator"] = Entries<IEstimator>(catalog, _ =>
            [
                ("starts", Range("integer", 1, EntryBinder.MaximumStarts, "The number of local searches")),
                (EntryBinder.AdaptiveStartsKey, Typed("boolean", "Stop when more starts are unlikely to help; the default without starts")),
            ]),
            ["diagnostic"] = Entries<IDiagnostic>(catalog, _ => [("models", Labels("models")), ("estimators", Labels("estimators"))]),
        };
        return schema;
    }

    private static JsonObject DataSetting(DataKey key)
    {
        if (key.Name != "where")
        {
            return key.Choices.Length > 0 ? Choice(key.Choices, key.Description) : Text(key.Description);
        }

        var byColumn = Typed("object", key.Description);
        byColumn["additionalProperties"] = OneOrMany(Text("The value that the column must have"));
        return OneOrMany(Either(Text($"{key.Description}, as {key.ValueName}"), byColumn));
    }

    private static JsonObject FurtherSeries()
    {
        var joined = Map([
            ("file", Text("A file that holds the series, joined by date")),
            ("column", Text("The series' column")),
            .. SeriesSpec.FileKeys.Select(key => (key.Name, DataSetting(key))),
        ]);
        var byName = Typed("object", "Further series, under the names that models know them by");
        byName["additionalProperties"] = Either(Text("The series' column in the data file"), joined);
        return byName;
    }

    private static (string, JsonObject)[] Shared(PluginCatalog catalog) =>
    [
        ("conventions", Either(Convention("All six conventions"), ConventionsByKey(catalog))),
        ("detrend", Choice(["linear", "none"], "Whether to remove linear trends from the logs")),
        ("moving-average", Range("integer", 2, 1000, "The length of the average in the trend signal")),
        .. StudyBinder.ListKeys.Select(key => (key, OneOrMany(new JsonObject { ["$ref"] = $"#/definitions/{key[..^1]}" }))),
    ];

    private static JsonObject ConventionsByKey(PluginCatalog catalog)
    {
        string[] ValuesOf(string key) => key == ConventionKeys.Alignment ? ConventionKeys.AlignmentNames(catalog) : ConventionKeys.Values;
        var each = ConventionKeys.All.Select(key => (key, Choice(ValuesOf(key), $"The {key} convention")));
        return Map([("base", Convention("The conventions not named")), .. each]);
    }

    private static (string, JsonObject)[] ModelKeys(IModel model)
    {
        var defaults = new OptionValues(model.Options);
        var parameters = model.Options.Where(option => option.Type == OptionType.Flag).Select(option => defaults.With(option.Name, true)).Prepend(defaults)
            .SelectMany(model.GetParameters).DistinctBy(parameter => parameter.Name).ToList();
        JsonObject ByParameter(Func<Parameter, JsonObject> value)
        {
            var map = Map([.. parameters.Select(parameter => (parameter.Name, value(parameter)))]);
            foreach (var parameter in parameters.Where(parameter => parameter.ByGroup))
            {
                (map["patternProperties"] ??= new JsonObject())[$@"^{Regex.Escape(parameter.Name)}\[.+\]$"] = value(parameter);
            }

            return map;
        }

        JsonObject Values() => ByParameter(parameter => Typed("number", parameter.Description));
        (string, JsonObject)[] derived = DerivedBinder.IsFree(model) ? [(DerivedBinder.Key, Derived())] : [];
        return [("bounds", ByParameter(_ => Pair())), ("fix", Values()), ("start", Values()), ("at", Values()), .. derived, ("estimators", Labels("estimators"))];
    }

    private static JsonObject Derived() => Either(
    [
        new JsonObject { ["type"] = "object", ["additionalProperties"] = Text("An expression of parameters, constants and aggregates") },
        new JsonObject { ["type"] = "array", ["items"] = Text("NAME=EXPR") },
        Text("NAME=EXPR"),
    ]);

    private static JsonObject Models(PluginCatalog catalog)
    {
        var models = Entries<IModel>(catalog, ModelKeys);
        Array.ForEach(OwnModels(catalog), own => models["anyOf"]!.AsArray().Add((JsonNode)own));
        return models;
    }

    /// <summary>A model file's path, alone or in an entry, and an entry with the model's text. Only that text knows the further keys.</summary>
    private static JsonObject[] OwnModels(PluginCatalog catalog)
    {
        if (catalog.Languages.Count == 0)
        {
            return [];
        }

        var endings = string.Join('|', catalog.Languages.Select(language => Regex.Escape(language.Extension)));
        JsonObject FilePath()
        {
            var path = Typed("string", "A model file, relative to the study");
            path["pattern"] = $"({endings})$";
            return path;
        }

        var inline = OwnEntry(("name", Text("The model's name")), (EntryBinder.SourceKey, Typed("string", "The model's text")));
        return [FilePath(), OwnEntry(("name", FilePath())), inline];
    }

    private static JsonObject OwnEntry(params (string Key, JsonObject Schema)[] required)
    {
        static JsonObject ByParameter(JsonObject value) => new() { ["type"] = "object", ["additionalProperties"] = value };
        static JsonObject Values() => ByParameter(Typed("number", "The parameter's value"));
        var entry = Map([
            .. required,
            ("label", Text("Its name in the results")),
            ("bounds", ByParameter(Pair())),
            ("fix", Values()),
            ("start", Values()),
            ("at", Values()),
            (DerivedBinder.Key, Derived()),
            ("estimators", Labels("estimators")),
        ]);
        entry["required"] = new JsonArray([.. required.Select(member => JsonValue.Create(member.Key))]);
        entry["additionalProperties"] = Typed("number", "A constant of the model");
        return entry;
    }

    private static JsonObject Pair() => new() { ["type"] = "array", ["items"] = Bound(), ["minItems"] = 2, ["maxItems"] = 2 };

    private static JsonObject Bound() => Either([Typed("number", "A bound"), new JsonObject { ["enum"] = new JsonArray("inf", "-inf") }]);

    private static JsonObject Entries<T>(PluginCatalog catalog, Func<T, (string, JsonObject)[]> extraKeys)
        where T : IComponent => Either([.. catalog.Entries.Where(entry => entry.Component is T).DistinctBy(entry => entry.Name).SelectMany(entry =>
        {
            var component = (T)entry.Component;
            JsonObject Name() => new() { ["const"] = entry.Name, ["description"] = component.Description };
            var map = Map([("name", Name()), ("label", Text("Its name in the results")), .. extraKeys(component), .. component.Options.Select(option => (option.Name, Option(option)))]);
            map["required"] = new JsonArray("name");
            return new[] { Name(), map };
        })]);

    private static JsonObject Option(OptionSpec option) => option.Type switch
    {
        OptionType.Flag => Typed("boolean", option.Description),
        OptionType.Text => OneOrMany(Text(option.Description)),
        OptionType.Choice => Choice(option.Choices, option.Description),
        _ => Range(option.Type == OptionType.Count ? "integer" : "number", option.Minimum, option.Maximum, option.Description),
    };

    private static JsonObject Map((string Key, JsonObject Schema)[] members) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, (JsonNode?)member.Schema))),
        ["additionalProperties"] = false,
    };

    private static JsonObject Range(string type, double? least, double? most, string description)
    {
        var schema = Typed(type, description);
        foreach (var (key, limit) in new[] { ("minimum", least), ("maximum", most) }.Where(pair => pair.Item2 is not null))
        {
            schema[key] = limit;
        }

        return schema;
    }

    private static JsonObject Labels(string kind) => OneOrMany(Text($"The label of one of the study's {kind}"));

    private static JsonObject Convention(string description) => Choice(ConventionKeys.Values, description);

    private static JsonObject Choice(IEnumerable<string> choices, string description) =>
        new() { ["enum"] = new JsonArray([.. choices.Select(choice => JsonValue.Create(choice))]), ["description"] = description };

    /// <summary>YAML takes 1991 for a number, which Ham reads as text.</summary>
    private static JsonObject Text(string description) => new() { ["type"] = new JsonArray("string", "number"), ["description"] = description };

    private static JsonObject Typed(string type, string description) => new() { ["type"] = type, ["description"] = description };

    private static JsonObject OneOrMany(JsonObject item) => Either(new JsonObject { ["type"] = "array", ["items"] = item.DeepClone() }, item);

    private static JsonObject Either(params JsonObject[] alternatives) => new() { ["anyOf"] = new JsonArray([.. alternatives]) };
}
