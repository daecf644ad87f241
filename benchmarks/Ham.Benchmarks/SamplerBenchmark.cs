using System.Text.Json;

namespace Ham.Benchmarks;

/// <summary>
/// The worst parameter's effective draws for a second of the processor, beside CmdStan's. Ham's time is the whole fit: its search,
/// warm-up, diagnostics and evidence. One script measures the draws of both.
/// </summary>
internal static class SamplerBenchmark
{
    private const int Groups = 200, RowsOfGroup = 10;

    /// <summary>Chains with a larger R-hat have not converged, and their effective size means little.</summary>
    private const double LargestRHat = 1.05;

    /// <summary>Each side repeats its work for this long, and counts at its best. The runtime has optimised Ham's code by then.</summary>
    private const double RepeatedSeconds = 3;

    public static void Run(Bench bench)
    {
        var stan = CmdStan.Find();
        if (stan is null)
        {
            Console.WriteLine($"Ham runs alone: {CmdStan.Absent}.");
        }

        var only = Environment.GetEnvironmentVariable("HAM_BENCH_ONLY")?.Split(',');
        foreach (var work in Cases(bench).Where(work => only?.Contains(work.Program) != false))
        {
            double? Peer(string metric) => stan is null ? null : ByStan(bench, stan, work, metric);
            var byDefault = Peer("diag_e");
            var byDense = work.HasDense ? Peer("dense_e") : null;
            var byNuts = ByHam(bench, work, "nuts");
            Print($"{work.Program} by Ham, nuts", byNuts, byDefault, "CmdStan's defaults");
            var byAuto = ByHam(bench, work, "auto");
            Print($"{work.Program} by Ham, auto", byAuto, byDense > byDefault ? byDense : byDefault, "CmdStan's better metric");
        }
    }

    private static void Print(string what, (double Rate, string Text) ham, double? peerRate, string peer) =>
        Bench.Row(what, peerRate is null ? ham.Text : $"{ham.Text}: {ham.Rate / peerRate:F1} times {peer}");

    private static IEnumerable<Case> Cases(Bench bench)
    {
        static string Peer(string name) => Bench.Shared($"data/peers/{name}.csv");
        static string Text(string name) => File.ReadAllText(Path.Combine(Bench.Root, "examples", "models", $"{name}.ham"));
        static string Example(string name) => $"{{name: {name}, source: {JsonSerializer.Serialize(Text(name))}}}";
        static double[] Column(string file, int column) => [.. File.ReadLines(file).Skip(1).Select(line => double.Parse(line.Split(',')[column]))];
        static object Series(string file) => new { N = Column(file, 1).Length, y = Column(file, 1) };
        const string Returns = "data: {returns: ret_pct, returns-unit: log-percent}, detrend: none, ";

        var (schools, panel) = (Peer("eight-schools"), SimulatePanel(bench));
        yield return new("ar5", $"models: [{Example("ar5")}]", Peer("ar5"), Series(Peer("ar5")));
        yield return new(
            "eight_schools",
            $"data: {{group: school}}, models: [{Example("eight-schools")}]",
            schools,
            new { N = 8, effect = Column(schools, 2), error = Column(schools, 3) });
        yield return new("garch", $"{Returns}models: [garch]", Peer("dem2gbp"), Series(Peer("dem2gbp")));

        // A warm-up of a thousand draws cannot learn a dense metric for hundreds of coordinates. On the panel it is 38 times slower.
        yield return new("sv", $"{Returns}models: [sv]", Peer("gbpusd"), Series(Peer("gbpusd"))) { HasDense = false };
        yield return new(
            "panel",
            $"data: {{group: group}}, models: [{Example("random-levels")}]",
            panel,
            new { N = Groups * RowsOfGroup, G = Groups, group = Column(panel, 0), x = Column(panel, 2), y = Column(panel, 3) })
        {
            HasDense = false,
        };
    }

    private static string SimulatePanel(Bench bench)
    {
        var (random, lines) = (new SeededRandom(1), new List<string> { "group,period,x,y" });
        for (var group = 1; group <= Groups; group++)
        {
            var level = 1 + random.NextNormal();
            for (var period = 1; period <= RowsOfGroup; period++)
            {
                var x = random.NextNormal();
                lines.Add($"{group},{period},{x:R},{level + (0.5 * x) + random.NextNormal():R}");
            }
        }

        File.WriteAllLines(bench.Temporary("panel.csv"), lines);
        return bench.Temporary("panel.csv");
    }

    private static double ByStan(Bench bench, CmdStan stan, Case work, string metric)
    {
        string[] files = [];
        var seconds = Quickest(fewestTurns: 1, () =>
        {
            (files, var spent) = stan.Sample(bench, work.Program, work.Data, metric);
            return spent;
        });
        var (rate, text) = Measure(files, seconds);
        Bench.Row($"{work.Program} by CmdStan, {metric}", text);
        return rate;
    }

    private static (double Rate, string Text) ByHam(Bench bench, Case work, string sampler)
    {
        var yaml = $"{{{work.Study}, estimators: [{{name: bayes, sampler: {sampler}}}]}}";
        var study = new StudyBinder(bench.Catalog).Bind(YamlNodes.Parse(yaml, "benchmark"), work.File);
        var task = new StudyPlan(study, DataReader.Read(study.DataToRead()), bench.Catalog).Tasks.OfType<FitTask>().Single();
        FitResult? fit = null;
        var seconds = Quickest(fewestTurns: 2, () => Timing.ProcessorSeconds(() => fit = Timing.Fit(task, seed: 1, threads: 1)));
        var (rate, text) = Measure(WriteChains(bench, StoredEstimate.Restore(fit!).Draws!), seconds);
        var warnings = string.Concat(fit!.Warnings.Select(warning => $", {warning.Code}"));
        return (rate, $"({fit.Choices["sampler"]}{warnings}) {text}");
    }

    private static double Quickest(int fewestTurns, Func<double> measure)
    {
        var times = new List<double>();
        while (times.Count < fewestTurns || times.Sum() < RepeatedSeconds)
        {
            times.Add(measure());
        }

        return times.Min();
    }

    private static string[] WriteChains(Bench bench, ParameterDraws draws)
    {
        string Write(int chain)
        {
            var rows = Enumerable.Range(chain * draws.ChainLength, draws.ChainLength).Select(draw => string.Join(',', draws.At(draw)));
            File.WriteAllLines(bench.Temporary($"ham-{chain}.csv"), rows.Prepend(string.Join(',', draws.Values.Select((_, j) => $"p{j}"))));
            return bench.Temporary($"ham-{chain}.csv");
        }

        return [.. Enumerable.Range(0, draws.Chains).Select(Write)];
    }

    private static (double Rate, string Text) Measure(string[] files, double seconds)
    {
        var answer = new PeerScript("effective.py").Run(files);
        var (size, rHat) = (answer[0], answer[1]);
        var doubt = rHat <= LargestRHat ? "" : $" (NOT converged: R-hat {rHat:F2})";
        return (size / seconds, $"{size:N0} effective draws in {seconds:G3} s, or {size / seconds:N0} a second{doubt}");
    }

    /// <param name="Data">The same data as <paramref name="File"/>, as the Stan program takes them.</param>
    private sealed record Case(string Program, string Study, string File, object Data)
    {
        public bool HasDense { get; init; } = true;
    }
}
