using System.Diagnostics;

namespace Ham.Benchmarks;

/// <summary>Times things beside each other. Each counts at its best of alternating turns, since a shared machine's speed drifts.</summary>
internal static class Timing
{
    /// <summary>The processor's time, as the C baselines count it, for a call too long to fit between other programs' turns.</summary>
    public static double ProcessorSeconds(Action action)
    {
        var start = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }

    /// <summary>The least that each measure gives.</summary>
    public static double[] Best(int turns, params Func<double>[] measures)
    {
        var best = Array.ConvertAll(measures, _ => double.PositiveInfinity);
        for (var turn = 0; turn < turns; turn++)
        {
            foreach (var (index, measure) in measures.Index())
            {
                best[index] = Math.Min(best[index], measure());
            }
        }

        return best;
    }

    public static FitResult Fit(FitTask task, int seed, int threads) =>
        task.Run(new Dictionary<string, TaskOutput>(), new WorkContext(seed, threads, CancellationToken.None)).Fit!;

    public static (FitResult Result, double Seconds) TimedFit(FitTask task, int seed, int threads)
    {
        var start = Stopwatch.GetTimestamp();
        var result = Fit(task, seed, threads);
        return (result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>Prints a fit's time on one thread and on two, which must give the same estimates.</summary>
    public static void Threads(string what, FitTask task)
    {
        const int Turns = 4;
        var estimates = new List<double[]>();
        double On(int threads)
        {
            var (result, seconds) = TimedFit(task, seed: 1, threads);
            estimates.Add([.. result.Parameters.Select(parameter => parameter.Estimate)]);
            return seconds;
        }

        var best = Best(Turns, () => On(1), () => On(2));
        var (one, two) = (best[0], best[1]);
        var agreement = estimates.TrueForAll(estimate => estimate.SequenceEqual(estimates[0])) ? "" : " (NOT the same estimates)";
        Bench.Row($"{what}, on one thread and on two", $"{one:F2} and {two:F2} s: {one / two:F2} times faster{agreement}");
    }

    /// <summary>Prints the time and memory of one run of the installed command.</summary>
    public static void Command(Bench bench, string what, string[] arguments, int runs)
    {
        var (seconds, megabytes) = bench.Measure(bench.Tool, [.. arguments, "--quiet"], runs);
        Bench.Row(what, $"{seconds:F2} s, {megabytes:F0} MB");
    }

    /// <summary>Writes a market that has that many returns, and gives its file.</summary>
    public static string Simulate(Bench bench, string model, string at, int rows)
    {
        var market = bench.Temporary("market.csv");
        Bench.Shell("dotnet", [Bench.Command, "simulate", "--model", model, "--at", at, "--periods", $"{rows + 1}", "--out", market, "--quiet"]);
        return market;
    }
}
