namespace Ham.Benchmarks;

/// <summary>The model file <c>garch</c> by maximum likelihood on DEM/GBP, beside R's fGarch, which makes one start.</summary>
internal static class GarchBenchmark
{
    private const int Fits = 10, Processes = 7;

    /// <summary>Log likelihoods that are this close belong to the same maximum.</summary>
    private const double SameLikelihood = 1e-4;

    private static string Data => Bench.Shared("data/peers/dem2gbp.csv");

    public static void Run(Bench bench)
    {
        var peer = new PeerScript("garch.R");
        var answer = peer.Run(Data, $"{Fits}");
        var (theirSeconds, theirLikelihood) = (answer[0], answer[1]);
        Bench.Row("GARCH by fGarch, the fit alone", $"{theirSeconds * 1e3:F1} ms, log likelihood {theirLikelihood:F4}");

        var data = DataReader.Read(new DataSpec(Data).With("returns", "ret_pct").With("returns-unit", "log-percent"));
        foreach (var (label, estimator) in new[] { ("one start", "{name: ml, starts: 1}"), ("its default starts", "ml") })
        {
            var task = bench.Fit("garch", estimator, "detrend: none", data);
            var seconds = Bench.Time(() => Timing.Fit(task, seed: 1, threads: 1));
            var likelihood = Timing.Fit(task, seed: 1, threads: 1).Likelihood!.Value;
            var agreement = Math.Abs(likelihood - theirLikelihood) < SameLikelihood ? "" : " (NOT the same)";
            var speed = $"{theirSeconds / seconds:F1} times fGarch's speed";
            Bench.Row($"By Ham from {label}", $"{seconds * 1e3:F1} ms, log likelihood {likelihood:F4}{agreement}: {speed}");
        }

        string[] read = [Data, "--returns", "ret_pct", "--returns-unit", "log-percent", "--detrend", "none"];
        var theirs = bench.Measure(peer.Program, [peer.Script, Data, "1"], Processes);
        var ours = bench.Measure(bench.Tool, ["fit", .. read, "--model", "garch", "--estimator", "ml", "--quiet"], Processes);
        Bench.Row("GARCH by fGarch, whole process", $"{theirs.Seconds:F2} s, {theirs.Megabytes:F0} MB");
        Bench.Row("By Ham from its default starts, whole process", $"{ours.Seconds:F2} s, {ours.Megabytes:F0} MB: {theirs.Seconds / ours.Seconds:F1} times fGarch's speed");
    }
}
