using System.Text.Json;

namespace Ham.Benchmarks;

/// <summary>A default fit of a local level by <c>ml</c>, beside statsmodels'. Both give standard errors and the smoothed level.</summary>
internal static class KalmanBenchmark
{
    private const int Rows = 10_000, Turns = 3, TheirFits = 3, OurFits = 20;

    /// <summary>The initial variance is statsmodels' own.</summary>
    private const string Model = """
        model level
        observed y
        parameter noise in [0.001, 100]
        parameter step in [0.001, 100]
        level ~ normal(level[t-1], step)
        initial level ~ normal(0, 1000)
        y ~ normal(level, noise)
        """;

    /// <summary>Log likelihoods that are this close belong to the same maximum.</summary>
    private const double SameLikelihood = 1e-3;

    public static void Run(Bench bench)
    {
        var (data, peer) = (WriteData(bench), new PeerScript("level.py"));
        var series = new DataSpec(data).Observing(["y"]) with { NeedsPrice = false };
        var task = bench.Fit($"{{name: level, source: {JsonSerializer.Serialize(Model)}}}", "ml", "", DataReader.Read(series));
        FitResult Fit() => Timing.Fit(task, seed: 1, threads: 1);
        Bench.Time(() => Fit());

        double[] theirs = [];
        var best = Timing.Best(
            Turns,
            () => (theirs = peer.Run(data, $"{TheirFits}"))[0],
            () => Timing.Best(OurFits, () => Timing.ProcessorSeconds(() => Fit()))[0]);
        var ours = Fit();
        var agreement = Math.Abs(ours.Likelihood!.Value - theirs[1]) < SameLikelihood ? "" : " (NOT the same)";
        Bench.Row($"A local level on {Rows:N0} rows, by statsmodels", $"{best[0] * 1e3:F0} ms, log likelihood {theirs[1]:F4}");
        Bench.Row(
            $"By Ham, from {ours.Search!.Starts} starts and {ours.Search.Evaluations} evaluations",
            $"{best[1] * 1e3:F1} ms, log likelihood {ours.Likelihood.Value:F4}{agreement}: {best[0] / best[1]:F1} times statsmodels' speed");
    }

    /// <summary>The level's steps are about a third of the noise, as in the Nile's flow.</summary>
    private static string WriteData(Bench bench)
    {
        var (path, random, level) = (bench.Temporary("level.csv"), new SeededRandom(1), 0.0);
        using var file = File.CreateText(path);
        file.WriteLine("period,y");
        for (var period = 1; period <= Rows; period++)
        {
            level += 0.3 * random.NextNormal();
            file.WriteLine(FormattableString.Invariant($"{period},{level + random.NextNormal():F6}"));
        }

        return path;
    }
}
