namespace Ham.Benchmarks;

/// <summary>Whole processes of the installed tool.</summary>
internal static class CommandBenchmark
{
    /// <summary>Holds the path of another <c>ham</c>, such as an earlier release's, to time beside this one. It must be precompiled too.</summary>
    private const string OtherHamVariable = "HAM_BENCH_OTHER";

    private const int FitRuns = 21;

    private static string[] Fit => ["fit", Bench.Shiller, "--from", "1991-01", "--to", "2013-12", "--quiet"];

    public static void Run(Bench bench)
    {
        OneFit(bench);
        ManyStarts(bench);
        Replication(bench);
    }

    /// <summary>The median time of the paper's fit.</summary>
    public static double FitSeconds(Bench bench) => bench.Measure(bench.Tool, Fit, FitRuns).Seconds;

    private static void OneFit(Bench bench)
    {
        var other = Environment.GetEnvironmentVariable(OtherHamVariable);
        var (ours, theirs) = (new List<double>(), new List<double>());
        var megabytes = 0.0;

        // The two take turns, since a machine's speed drifts.
        for (var turn = 0; turn < FitRuns; turn++)
        {
            var run = bench.Measure(bench.Tool, Fit, runs: 1);
            ours.Add(run.Seconds);
            megabytes = Math.Max(megabytes, run.Megabytes);
            if (!string.IsNullOrEmpty(other))
            {
                theirs.Add(bench.Measure(other, Fit, runs: 1).Seconds);
            }
        }

        var figures = $"{Median(ours):F2} s, {megabytes:F0} MB";
        if (theirs.Count > 0)
        {
            figures += $": {Median(ours) / Median(theirs):F2} times the other ham's {Median(theirs):F2} s";
        }

        Bench.Row($"ham fit, 100 starts, whole process, median of {FitRuns}", figures);
    }

    private static void ManyStarts(Bench bench)
    {
        double Search(int threads) => bench.Measure(bench.Tool, [.. Fit, "--starts", "100000", "--threads", $"{threads}"], runs: 3).Seconds;
        var (one, two) = (Search(1), Search(2));
        Bench.Row("A search of 100,000 starts, on one thread and on two", $"{one:F2} s and {two:F2} s: {one / two:F2} times");
    }

    private static void Replication(Bench bench)
    {
        var data = Bench.Shared("data/as-found/authors-raw_data.csv");
        string[] replicate = ["replicate", "--data", data, "--out", bench.Temporary("paper"), "--threads", "2", "--quiet"];
        var (seconds, megabytes) = bench.Measure(bench.Tool, replicate, runs: 1);
        Bench.Row("ham replicate, two threads", $"{seconds:F1} s, {megabytes:F0} MB");
    }

    private static double Median(List<double> times) => times.Order().ElementAt(times.Count / 2);
}
