namespace Ham.Engine;

/// <summary>Turns nodes into a study, or reports every mistake in them.</summary>
internal sealed class StudyBinder(ModelFinder finder)
{
    public static readonly string[] SettingKeys = ["conventions", "detrend", "moving-average"];
    public static readonly string[] ListKeys = ["models", "estimators", "diagnostics"];
    public static readonly string[] StudyKeys = ["version", "title", "data", "samples", "seed", "reference", "montecarlo", .. SettingKeys, .. ListKeys];
    public static readonly string[] SampleKeys = ["name", "from", "to", "brief", "windows", .. SettingKeys, .. ListKeys];

    /// <summary>The provenance holds a model's text once for each entry of each sample.</summary>
    private const int MostModelText = 16 << 20;

    private readonly Mistakes mistakes = new();

    /// <summary>With no <paramref name="files"/>, a study's models come from the catalogue and its own text, and nothing is read from disk.</summary>
    public StudyBinder(PluginCatalog catalog, IModelFiles? files = null)
        : this(new ModelFinder(catalog, files))
    {
    }

    /// <summary>Binds a study. <paramref name="dataFile"/>, if given, replaces the file that the study names.</summary>
    public Study Bind(Node root, string? dataFile = null)
    {
        var keys = mistakes.Keys(root, "the study", StudyKeys);
        if (mistakes.Whole(keys.GetValueOrDefault("version"), "version", 1, int.MaxValue) > Study.FormatVersion)
        {
            throw new HamException($"{keys["version"].Place}: this study is of a newer version than this Ham reads ({Study.FormatVersion}); update Ham.");
        }

        var simulated = keys.ContainsKey("montecarlo");
        var data = DataBinder.Bind(keys.GetValueOrDefault("data"), root.Place, required: dataFile is null && !simulated, mistakes);
        var whole = BindShared(keys, new SampleEntry("", SampleEntry.WholeName, null, null, new(Conventions.Stated, Detrend: !simulated)));
        whole = simulated ? whole with { Models = [.. whole.Models.Select(Simulations.WithTruth)] } : whole;
        var monteCarlo = simulated ? BindMonteCarlo(keys, whole, dataFile) : null;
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

        if (samples.SelectMany(sample => sample.Models).Sum(entry => (long)(entry.Source?.Text.Length ?? 0)) > MostModelText)
        {
            mistakes.Add(root.Place, $"over all samples, the models' texts pass the limit of {Limits.Megabytes(MostModelText)}; split the study.");
        }

        // After any other mistake the lists are incomplete, and a sound label could look unknown.
        if (mistakes.Count == 0)
        {
            CheckLabels(samples);
            samples = samples.ConvertAll(new BenchmarkBinder(finder.Catalog).AddTo);
        }

        var study = new Study(data with { File = dataFile ?? data.File }, samples, mistakes.Whole(keys.GetValueOrDefault("seed"), "seed", 0, long.MaxValue) ?? 1)
        {
            Title = mistakes.Text(keys.GetValueOrDefault("title"), "title"),
            MonteCarlo = monteCarlo,
            Notes = finder.Notes,
            ReferenceFile = mistakes.Text(keys.GetValueOrDefault("reference"), "reference"),
        };
        mistakes.ThrowIfAny();
        return study;
    }

    public static SampleSettings BindSettings(Dictionary<string, Node> keys, SampleSettings inherited, PluginCatalog catalog, Mistakes mistakes)
    {
        var settings = ConventionKeys.Bind(keys.GetValueOrDefault("conventions"), inherited, catalog, mistakes);
        var detrend = mistakes.Choice(keys.GetValueOrDefault("detrend"), "detrend", ["linear", "none"]);
        var movingAverage = mistakes.Whole(keys.GetValueOrDefault("moving-average"), "moving-average", 2, 1000);
        return settings with
        {
            Detrend = detrend is null ? inherited.Detrend : detrend == "linear",
            MovingAverage = (int?)movingAverage ?? inherited.MovingAverage,
        };
    }

    private SampleEntry BindSample(Node node, SampleEntry whole, Dictionary<string, Node> studyKeys)
    {
        var keys = mistakes.Keys(node, "a sample", SampleKeys);
        var (from, to) = (mistakes.Date(keys.GetValueOrDefault("from"), "from"), mistakes.Date(keys.GetValueOrDefault("to"), "to"));
        if (to is { } end && from?.IsAfter(end) == true)
        {
            mistakes.Add(keys["from"].Place, $"from ({from}) is after to ({to}); swap them.");
        }

        RequireLists(studyKeys["samples"].Place, keys, studyKeys);
        var name = mistakes.Text(keys.GetValueOrDefault("name"), "name") ?? (from is null && to is null ? whole.Name : $"{from}..{to}");
        var brief = mistakes.Flag(keys.GetValueOrDefault("brief"), "brief") ?? false;
        return BindShared(keys, whole with { Place = node.Place, Name = name, From = from, To = to, Brief = brief, Windows = BindWindows(keys.GetValueOrDefault("windows")) });
    }

