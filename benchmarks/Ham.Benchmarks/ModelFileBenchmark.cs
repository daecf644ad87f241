using System.Diagnostics;
using System.Text.Json;

namespace Ham.Benchmarks;

/// <summary>The paper's model as a file, beside its hand-written plugin.</summary>
internal static class ModelFileBenchmark
{
    private const int Turns = 3;

    public static void Run(Bench bench)
    {
        var text = File.ReadAllText(Path.Combine(Bench.Root, "examples", "models", "shi-zheng.ham"));
        var plugin = bench.Fit("full", "xmm", Bench.Period1).Problem;
        var language = bench.Catalog.All<IModelLanguage>().Single();
        Bench.Row("From text to the first gradient, the first time in a process", $"{Compile(language, text, plugin.Sample):F3} s");
        Bench.Row("The same for each further model", $"{Compile(language, text, plugin.Sample):F3} s");

        var file = bench.Fit($"{{name: file, source: {JsonSerializer.Serialize(text)}}}", "xmm", Bench.Period1).Problem;
        var (ofFile, ofPlugin) = (CriterionBenchmark.Criterion(file), CriterionBenchmark.Criterion(plugin));
        double[] theta = [0.014, 0.1, 0.6, 1.7], gradient = new double[4];
        var context = new WorkContext(1, 1, CancellationToken.None);
        Compare("Evaluation", () => ofFile.Value(theta), () => ofPlugin.Value(theta));
        Compare("Its gradient", () => ofFile.Gradient(theta, gradient), () => ofPlugin.Gradient(theta, gradient));
        Compare("100 starts", () => MultiStart.Minimize(file, () => ofFile, context), () => MultiStart.Minimize(plugin, () => ofPlugin, context));
        foreach (var (limit, overLimit) in OverLimits())
        {
            Bench.Row($"Refusing {limit}, whole process", $"{Refuse(bench, overLimit):F2} s");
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

    /// <summary>The best of alternating turns, since a shared machine's speed drifts.</summary>
    private static void Compare(string what, Action file, Action plugin)
    {
        var turns = Enumerable.Range(0, Turns).Select(_ => (File: Bench.Time(file), Plugin: Bench.Time(plugin))).ToList();
        var (ofFile, ofPlugin) = (turns.Min(turn => turn.File), turns.Min(turn => turn.Plugin));
        Bench.Row($"{what}, the file over the plugin", $"{ofFile / ofPlugin:F2} times ({ofFile * 1e6:F2} and {ofPlugin * 1e6:F2} µs)");
    }

    private static double Refuse(Bench bench, string text)
    {
        File.WriteAllText(bench.Temporary("limit.ham"), text);
        var start = Stopwatch.GetTimestamp();
        string[] arguments = [Bench.Command, "models", "check", bench.Temporary("limit.ham")];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardError = true })!;
        var message = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 2 ? Stopwatch.GetElapsedTime(start).TotalSeconds : throw new InvalidOperationException($"It was not refused: {message}");
    }

    private static (string Limit, string Text)[] OverLimits()
    {
        static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
        return
        [
            ("20,000 nested brackets", $"r = {new string('(', 20_000)}1{new string(')', 20_000)}"),
            ("a sum of 25,000 terms", $"r = 1{Repeat(25_000, _ => "+r")}"),
            ("40 doubling functions", $"f0(x) = x\n{Repeat(40, k => $"f{k + 1}(x) = f{k}(x) + f{k}(x)\n")}r = f40(p[t-1])"),
            ("40 nested functions", $"f0(x) = exp(x)\n{Repeat(40, k => $"f{k + 1}(x) = f{k}(f{k}(x))\n")}r = f40(p[t-1])"),
            ("an average of averages", "r = average(average(p[t-1], 4000), 4000)"),
        ];
    }
}
