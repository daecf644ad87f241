using Ham.Tests;

namespace Ham.Benchmarks;

/// <summary>The particle filter on stochastic volatility, beside the same in C and in NumPy, and against its exact likelihood.</summary>
internal static class FilterBenchmark
{
    private const int Seeds = 20, Turns = 3, Particles = 1008;

    /// <summary>The runs whose mean log likelihoods are compared.</summary>
    private const int Runs = 64;

    /// <summary>The mean return, at which the reference holds mu, and the exact maximum there.</summary>
    private const double Mean = -0.03531025712169312, ExactMaximum = -918.6526332318954;

    private static readonly double[] Peak = [0.631493, 0.974126, 0.171481];

    private static string Data => Bench.Shared("data/peers/gbpusd.csv");

    public static void Run(Bench bench)
    {
        var problem = NewTask(bench, withFreeMean: false).Problem;
        var (filter, rows) = (new FilterLikelihood(problem.Model, problem.Sample), problem.Sample.Length);
        double PerParticleAndRow(int particles) => Bench.Time(() => filter.At(Peak, particles, new SeededRandom(1), default)) / particles / rows;
        var best = Timing.Best(Turns, bench.Baseline("filter"), () => PerParticleAndRow(Particles), () => PerParticleAndRow(10 * Particles));
        var (inC, usual, tenfold) = (best[0], best[1], best[2]);
        Bench.Row($"A particle and row, of {Particles:N0} particles and of ten times as many", $"{usual * 1e9:F2} and {tenfold * 1e9:F2} ns");
        Bench.Row("The same in C, of 1,000", $"{inC * 1e9:F1} ns: {inC / usual:F1} times as long");
        BesideNumPy(filter, rows, usual, tenfold);
        Timing.Threads("A default `ml` fit", NewTask(bench, withFreeMean: true));

        const int Many = 100 * Particles;
        var allocated = Bench.Allocated(() => new FilterLikelihood(problem.Model, problem.Sample).At(Peak, Many, new SeededRandom(1), default));
        Bench.Row("Memory of one run", $"{allocated / Many} bytes a particle");
        Growth(bench, rows);
    }

    /// <summary>How near a default fit comes to the exact maximum, and how long it takes, from one seed to the next.</summary>
    public static void OverSeeds(Bench bench)
    {
        var (held, free) = (NewTask(bench, withFreeMean: false), NewTask(bench, withFreeMean: true));
        double[] returns = [.. free.Problem.Sample.Return.Select(value => 100 * value)];
        Fits("`mu` at the mean return", held, returns, ExactMaximum);
        Fits("`mu` free", free, returns, ExactMaximumOfAll(free.Problem.Model.Parameters, returns));
    }

    private static FitTask NewTask(Bench bench, bool withFreeMean)
    {
        var data = DataReader.Read(new DataSpec(Data).With("returns", "ret_pct").With("returns-unit", "log-percent"));
        return bench.Fit(withFreeMean ? "sv" : $"{{name: sv, fix: {{mu: {Mean:R}}}}}", "ml", "detrend: none", data);
    }

    private static void BesideNumPy(FilterLikelihood filter, int rows, double usual, double tenfold)
    {
        static double[] Peer(int particles, int runs) =>
            new PeerScript("filter.py").Run([Data, $"{particles}", $"{runs}", $"{Mean:R}", .. Peak.Select(value => $"{value:R}")]);

        var answer = Peer(Particles, Runs);
        var theirUsual = answer[0] / Particles / rows;
        var theirTenfold = Peer(10 * Particles, Runs / 10)[0] / (10 * Particles) / rows;
        var ratios = $"{theirUsual / usual:F1} and {theirTenfold / tenfold:F1} times as long";
        Bench.Row("The same in NumPy, of both numbers", $"{theirUsual * 1e9:F1} and {theirTenfold * 1e9:F1} ns: {ratios}");

        // The filter's density is that of the log price, and the peer's that of the return in percent.
        var ofPrice = filter.Repeat(Peak, Particles, Runs, new WorkContext(1, 1, CancellationToken.None));
        var (ours, theirs) = (Array.ConvertAll(ofPrice, value => value - (rows * Math.Log(100))), answer[1..]);
        var error = double.Hypot(Series.StandardDeviation(ours), Series.StandardDeviation(theirs)) / Math.Sqrt(Runs);
        var apart = PeerScript.Apart(Math.Abs(ours.Average() - theirs.Average()) / error);
        Bench.Row($"NumPy's log likelihood and Ham's, means of {Runs} runs", $"{theirs.Average():F2} and {ours.Average():F2}: {apart}");
    }

