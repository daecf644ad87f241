using System.Diagnostics;
using Ham.Tests;

namespace Ham.Benchmarks;

/// <summary>The particle filter on stochastic volatility, beside the same in C, and against its exact likelihood.</summary>
internal static class FilterBenchmark
{
    private const int Seeds = 20, Turns = 3, Particles = 1008;

    /// <summary>The mean return, at which the reference holds mu, and the exact maximum there.</summary>
    private const double Mean = -0.03531025712169312, ExactMaximum = -918.6526332318954;

    private static readonly double[] Peak = [0.631493, 0.974126, 0.171481];

    public static void Run(Bench bench)
    {
        var baseline = bench.Baseline("filter");
        var spec = new DataSpec(Bench.Shared("data/peers/gbpusd.csv")).With("returns", "ret_pct").With("returns-unit", "log-percent");
        var data = DataReader.Read(spec);
        var task = bench.Fit($"{{name: sv, fix: {{mu: {Mean:R}}}}}", "ml", "detrend: none", data);
        var (model, sample) = (task.Problem.Model, task.Problem.Sample);
        var filter = new FilterLikelihood(model, sample);
        double PerParticleAndRow(int particles) => Bench.Time(() => filter.At(Peak, particles, new SeededRandom(1), default)) / particles / sample.Length;
        var turns = Enumerable.Range(0, Turns).Select(_ => (Baseline: baseline(), Ours: PerParticleAndRow(Particles))).ToList();
        var (unit, ours) = (turns.Min(turn => turn.Baseline), turns.Min(turn => turn.Ours));
        Bench.Row("A particle and row, random numbers included", $"{ours * 1e9:F2} ns, against {unit * 1e9:F2} ns in C: {unit / ours:F1} times faster");
        Bench.Row("The same with ten times the particles", $"{PerParticleAndRow(10 * Particles) * 1e9:F2} ns");
        var allocated = Bench.Allocated(() => new FilterLikelihood(model, sample).At(Peak, 100 * Particles, new SeededRandom(1), default));
        Bench.Row("Memory of one run, for each particle", $"{allocated / (100 * Particles)} bytes, over {sample.Length} rows");

        double[] returns = [.. sample.Return.Select(value => 100 * value)];
        Fits("mu at the mean", task, unit, theta => ExactMaximum - VolatilityQuadrature.LogLikelihood(returns, theta[0], theta[1], theta[2], theta[3]));
        var free = bench.Fit("sv", "ml", "detrend: none", data);
        var maximum = ExactMaximumOfAll(free.Problem.Model.Parameters, returns);
        Fits("mu free", free, unit, theta => maximum - VolatilityQuadrature.LogLikelihood(returns, theta[0], theta[1], theta[2], theta[3]));
        Bench.Row("Two threads over one", $"{Timed(free, 1, threads: 1).Seconds / Timed(free, 1, threads: 2).Seconds:F2} times");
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

    private static void Fits(string label, FitTask task, double unit, Func<double[], double> loss)
    {
        var fits = Enumerable.Range(1, Seeds).Select(seed => Timed(task, seed, threads: 1)).ToList();
        var seconds = fits.Select(fit => fit.Seconds).Order().ToList();
        string BySeed(Func<FitResult, string> show) => string.Join(", ", fits.Select(fit => show(fit.Result)));
        Bench.Row($"A whole fit on one thread, {label}: median and slowest", $"{seconds[Seeds / 2] / unit / 1e6:F0} and {seconds[^1] / unit / 1e6:F0} million units of C ({seconds[Seeds / 2]:F2} s)");
        Bench.Row("  Exact log likelihood lost, by seed", BySeed(fit => $"{loss([.. fit.Parameters.Select(parameter => parameter.Estimate)]):F2}"));
        Bench.Row("  Standard error of phi", BySeed(fit => $"{fit.Parameters[2].StdError:F4}"));
        Bench.Row("  Particles", BySeed(fit => $"{fit.Tuning[Likelihoods.Particles]}"));
        Bench.Row("  Warnings", BySeed(fit => string.Join('+', fit.Warnings.Select(warning => warning.Code).DefaultIfEmpty("none"))));
    }

    private static (FitResult Result, double Seconds) Timed(FitTask task, int seed, int threads)
    {
        var start = Stopwatch.GetTimestamp();
        var result = task.Run(new Dictionary<string, TaskOutput>(), new WorkContext(seed, threads, CancellationToken.None)).Fit!;
        return (result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
