using System.Diagnostics;

namespace Ham.Benchmarks;

/// <summary>Simulated moments of Franke and Westerhoff's DCA-HPM, beside the same in C.</summary>
internal static class SimulatedMomentsBenchmark
{
    private const int Seeds = 10, Turns = 3;

    /// <summary>Two numbers of samples, whose difference in time is that of the further samples alone.</summary>
    private const int FewSamples = 1024, ManySamples = 5120;

    private const string Span = "from: 1980-01-03, to: 2007-03-19, detrend: none";
    private const string AsInTheArticle = "{name: smm, bootstrap: franke-westerhoff, data-returns: simple}";

    private static string Data => Bench.Shared("data/as-found/sp500_daily.csv");

    public static void Run(Bench bench)
    {
        var baseline = bench.Baseline("smm");
        var task = bench.Fit("fw-dca-hpm", AsInTheArticle, Span, DataReader.Read(new DataSpec(Data)));
        var turns = Enumerable.Range(0, Turns).Select(_ => (Baseline: baseline(), Few: AtTypical(task, FewSamples), Many: AtTypical(task, ManySamples))).ToList();
        var day = turns.Min(turn => turn.Baseline);
        var ours = (turns.Min(turn => turn.Many) - turns.Min(turn => turn.Few)) / (ManySamples - FewSamples) / task.Problem.Sample.Length;
        Bench.Row("A day with its statistics, shocks and share of the warm-up", $"{ours * 1e9:F2} ns, against {day * 1e9:F2} ns in C: {day / ours:F1} times faster");

        var fits = Enumerable.Range(1, Seeds).Select(seed => Timed(task, seed, threads: 1)).ToList();
        var seconds = fits.Select(fit => fit.Seconds).Order().ToList();
        Bench.Row("A whole fit on one thread, median and slowest", $"{seconds[Seeds / 2] / day / 1e6:F0} and {seconds[^1] / day / 1e6:F0} million days of C ({seconds[Seeds / 2]:F2} s)");
        Bench.Row("J on fresh shocks, by seed", string.Join(", ", fits.Select(fit => $"{fit.Result.Test!.Statistic:F2}")));
        Bench.Row("Fits that warn of weak identification", $"{fits.Count(fit => fit.Result.Warnings.Any(warning => warning.Code == WarningCodes.WeakIdentification))} of {Seeds}");
        Bench.Row("Two threads over one", $"{Timed(task, 1, threads: 1).Seconds / Timed(task, 1, threads: 2).Seconds:F2} times");
        Growth(bench, task.Problem.Sample.Length);
    }

    private static double AtTypical(FitTask task, int samples)
    {
        var problem = task.Problem with { At = MultiStart.Centre(task.Problem), Options = task.Problem.Options.With("paths", samples) };
        var start = Stopwatch.GetTimestamp();
        task.Estimator.Estimator.Estimate(problem, new WorkContext(1, 1, CancellationToken.None));
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static (FitResult Result, double Seconds) Timed(FitTask task, int seed, int threads)
    {
        var start = Stopwatch.GetTimestamp();
        var result = task.Run(new Dictionary<string, TaskOutput>(), new WorkContext(seed, threads, CancellationToken.None)).Fit!;
        return (result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    private static void Growth(Bench bench, int usualRows)
    {
        const string Published = "phi=0.12,chi=1.5,sigma_f=0.758,sigma_c=2.087,alpha_0=-0.327,alpha_n=1.79,alpha_p=18.43";
        foreach (var rows in (int[])[usualRows, 10 * usualRows])
        {
            var market = bench.Temporary("market.csv");
            Bench.Shell("dotnet", [Bench.Command, "simulate", "--model", "fw-dca-hpm", "--at", Published, "--periods", $"{rows + 1}", "--out", market, "--quiet"]);
            string[] fit = [Bench.Command, "fit", market, "--model", "fw-dca-hpm", "--estimator", "smm", "--set", "statistics=franke-westerhoff", "--detrend", "none", "--quiet"];
            var (seconds, megabytes) = bench.Measure("dotnet", fit, runs: 1);
            Bench.Row($"The whole process on {rows:N0} rows", $"{seconds:F1} s and {megabytes:F0} MB");
        }
    }
}