    /// <summary>A longer sample takes more particles as well as more rows.</summary>
    public static void LongerSample(Bench bench)
    {
        const int Rows = 500, FewSeeds = 3;
        double Seconds(int rows)
        {
            var data = DataReader.Read(new DataSpec(Timing.Simulate(bench, "sv", "phi=0.95,sigma=0.2", rows)));
            var task = bench.Fit("sv", "ml", "detrend: none", data);
            return Enumerable.Range(1, FewSeeds).Average(seed => Timing.ProcessorSeconds(() => Timing.Fit(task, seed, threads: 1)));
        }

        // The first fits also compile the code.
        Seconds(Rows);
        var (tenfold, usual) = (Seconds(10 * Rows), Seconds(Rows));
        Bench.Row($"A default `ml` fit of {Rows} simulated rows, and of ten times as many", $"{usual:F2} and {tenfold:F2} s: {tenfold / usual:F1} times as long");
    }

    /// <summary>At a given point, since a search would choose its particles by the rows.</summary>
    private static void Growth(Bench bench, int usualRows)
    {
        var at = $"mu={Mean:R},beta={Peak[0]},phi={Peak[1]},sigma={Peak[2]}";
        (string Label, int Rows, int Particles)[] sizes =
        [
            ($"`ham fit --at` on {usualRows} simulated rows, {Particles:N0} particles", usualRows, Particles),
            ("On ten times the rows", 10 * usualRows, Particles),
            ("With ten times the particles", usualRows, 10 * Particles),
        ];
        foreach (var (label, rows, particles) in sizes)
        {
            var market = Timing.Simulate(bench, "sv", at, rows);
            string[] fit = ["fit", market, "--model", "sv", "--estimator", "ml", "--detrend", "none", "--at", at, "--set", $"particles={particles}"];
            Timing.Command(bench, label, fit, runs: 3);
        }
    }

    private static double ExactMaximumOfAll(IReadOnlyList<Parameter> parameters, double[] returns)
    {
        var space = new OpenSpace(parameters);
        double Exact(IReadOnlyList<double> point, SeededRandom _)
        {
            var theta = space.ToValues(point);
            return VolatilityQuadrature.LogLikelihood(returns, theta[0], theta[1], theta[2], theta[3]);
        }

        var climb = new QuadraticClimb(Exact, space.ToPoint([Mean, .. Peak]), new WorkContext(1, 2, CancellationToken.None));
        foreach (var radius in (double[])[2, 1, 0.5, 0.2])
        {
            climb.Round(Exact, radius, pointsPerTerm: 2, noise: 0);
        }

        return Exact(climb.Centre, new SeededRandom(0));
    }

    private static void Fits(string label, FitTask task, double[] returns, double maximum)
    {
        double Loss(FitResult fit)
        {
            double[] theta = [.. fit.Parameters.Select(parameter => parameter.Estimate)];
            return maximum - VolatilityQuadrature.LogLikelihood(returns, theta[0], theta[1], theta[2], theta[3]);
        }

        var fits = Enumerable.Range(1, Seeds).Select(seed => Timing.TimedFit(task, seed, threads: 1)).ToList();
        var seconds = fits.Select(fit => fit.Seconds).Order().ToList();
        Bench.Row($"`sv`, {label}: median and slowest fit of {Seeds} seeds, one thread", $"{seconds[Seeds / 2]:F1} and {seconds[^1]:F1} s");
        Bench.Row("Exact log likelihood lost by the worst of them", $"{fits.Max(fit => Loss(fit.Result)):F2}");
        var errors = fits.ConvertAll(fit => fit.Result.Parameters.Single(parameter => parameter.Name == "phi").StdError);
        Bench.Row("Their least and greatest standard error of `phi`", $"{errors.Min():F4} and {errors.Max():F4}");
    }
}
