using System.Text.Json.Nodes;

namespace Ham.Benchmarks;

/// <summary>How often default settings reach the lowest known minimum, over seeds.</summary>
internal static class ReliabilityBenchmark
{
    private const int Seeds = 50;

    public static void Run(Bench bench)
    {
        var cases = JsonNode.Parse(File.ReadAllText(Bench.Shared("reference/values.json")))!["cases"]!.AsArray();
        string Sample(JsonNode period) => $"from: {period["span"]![0]}, to: {period["span"]![1]}, conventions: {period["conventions"]}";
        int Hits(string model, string estimator, string sample, double target)
        {
            var task = bench.Fit(model, estimator, sample);
            return Enumerable.Range(1, Seeds).Count(seed =>
                task.Run(new Dictionary<string, TaskOutput>(), new WorkContext(seed, Environment.ProcessorCount, CancellationToken.None)).Fit!.Test?.Statistic <= target);
        }

        var optima = cases.SelectMany(period => period!["optima"]!.AsArray().Select(optimum => (
            Name: $"{optimum!["model"]} by {optimum["estimator"]}, {Sample(period)}",
            Hits: Hits($"{optimum["model"]}", $"{optimum["estimator"]}", Sample(period), (double)optimum["statistic"]! + 1e-3)))).ToList();
        Bench.Row($"The {optima.Count} reference optima, at worst", $"{optima.Min(optimum => optimum.Hits)} of {Seeds} seeds");
        optima.FindAll(optimum => optimum.Hits < Seeds).ForEach(optimum => Bench.Row($"  {optimum.Name}", $"{optimum.Hits}"));

        // The lowest known values have three decimals, so half a unit in the last counts as reaching them.
        foreach (var (period, lowest) in cases.Where(period => (string)period!["conventions"]! == "published").Zip([0.022, 0.016, 0.126]))
        {
            Bench.Row($"`gmm` reaches {lowest} from {period!["span"]![0]}", $"{Hits("full", "gmm", Sample(period), lowest + 0.0005)} of {Seeds} seeds");
        }
    }
}
