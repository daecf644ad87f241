using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>Runs studies in this process, with the built-in plugins loaded from disk.</summary>
internal static class Studies
{
    public const string NoisyDesign = "sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5, sigma_e: 0.01";

    public static PluginCatalog Catalog { get; } = With();

    public static WorkContext Context => new(1, 2, CancellationToken.None);

    /// <summary>The built-in plugins and some components of the test's own.</summary>
    public static PluginCatalog With(params IComponent[] components)
    {
        var catalog = PluginCatalog.Load([PluginCatalog.BuiltInFolder], NullLoggerFactory.Instance);
        if (components.Length > 0)
        {
            catalog.Add(new LoadedPlugin(Path.Combine(PluginCatalog.BuiltInFolder, "tests.dll"), typeof(Studies).Assembly, components));
        }

        return catalog;
    }

    public static Study Bind(string yaml, string? data = null, PluginCatalog? catalog = null) =>
        new StudyBinder(catalog ?? Catalog).Bind(YamlNodes.Parse(yaml, "study.yaml"), data ?? Files.SimulatedMarket);

    public static StudyPlan Plan(string yaml, string? data = null, PluginCatalog? catalog = null)
    {
        var study = Bind(yaml, data, catalog);
        return new StudyPlan(study, DataReader.Read(study.DataToRead()), catalog ?? Catalog);
    }

    public static StudyResults Run(string yaml, string? data = null, PluginCatalog? catalog = null, int threads = 2) => Run(Plan(yaml, data, catalog), threads);

    public static StudyResults Run(StudyPlan plan, int threads = 2) =>
        plan.Assemble(new StudyRunner(NullLogger<StudyRunner>.Instance).Run(plan, threads, (_, _) => { }, CancellationToken.None));

    public static FitResult Fit(string model, string estimator, string sample = "{}", string? data = null, PluginCatalog? catalog = null) =>
        Run($"{{models: [{model}], estimators: [{estimator}], samples: [{sample}]}}", data, catalog).Fits.Single();

    public static FitTask Task(string model, string sample = "{}", string? data = null, string estimator = "xmm") =>
        Plan($"{{models: [{model}], estimators: [{estimator}], samples: [{sample}]}}", data).Tasks.OfType<FitTask>().Single();

    public static ModelEntry Model(string entry, PluginCatalog? catalog = null) =>
        Bind($"{{models: [{entry}], estimators: [xmm]}}", catalog: catalog).Samples[0].Models[0];

    /// <summary>Simulates from a model entry whose <c>at</c> is the truth.</summary>
    public static MarketData Simulate(string entry, int periods, int seed = 1, PluginCatalog? catalog = null)
    {
        var model = Model(entry, catalog);
        return Simulations.Run(model.Model, model.At!, new SampleSettings(Conventions.Stated), periods, new SeededRandom(seed));
    }

    public static ParameterResult Parameter(this FitResult fit, string name) => fit.Parameters.Single(parameter => parameter.Name == name);

    public static string[] Codes(this FitResult fit) => [.. fit.Warnings.Select(warning => warning.Code)];
}