    private WindowSpec? BindWindows(Node? node)
    {
        var keys = mistakes.Keys(node, "windows", ["kind", "length", "step"]);
        if (node is MapNode && !keys.ContainsKey("length"))
        {
            mistakes.Add(node.Place, "windows need a length in rows, as in {kind: rolling, length: 240, step: 12}.");
        }

        var rolling = mistakes.Choice(keys.GetValueOrDefault("kind"), "kind of window", ["rolling", "expanding"]) != "expanding";
        var step = (int?)mistakes.Whole(keys.GetValueOrDefault("step"), "step", 1, Limits.Rows) ?? 12;
        return mistakes.Whole(keys.GetValueOrDefault("length"), "length", 1, Limits.Rows) is { } length ? new WindowSpec(rolling, (int)length, step) : null;
    }

    private MonteCarloSpec BindMonteCarlo(Dictionary<string, Node> studyKeys, SampleEntry whole, string? dataFile)
    {
        var keys = mistakes.Keys(studyKeys["montecarlo"], "montecarlo", ["periods", "replications", "lengths", "groups"]);
        if (dataFile is not null || studyKeys.ContainsKey("data") || studyKeys.ContainsKey("samples"))
        {
            mistakes.Add(studyKeys["montecarlo"].Place, "a Monte Carlo study simulates its own markets, and takes no data or samples.");
        }

        foreach (var model in whole.Models.Where(model => model.At is null || !model.Model.Parts.Simulator.Exists))
        {
            mistakes.Add(model.Place, model.Model.Parts.Simulator.Exists
                ? $"model '{Names.Clip(model.Label)}' needs 'at', the true values of {string.Join(", ", model.Model.Parameters.Select(p => p.Name))}."
                : $"model '{Names.Clip(model.Label)}' has no simulator.");
        }

        foreach (var model in whole.Models)
        {
            if (Simulations.RefuseWithoutData(model.Model) is { } need)
            {
                mistakes.Add(model.Place, $"a Monte Carlo study has no data, and model '{Names.Clip(model.Label)}' needs some. {need}");
            }
        }

        foreach (var entry in whole.Diagnostics.Where(entry => entry.Diagnostic is not IIntervalMethod))
        {
            mistakes.Add(entry.Place, $"'{entry.Diagnostic.Name}' gives no confidence sets to judge. {Names.Suggest("", finder.Catalog.All<IIntervalMethod>().Select(method => method.Name))}");
        }

        var groups = (int?)mistakes.Whole(keys.GetValueOrDefault("groups"), "groups", 1, Simulations.MaximumGroups);
        var periods = (int?)mistakes.Whole(keys.GetValueOrDefault("periods"), "periods", groups is null ? 20 : 1, Simulations.MaximumPeriods) ?? 600;
        Simulations.CheckSize(periods, groups, keys.GetValueOrDefault("groups")?.Place ?? "", mistakes);
        return new MonteCarloSpec(
            periods,
            (int?)mistakes.Whole(keys.GetValueOrDefault("replications"), "replications", 1, 1_000_000) ?? 200,
            (int?)mistakes.Whole(keys.GetValueOrDefault("lengths"), "lengths", 0, 1_000_000) ?? 0)
        {
            Groups = groups,
        };
    }

    /// <summary>The keys that the study sets for all samples, and that a sample may set for itself.</summary>
    private SampleEntry BindShared(Dictionary<string, Node> keys, SampleEntry inherited)
    {
        var entries = new EntryBinder(finder, mistakes);
        return inherited with
        {
            Settings = BindSettings(keys, inherited.Settings, finder.Catalog, mistakes),
            Models = keys.TryGetValue("models", out var models) ? entries.List(models, entries.Model, entry => entry.Label, entry => entry.Estimators) : inherited.Models,
            Estimators = keys.TryGetValue("estimators", out var estimators) ? entries.List(estimators, entries.Estimator, entry => entry.Label) : inherited.Estimators,
            Diagnostics = keys.TryGetValue("diagnostics", out var diagnostics) ? entries.List(diagnostics, entries.Diagnostic, entry => entry.Label) : inherited.Diagnostics,
        };
    }

    /// <summary>An entry that limits itself to some models or estimators must name ones that the study has.</summary>
    private void CheckLabels(List<SampleEntry> samples)
    {
        string[] models = [.. samples.SelectMany(sample => sample.Models).Select(entry => entry.Label).Distinct()];
        string[] estimators = [.. samples.SelectMany(sample => sample.Estimators).Select(entry => entry.Label).Distinct()];
        void Check(string place, IReadOnlyList<string> used, string kind, string[] known)
        {
            foreach (var label in used.Where(label => Names.Match(label, known) is null))
            {
                mistakes.Add(place, $"the study has no {kind} labelled '{Names.Clip(label)}'. {Names.Suggest(label, known)}");
            }
        }

        foreach (var model in samples.SelectMany(sample => sample.Models).Distinct())
        {
            Check(model.Place, model.Estimators, "estimator", estimators);
        }

        foreach (var diagnostic in samples.SelectMany(sample => sample.Diagnostics).Distinct())
        {
            Check(diagnostic.Place, diagnostic.Models, "model", models);
            Check(diagnostic.Place, diagnostic.Estimators, "estimator", estimators);
        }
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
