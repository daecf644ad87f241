namespace Ham.Tests;

/// <summary>The results of a small, quick study of each kind that has a report of its own.</summary>
internal static class ReportKinds
{
    private const string Quickly = "estimators: [{name: ml, starts: 1}]";

    private static readonly Dictionary<string, Func<Scratch, StudyResults>> Runs = new()
    {
        ["released"] = _ => ResultsFile.Read(Path.Combine(Files.Root, "tests", "released", "study", "results.json")),
        ["ranking"] = _ => Studies.Run(
            $"{{samples: [{{to: 1910}}], models: [{{name: full, noise: true}}], {Quickly}, diagnostics: [ranking, fit-summary]}}"),
        ["replication"] = Replication,
        ["posterior"] = _ => Studies.Run("{samples: [{to: 1905}], models: [random-walk], estimators: [{name: bayes, draws: 200}]}"),
        ["monte-carlo"] = _ => MonteCarlo(),
        ["system"] = _ => Studies.Run(
            $"{{samples: [{{to: 1925}}], models: [animal-spirits], {Quickly}, diagnostics: [{{name: dynamics, vary: c1}}]}}", Example("simulated-economy.csv")),
        ["laboratory"] = _ => Studies.Run(
            $$"""
            data: {group: market}
            models: [heuristic-switching]
            {{Quickly}}
            diagnostics:
              - {name: fraction-band, draws: 9}
              - {name: forecast, paths: 16, horizon: 3}
              - {name: counterfactual, change: beta=0, paths: 16}
            """,
            Example("simulated-lab.csv")),
        ["panel"] = folder => Panel(folder, groups: 30),
        ["agents"] = folder => FromFile(
            folder, $"{{samples: [{{to: 1905}}], detrend: none, models: [{{name: '{Example("models/many-types.ham")}', H: 20}}], {Quickly}}}"),
        ["forecasts"] = _ => Studies.Run($$"""
            samples: [{to: 1905}]
            models: [garch]
            {{Quickly}}
            diagnostics:
              - {name: forecast, paths: 64}
              - {name: impulse-response, paths: 64}
              - {name: counterfactual, change: alpha=0, paths: 16}
              - residuals
            """),
    };

    private static readonly Dictionary<string, Lazy<StudyResults>> Finished = Runs.ToDictionary(kind => kind.Key, kind => new Lazy<StudyResults>(() =>
    {
        using var folder = new Scratch();
        return kind.Value(folder);
    }));

    public static IEnumerable<string> Names => Runs.Keys;

    public static StudyResults Of(string kind) => Finished[kind].Value;

    private static string Example(string name) => Path.Combine(Files.Root, "examples", name);

    /// <summary>Only a study that is a file can name other files.</summary>
    private static StudyResults FromFile(Scratch folder, string yaml, string? data = null)
    {
        var study = StudyFile.Load(folder.Write("study.yaml", yaml), Studies.Catalog, data ?? Files.SimulatedMarket);
        return Studies.Run(new StudyPlan(study, DataReader.Read(study.DataToRead()), Studies.Catalog));
    }

    private static StudyResults MonteCarlo()
    {
        var study = YamlNodes.Parse(
            """
            montecarlo: {periods: 50, replications: 100, lengths: 2}
            models: [{name: random-walk, at: {mu: 0, sigma: 0.02}}]
            estimators: [{name: ml, starts: 1}]
            """,
            "study.yaml");
        return Studies.Run(new StudyPlan(new StudyBinder(Studies.Catalog).Bind(study), null, Studies.Catalog));
    }

    /// <summary>The "paper" printed the two values at which the first sample holds the model.</summary>
    private static StudyResults Replication(Scratch folder)
    {
        var reference = folder.Write(
            "printed.yaml",
            """
            title: A paper
            conventions: {published: what its authors ran, stated: what they wrote}
            tables:
              - name: one
                title: Table 1. Estimates
                columns: {published: "first/random-walk/ml/{figure}", stated: "second/random-walk/ml/{figure}"}
                rows: [{printed: {mu: 0.001, sigma: 0.0234567}}]
            """);
        return FromFile(folder, $$$"""
            reference: '{{{reference}}}'
            samples:
              - {name: first, to: 1905, models: [{name: random-walk, at: {mu: 0.001, sigma: 0.0234567}}]}
              - {name: second, to: 1905, models: [{name: random-walk, at: {mu: 0.001, sigma: 0.03}}]}
            estimators: [ml]
            """);
    }

    private static StudyResults Panel(Scratch folder, int groups)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, groups).SelectMany(group =>
            Enumerable.Range(1, 20).Select(period => FormattableString.Invariant($"firm{group},{period},{group + random.NextDouble():F3}")));
        var model = folder.Write(
            "level.ham",
            """
            model level
            observed y
            parameter level in [-100, 100] typical 0 by group
            parameter sigma in [0.01, 100] typical 1
            y ~ normal(level, sigma)
            """);
        var data = folder.Write("panel.csv", string.Join('\n', rows.Prepend("firm,period,y")));
        return FromFile(folder, $"{{data: {{group: firm}}, models: ['{model}'], {Quickly}}}", data);
    }
}
