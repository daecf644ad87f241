using System.Text.Json.Nodes;

namespace Ham.Engine;

/// <summary>The study behind saved results, bound again with new diagnostics in place of its own.</summary>
internal static class SavedStudy
{
    private const string Diagnostics = "diagnostics";

    /// <summary>The models come from the texts that were saved, so a file that has been edited since changes nothing.</summary>
    public static Study Bind(SavedFile saved, Node diagnostics, Node? data, PluginCatalog catalog)
    {
        var resolved = saved.Results.Provenance.Study.DeepClone().AsObject();
        foreach (var sample in SamplesOf(resolved))
        {
            sample.Remove(Diagnostics);
        }

        var root = (MapNode)ToNode(resolved, saved.Path);
        MapEntry[] given = data is null ? [] : [MapEntry.Of("data", data)];
        var study = new StudyBinder(catalog).Bind(root with { Entries = [.. root.Entries, .. given, MapEntry.Of(Diagnostics, diagnostics)] });
        RequireSamePlugins(study, saved, catalog);
        return WithFreeLabels(study, saved.Results);
    }

    /// <summary>The saved study with the new diagnostics listed, each in place of any of its label.</summary>
    public static JsonObject Extend(JsonObject saved, Study study)
    {
        var extended = saved.DeepClone().AsObject();
        var added = EntriesOf(ResolvedStudy.ToJson(study)).DistinctBy(LabelOf).ToList();
        foreach (var sample in SamplesOf(extended))
        {
            var earlier = Objects(sample[Diagnostics]).ExceptBy(added.Select(LabelOf), LabelOf);
            sample[Diagnostics] = new JsonArray([.. earlier.Concat(added).Select(entry => entry.DeepClone())]);
        }

        return extended;
    }

    /// <summary>A diagnostic that was saved with other options keeps its label, and the new one takes a number.</summary>
    private static Study WithFreeLabels(Study study, StudyResults saved)
    {
        var (earlier, asked) = (EntriesOf(saved.Provenance.Study).ToList(), EntriesOf(ResolvedStudy.ToJson(study)).ToList());
        var taken = saved.Diagnostics.Where(result => result.Status == DiagnosticStatus.Ok).Select(result => result.Label).ToHashSet();
        bool IsFree(JsonObject entry, string label)
        {
            var relabelled = entry.DeepClone();
            relabelled["label"] = label;
            var isRepeat = earlier.Exists(other => JsonNode.DeepEquals(other, relabelled));
            return isRepeat || !taken.Contains(label);
        }

        DiagnosticEntry Relabel(DiagnosticEntry entry)
        {
            var resolved = asked.First(other => LabelOf(other) == entry.Label);
            var labels = Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{entry.Label}-{number}").Prepend(entry.Label);
            return entry with { Label = labels.First(label => IsFree(resolved, label)) };
        }

        return study with { Samples = [.. study.Samples.Select(sample => sample with { Diagnostics = [.. sample.Diagnostics.Select(Relabel)] })] };
    }

    /// <summary>Ham's own plugins change with each release, and are held to the saved series instead.</summary>
    private static void RequireSamePlugins(Study study, SavedFile saved, PluginCatalog catalog)
    {
        foreach (var entry in study.Samples.SelectMany(sample => sample.Models))
        {
            var plugin = catalog.PluginOf(entry.Model.Model);
            if (!plugin.IsShipped && !saved.Results.Provenance.Plugins.Any(used => used.Sha256 == plugin.Sha256))
            {
                throw new HamException(
                    $"The model '{Names.Clip(entry.Label)}' is not that of {saved.Path}: the plugin {plugin.Name} has other code than the fit used. "
                    + "Give that build with --plugins, or fit again.");
            }
        }
    }

    private static IEnumerable<JsonObject> Objects(JsonNode? list) => (list as JsonArray ?? []).OfType<JsonObject>();

    private static IEnumerable<JsonObject> SamplesOf(JsonObject study) => Objects(study["samples"]);

    private static IEnumerable<JsonObject> EntriesOf(JsonObject study) => SamplesOf(study).SelectMany(sample => Objects(sample[Diagnostics]));

    private static string? LabelOf(JsonObject entry) => entry["label"]?.ToString();

    private static Node ToNode(JsonNode? json, string place) => json switch
    {
        JsonObject map => new MapNode(place, [.. map.Select(pair => MapEntry.Of(pair.Key, ToNode(pair.Value, place)))]),
        JsonArray list => new ListNode(place, [.. list.Select(item => ToNode(item, place))]),
        _ => new TextNode(place, json?.ToString() ?? ""),
    };
}
