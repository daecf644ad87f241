using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Benchmarks;

/// <summary>How often the likelihood ratio test rejects beta = 0 at 5%, in markets where nobody switches.</summary>
internal static class NoSwitchingBenchmark
{
    private const double Level = 0.05, ChiSquaredCritical = 3.841, BoundaryCritical = 2.706;
    private const int Markets = 500, Periods = 300, Draws = 19, Searches = 2;

    public static void Size(Bench bench)
    {
        var source = File.ReadAllText(Path.Combine(Bench.Root, "examples", "models", "two-rules.ham"));
        var model = $"name: two-rules, source: {System.Text.Json.Nodes.JsonValue.Create(source).ToJsonString()}";
        Study Bind(string yaml) => new StudyBinder(bench.Catalog).Bind(YamlNodes.Parse(yaml, "benchmark"), Bench.Shiller);
        var truth = Bind($"{{models: [{{{model}, at: {{phi1: 0.5, phi2: 1.2, beta: 0, sigma: 1}}}}], estimators: [ml]}}").Samples[0].Models[0];

        // The data and the simulated samples are searched alike, as an exact test needs.
        var study = Bind($"{{models: [{{{model}}}], estimators: [{{name: ml, starts: {Searches + 1}}}], "
            + $"diagnostics: [{{name: nested-test, fix: beta=0, draws: {Draws}, searches: {Searches}}}]}}");
        Table Test(int seed)
        {
            var market = Simulations.Run(truth.Model, truth.At!, new SampleSettings(Conventions.Stated), Periods, new SeededRandom(seed));
            var plan = new StudyPlan(study with { Seed = seed }, market, bench.Catalog);
            var outputs = new StudyRunner(NullLogger<StudyRunner>.Instance).Run(plan, threads: 1, (_, _) => { }, CancellationToken.None);
            return plan.Assemble(outputs).Diagnostics.Single().Tables.Single();
        }

        var tests = Enumerable.Range(1, Markets).Select(Test).ToList();
        Console.WriteLine($"{Markets} markets of {Periods} periods from two-rules with beta = 0, with {Draws} draws each");
        void Report(string name, string column, Func<double, bool> rejects)
        {
            var values = tests.ConvertAll(table => table.Rows.Single()[table.Columns.ToList().IndexOf(column)].Number);
            var share = values.OfType<double>().Count(rejects) / (double)Markets;
            Bench.Row(name, $"rejects {share:F3} ± {Math.Sqrt(share * (1 - share) / Markets):F3}; {values.Count(value => value is null)} have none");
        }

        Report("bootstrap p", "bootstrap p", pValue => pValue <= Level);
        Report("LR against χ²(1)", "LR", statistic => statistic > ChiSquaredCritical);
        Report("LR against half χ²(1)", "LR", statistic => statistic > BoundaryCritical);
    }
}
