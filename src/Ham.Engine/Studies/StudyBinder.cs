namespace Ham.Engine;

/// <summary>Turns nodes into a study, or reports every mistake in them.</summary>
internal sealed class StudyBinder(PluginCatalog catalog)
{
    public static readonly string[] SettingKeys = ["conventions", "detrend", "moving-average"];
    public static readonly string[] ListKeys = ["models", "estimators", "diagnostics"];
    public static readonly string[] StudyKeys = ["version", "title", "data", "samples", "seed", .. SettingKeys, .. ListKeys];
    public static readonly string[] SampleKeys = ["name", "from", "to", .. SettingKeys, .. ListKeys];

    private readonly Mistakes mistakes = new();

    /// <summary>Binds a study. <paramref name="dataFile"/>, if given, replaces the file that the study names.</summary>
    public Study Bind(Node root, string? dataFile = null)
    {
        var keys = mistakes.Keys(root, "the study", StudyKeys);
        if (mistakes.Whole(keys.GetValueOrDefault("version"), "version", 1, int.MaxValue) > Study.FormatVersion)
        {
            throw new HamException($"{keys["version"].Place}: this study is of a newer version than this Ham reads ({Study.FormatVersion}); update Ham.");
        }

        var data = DataBinder.Bind(keys.GetValueOrDefault("data"), root.Place, dataFile, mistakes);
        var whole = BindShared(keys, new SampleEntry("", "all", null, null, new(Conventions.Stated)) { Models = [], Estimators = [] });
        var samples = Mistakes.Items(keys.GetValueOrDefault("samples")).Select(node => BindSample(node, whole, keys)).ToList();
        if (samples.Count == 0)
        {
            RequireLists(root.Place, keys, keys);
            samples.Add(whole);
        }

        foreach (var twin in samples.GroupBy(sample => sample.Name).Where(group => group.Count() > 1))
        {
            mistakes.Add(twin.Last().Place, $"two samples are named '{Names.Clip(twin.Key)}'; give each its own name.");
        }

        var study = new Study(data, samples, mistakes.Whole(keys.GetValueOrDefault("seed"), "seed", 0, long.MaxValue) ?? 1)
        {
            Title = mistakes.Text(keys.GetValueOrDefault("title"), "title"),
        };
        mistakes.ThrowIfAny();
        return study;
    }

    public static SampleSettings BindSettings(Dictionary<string, Node> keys, SampleSettings inherited, Mistakes mistakes) => new(
        ConventionKeys.Bind(keys.GetValueOrDefault("conventions"), inherited.Conventions, mistakes),
        mistakes.Choice(keys.GetValueOrDefault("detrend"), "detrend", ["linear", "none"]) is { } detrend ? detrend == "linear" : inherited.Detrend,
        (int?)mistakes.Whole(keys.GetValueOrDefault("moving-average"), "moving-average", 2, 1000) ?? inherited.MovingAverage);

    private SampleEntry BindSample(Node node, SampleEntry whole, Dictionary<string, Node> studyKeys)
    {
        var keys = mistakes.Keys(node, "a sample", SampleKeys);
        var (from, to) = (mistakes.Date(keys.GetValueOrDefault("from"), "from"), mistakes.Date(keys.GetValueOrDefault("to"), "to"));
        if (from?.First > to?.Last)
        {
            mistakes.Add(keys["from"].Place, $"from ({from}) is after to ({to}); swap them.");
        }

        RequireLists(studyKeys["samples"].Place, keys, studyKeys);
        var name = mistakes.Text(keys.GetValueOrDefault("name"), "name") ?? (from is null && to is null ? whole.Name : $"{from}..{to}");
        return BindShared(keys, whole with { Place = node.Place, Name = name, From = from, To = to });
    }

    /// <summary>The keys that the study sets for all samples, and that a sample may set for itself.</summary>
    private SampleEntry BindShared(Dictionary<string, Node> keys, SampleEntry inherited)
    {
        var entries = new EntryBinder(catalog, mistakes);
        return inherited with
        {
            Settings = BindSettings(keys, inherited.Settings, mistakes),
            Models = keys.TryGetValue("models", out var models) ? entries.List(models, entries.Model, entry => entry.Label) : inherited.Models,
            Estimators = keys.TryGetValue("estimators", out var estimators) ? entries.List(estimators, entries.Estimator, entry => entry.Label) : inherited.Estimators,
        };
    }

    private void RequireLists(string place, Dictionary<string, Node> sampleKeys, Dictionary<string, Node> studyKeys)
    {
        foreach (var key in (string[])["models", "estimators"])
        {
            if (Mistakes.Items(sampleKeys.GetValueOrDefault(key) ?? studyKeys.GetValueOrDefault(key)).Count == 0)
            {
                mistakes.Add(place, $"the study needs '{key}', a list of at least one name; 'ham plugins list' shows them.");
            }
        }
    }
}
