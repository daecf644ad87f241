namespace Ham.Benchmarks;

/// <summary>Simulated moments of Franke and Westerhoff's DCA-HPM, beside the same in C and in NumPy.</summary>
internal static class SimulatedMomentsBenchmark
{
    private const int Seeds = 50, Turns = 7;

    /// <summary>Two numbers of samples, whose difference in time is that of the further samples alone.</summary>
    private const int FewSamples = 1024, ManySamples = 5120;

    private const string Span = "from: 1980-01-03, to: 2007-03-19, detrend: none";
    private const string AsInTheArticle = "{name: smm, bootstrap: franke-westerhoff, data-returns: simple}";

    private static string Data => Bench.Shared("data/as-found/sp500_daily.csv");

    public static void Run(Bench bench)
    {
        var task = NewTask(bench);
        double Seconds(int samples) => Timing.ProcessorSeconds(() => AtTypical(task, samples));
        var best = Timing.Best(Turns, bench.Baseline("smm"), () => Seconds(FewSamples), () => Seconds(ManySamples));
        var (inC, few, many) = (best[0], best[1], best[2]);
        var day = (many - few) / (ManySamples - FewSamples) / task.Problem.Sample.Length;
        Bench.Row("A simulated day with its statistics", $"{day * 1e9:F2} ns");
        Bench.Row("The same in C", $"{inC * 1e9:F1} ns: {inC / day:F1} times as long");
        BesideNumPy(task, day);
        Timing.Threads("A default fit", task);
        Growth(bench, task.Problem);
    }

    /// <summary>How good a default fit is, and how long it takes, from one seed to the next.</summary>
    public static void OverSeeds(Bench bench)
    {
        const double GoodJ = 7;
        var task = NewTask(bench);
        var fits = Enumerable.Range(1, Seeds).Select(seed => Timing.TimedFit(task, seed, threads: 1)).ToList();
        var seconds = fits.Select(fit => fit.Seconds).Order().ToList();
        var js = fits.ConvertAll(fit => fit.Result.Test!.Statistic);
        var weak = fits.Count(fit => fit.Result.Warnings.Any(warning => warning.Code == WarningCodes.WeakIdentification));
        Bench.Row($"`smm`: median and slowest fit of {Seeds} seeds, one thread", $"{seconds[Seeds / 2]:F1} and {seconds[^1]:F1} s");
        Bench.Row($"Those that end with J under {GoodJ} on fresh shocks", $"{js.Count(j => j < GoodJ)}; the highest J is {js.Max():F1}");
        Bench.Row("Those that warn of weak identification", $"{weak}");
    }

    private static FitTask NewTask(Bench bench) => bench.Fit("fw-dca-hpm", AsInTheArticle, Span, DataReader.Read(new DataSpec(Data)));

    private static Estimate AtTypical(FitTask task, int samples)
    {
        var problem = task.Problem with { At = MultiStart.Centre(task.Problem), Options = task.Problem.Options.With("paths", samples) };
        return task.Estimator.Estimator.Estimate(problem, new WorkContext(1, 1, CancellationToken.None));
    }

    private static void BesideNumPy(FitTask task, double day)
    {
        var (problem, days) = (task.Problem, task.Problem.Sample.Length);
        var theta = MultiStart.Centre(problem).Select(value => $"{value:R}");
        var answer = new PeerScript("smm.py").Run([$"{days}", $"{problem.Options.Count("warm-up")}", .. theta]);
        var ours = AtTypical(task, ManySamples).Simulation!.Statistics;
        var (theirDay, means, errors) = (answer[0] / days, answer[1..^ours.Count], answer[^ours.Count..]);
        double Distance(MatchedStatistic statistic, int i) =>
            Math.Abs(statistic.Model - means[i]) / double.Hypot(errors[i], statistic.ModelSd / Math.Sqrt(ManySamples));

        Bench.Row("The same in NumPy", $"{theirDay * 1e9:F1} ns: {theirDay / day:F1} times as long");
        Bench.Row("NumPy's mean statistics and Ham's, at worst", PeerScript.Apart(ours.Select(Distance).Max()));
    }

    private static void Growth(Bench bench, EstimationProblem problem)
    {
        var typical = string.Join(',', problem.Model.Parameters.Select(parameter => $"{parameter.Name}={parameter.Typical}"));
        string[] settings = ["--model", "fw-dca-hpm", "--estimator", "smm", "--set", "statistics=franke-westerhoff", "--detrend", "none"];
        foreach (var rows in (int[])[problem.Sample.Length, 10 * problem.Sample.Length])
        {
            var market = Timing.Simulate(bench, "fw-dca-hpm", typical, rows);
            Timing.Command(bench, $"`ham fit` on {rows:N0} simulated days", ["fit", market, .. settings], runs: 1);
        }
    }
}
