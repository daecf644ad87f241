using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Benchmarks;

/// <summary>How often each p-value of the nested test rejects tau = 0 at 5%, over simulated markets.</summary>
internal static class NestedBenchmark
{
    private const double Level = 0.05;
    private const int Periods = 600, Lags = 12, Draws = 39;
    private const string Shared = "sigma_mu: 0.03, eta: 0.3, alpha: 1.5, sigma_e: 0.01";

    private static readonly string[] Columns = ["p-value", "conservative p", "bootstrap p"];

    public static void Size(Bench bench) => Rejections(bench, $"{{name: fundamentalist, noise: true, at: {{{Shared}}}}}", markets: 300);

    public static void Power(Bench bench) => Rejections(bench, $"{{name: full, noise: true, at: {{{Shared}, tau: 0.15}}}}", markets: 100);

    private static void Rejections(Bench bench, string truth, int markets)
    {
        Study Bind(string yaml) => new StudyBinder(bench.Catalog).Bind(YamlNodes.Parse(yaml, "benchmark"), Bench.Shiller);
        var model = Bind($"{{models: [{truth}], estimators: [xmm]}}").Samples[0].Models[0];
        Table Test(int seed)
        {
            // Each market has its own seed for the study too, or all would share their bootstrap's shocks.
            var study = Bind($"{{seed: {seed}, detrend: none, models: [{{name: full, noise: true}}, {{name: fundamentalist, noise: true}}], "
                + $"estimators: [{{name: xmm, starts: 12}}], diagnostics: [{{name: nested-test, draws: {Draws}}}]}}");
            var settings = new SampleSettings(Conventions.Stated);
            var market = Simulations.Run(model.Model, model.At!, settings, Periods + Lags, new SeededRandom(seed));
            var plan = new StudyPlan(study, market, bench.Catalog);
            var runner = new StudyRunner(NullLogger<StudyRunner>.Instance);
            var outputs = runner.Run(plan, Environment.ProcessorCount, (_, _) => { }, CancellationToken.None);
            return plan.Assemble(outputs).Diagnostics.Single().Tables.Single();
        }

        var tests = Enumerable.Range(1, markets).Select(Test).ToList();
        Console.WriteLine($"{markets} markets of {Periods} periods from {truth}, with {Draws} draws each");
        foreach (var column in Columns)
        {
            var pValues = tests.ConvertAll(table => table.Rows.Single()[table.Columns.ToList().IndexOf(column)].Number);
            var rejections = pValues.Count(pValue => pValue <= Level);
            var share = (double)rejections / markets;
            var error = Math.Sqrt(share * (1 - share) / markets);
            Bench.Row(column, $"rejects {rejections} ({share:F3} ± {error:F3}); {pValues.Count(pValue => pValue is null)} have none");
        }
    }
}
