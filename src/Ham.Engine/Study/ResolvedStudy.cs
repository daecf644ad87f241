using System.Text.Json.Nodes;

namespace Ham.Engine;

/// <summary>Writes a study with every default spelled out. The result is itself a valid study.</summary>
internal static class ResolvedStudy
{
    public static JsonObject ToJson(Study study) => Map(
    [
        ("version", Study.FormatVersion),
        ("title", study.Title),
        ("seed", study.Seed),
        ("reference", study.Reference?.File),
        .. study.MonteCarlo is { } spec
            ? [("montecarlo", MonteCarlo(spec)), .. Shared(study.Samples[0])]
            : new (string, JsonNode?)[] { ("data", ResolvedData.ToJson(study.Data.Relocate(path => Path.GetFileName(path)))), ("samples", List(study.Samples, Sample)) },
    ]);

    public static JsonObject Options(OptionValues options) => Map([.. options.All.Select(option => (option.Key, option.Value switch
    {
        bool flag => (JsonNode?)flag,
        int count => count,
        double number => number,
        var other => other as string,
    }))]);

    private static JsonObject MonteCarlo(MonteCarloSpec spec) =>
        Map(("periods", spec.Periods), ("replications", spec.Replications), ("lengths", spec.Lengths), ("groups", spec.Groups));

    private static JsonObject Sample(SampleEntry sample) => Map(
    [
        ("name", sample.Name),
        ("from", sample.From?.ToString()),
        ("to", sample.To?.ToString()),
        ("brief", sample.Brief),
        ("windows", sample.Windows is var (rolling, length, step) ? Map(("kind", rolling ? "rolling" : "expanding"), ("length", length), ("step", step)) : null),
        .. Shared(sample),
    ]);

    private static (string, JsonNode?)[] Shared(SampleEntry sample) =>
    [
        ("conventions", Map([.. ConventionKeys.ToNames(sample.Settings).Select(pair => (pair.Key, (JsonNode?)pair.Value))])),
        ("detrend", sample.Settings.Detrend ? "linear" : "none"),
        ("moving-average", sample.Settings.MovingAverage),
        ("models", List(sample.Models, Model)),
        ("estimators", List(sample.Estimators, Estimator)),
        ("diagnostics", List(sample.Diagnostics, entry => Entry(entry.Diagnostic, entry.Label, entry.Options, ("models", Texts(entry.Models)), ("estimators", Texts(entry.Estimators))))),
    ];

    private static JsonObject Estimator(EstimatorEntry entry) => Entry(
        entry.Estimator, entry.Label, entry.Options, ("starts", entry.Starts), (EntryBinder.AdaptiveStartsKey, entry.AdaptiveStarts ? true : null));

    public static JsonObject Model(ModelEntry entry)
    {
        var model = entry.Model;
        JsonObject? Point(IReadOnlyList<double>? values) => values is null ? null : Map([.. model.Parameters.Select((p, j) => (p.Name, (JsonNode?)values[j]))]);
        var json = Entry(
            model.Model,
            entry.Label,
            model.Options,
            ("bounds", Map([.. model.AllParameters.Select(p => (p.Name, (JsonNode?)new JsonArray(Bounds.ToJson(p.Lower), Bounds.ToJson(p.Upper))))])),
            ("fix", model.Fixed.Count == 0 ? null : Map([.. model.Fixed.Select(pair => (pair.Key, (JsonNode?)pair.Value))])),
            ("start", Point(entry.Start)),
            ("at", Point(entry.At)),
            (DerivedBinder.Key, entry.Derived is { } derived ? Map([.. derived.Definitions.Select(line => (line.Name, (JsonNode?)line.Expression))]) : null),
            ("estimators", Texts(entry.Estimators)));
        foreach (var (key, given) in entry.GroupKeys?.Where(pair => GroupBinder.Families(pair.Value, model.AllParameters).Any()) ?? [])
        {
            json[key] = AsGiven(given);
        }

        if (entry.Source is { } source)
        {
            // The file's name gives the language, and the model's name where the text has none.
            json["name"] = Path.GetFileName(source.FileName);
            json[EntryBinder.SourceKey] = source.Text;
        }

        return json;
    }

    /// <summary>Values for single groups have no meaning without the data, and are kept as the user gave them.</summary>
    private static JsonNode? AsGiven(Node node) => node switch
    {
        MapNode map => Map([.. map.Entries.DistinctBy(entry => entry.Key.Text).Select(entry => (entry.Key.Text, AsGiven(entry.Value)))]),
        ListNode list => List(list.Items, AsGiven),
        _ => new Mistakes().Number(node, "") is { } number ? number : ((TextNode)node).Text,
    };

    private static JsonObject Entry(IComponent component, string label, OptionValues options, params (string, JsonNode?)[] more) =>
        Map([("name", component.Name), ("label", label), .. Options(options).Select(pair => (pair.Key, pair.Value?.DeepClone())), .. more]);

    private static JsonArray? Texts(IReadOnlyList<string> texts) => texts.Count == 0 ? null : List(texts, text => text);

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);

    public static JsonObject Map(params (string Key, JsonNode? Value)[] members) =>
        new(members.Where(member => member.Value is not null).Select(member => KeyValuePair.Create(member.Key, member.Value)));
}
