using System.Diagnostics;
using System.Text.Json;

namespace Ham.Benchmarks;

/// <summary>The paper's model as a file, beside its hand-written plugin; and GARCH as a file, beside R.</summary>
internal static class ModelFileBenchmark
{
    private const int Turns = 3;

    /// <summary>Enough that a fit is nearly all search.</summary>
    private const int ManyStarts = 5000;

    private static string ModelFile => Path.Combine(Bench.Root, "examples", "models", "shi-zheng.ham");

    public static void Run(Bench bench)
    {
        var text = File.ReadAllText(ModelFile);
        var plugin = bench.Fit("full", "xmm", Bench.Period1).Problem;
        var language = bench.Catalog.All<IModelLanguage>().Single();
        var (first, further) = (Compile(language, text, plugin.Sample), Compile(language, text, plugin.Sample));
        Bench.Row("From text to a gradient: the first model, and each further one", $"{first:F2} and {further:F3} s");

        var model = $"{{name: file, source: {JsonSerializer.Serialize(text)}}}";
        BesidePlugin(bench.Fit(model, "xmm", Bench.Period1).Problem, plugin);
        Timing.Threads($"A fit from {ManyStarts:N0} starts", bench.Fit(model, $"{{name: xmm, starts: {ManyStarts}}}", Bench.Period1));
        Growth(bench, plugin.Sample.Length);
        Bench.Row("Refusing a file over a limit, slowest of five kinds", $"{OverLimits().Max(file => Refuse(bench, file)):F2} s");
        GarchBenchmark.Run(bench);
    }

    private static void BesidePlugin(EstimationProblem file, EstimationProblem plugin)
    {
        var (ofFile, ofPlugin) = (CriterionBenchmark.Criterion(file), CriterionBenchmark.Criterion(plugin));
        double[] theta = [0.014, 0.1, 0.6, 1.7], gradient = new double[4];
        var search = CriterionBenchmark.SearchFromEveryStart;
        Compare("One evaluation", () => ofFile.Value(theta), () => ofPlugin.Value(theta));
        Compare("Its gradient", () => ofFile.Gradient(theta, gradient), () => ofPlugin.Gradient(theta, gradient));
        Compare("One start", () => search(file, ofFile), () => search(plugin, ofPlugin), repeats: file.Starts);
    }

    private static void Growth(Bench bench, int usualRows)
    {
        // The first rows go to the trend's moving average.
        const int Lost = 11;
        foreach (var rows in (int[])[usualRows, 10 * usualRows])
        {
            var market = Timing.Simulate(bench, ModelFile, "sigma_mu=0.03,eta=0.3,tau=0.15,alpha=1.5", rows + Lost);
            Timing.Command(bench, $"`ham fit` on {rows:N0} simulated months", ["fit", market, "--model", ModelFile, "--detrend", "none"], runs: 3);
        }
    }

    private static double Compile(IModelLanguage language, string text, Sample sample)
    {
        var start = Stopwatch.GetTimestamp();
        var model = language.Compile(new ModelSource("benchmark.ham", text));
        var configured = new ConfiguredModel(model, new OptionValues(model.Options));
        var moments = configured.CreateMoments(sample, MomentSet.All);
        var values = new SeriesMatrix(moments.Moments.Count, moments.Length);
        double[] theta = [.. configured.Parameters.Select(parameter => parameter.Typical)];
        moments.Evaluate(theta, values);
        moments.Gradient(theta, values, new double[theta.Length]);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <param name="repeats">How often one call does <paramref name="what"/>.</param>
    private static void Compare(string what, Action file, Action plugin, int repeats = 1)
    {
        var best = Timing.Best(Turns, () => Bench.Time(file), () => Bench.Time(plugin));
        var (ofFile, ofPlugin) = (best[0] / repeats, best[1] / repeats);
        Bench.Row($"{what}, by the file and by the plugin", $"{ofFile * 1e6:F1} and {ofPlugin * 1e6:F1} µs: {ofFile / ofPlugin:F2} times as long");
    }

    private static double Refuse(Bench bench, string text)
    {
        File.WriteAllText(bench.Temporary("limit.ham"), text);
        var check = new ProcessStartInfo(bench.Tool, ["models", "check", bench.Temporary("limit.ham")]) { RedirectStandardError = true };
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(check)!;
        var message = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 2 ? Stopwatch.GetElapsedTime(start).TotalSeconds : throw new InvalidOperationException($"It was not refused: {message}");
    }

    /// <summary>Nested brackets, a long sum, functions that double, functions that nest, and an average of averages.</summary>
    private static string[] OverLimits()
    {
        static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
        return
        [
            $"r = {new string('(', 20_000)}1{new string(')', 20_000)}",
            $"r = 1{Repeat(25_000, _ => "+r")}",
            $"f0(x) = x\n{Repeat(40, k => $"f{k + 1}(x) = f{k}(x) + f{k}(x)\n")}r = f40(p[t-1])",
            $"f0(x) = exp(x)\n{Repeat(40, k => $"f{k + 1}(x) = f{k}(f{k}(x))\n")}r = f40(p[t-1])",
            "r = average(average(p[t-1], 4000), 4000)",
        ];
    }
}
