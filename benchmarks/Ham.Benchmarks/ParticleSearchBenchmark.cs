using Ham.Tests;

namespace Ham.Benchmarks;

/// <summary>How near a search on particles comes to a maximum that is known without them.</summary>
internal static class ParticleSearchBenchmark
{
    private const int Seeds = 10;

    public static void Run(Bench bench)
    {
        Chiarella(bench);
        Herding(bench);
    }

    private static void Chiarella(Bench bench)
    {
        const string Model = "{name: chiarella, fix: {sigma_v: 0.02}}", Sample = "from: 1872-02, to: 2013-12, detrend: none";
        var (exactTask, task) = (bench.Fit(Model, "{name: ml, std-errors: hessian}", Sample), bench.Fit(Model, "{name: ml, filter: bootstrap}", Sample));
        var exact = Timing.Fit(exactTask, seed: 1, threads: 1);
        var deviance = new Deviance(ModelLikelihood.Of(exactTask.Problem).CreateLogDensity());
        var fits = new List<FitResult>();
        var seconds = Timing.ProcessorSeconds(() => fits.AddRange(Enumerable.Range(1, Seeds).Select(seed => Timing.Fit(task, seed, threads: 1))));

        var losses = fits.ConvertAll(fit => (deviance.Value(Estimates(fit)) - deviance.Value(Estimates(exact))) / 2);
        var near = $"{losses.Count(loss => loss < 1)} of {Seeds}, in {seconds / Seeds:F1} s each";
        Bench.Row("`chiarella` with `sigma_v` at 0.02: seeds that end within 1 log point of the Kalman maximum", near);
        Bench.Row("The loss of each, and its stated noise", string.Join(", ", losses.Zip(fits, (loss, fit) => $"{loss:F2} ({StatedNoise(fit)})")));

        // A second peak, near the lower bound of kappa, is 0.48 lower and has errors of its own.
        const double OnTopPeak = 0.4;
        Errors([.. fits.Where((_, seed) => losses[seed] < OnTopPeak)], [.. Free(exact).Select(parameter => parameter.StdError)]);
    }

    private static void Herding(Bench bench)
    {
        const int Rows = 2000;
        var market = DataReader.Read(new DataSpec(Timing.Simulate(bench, "alw", "a=0.0003,b=0.0014,sigma_f=0.03", Rows)));
        var task = bench.Fit("alw", "ml", "detrend: none", market);
        var fits = new List<FitResult>();
        var seconds = Timing.ProcessorSeconds(() => fits.Add(Timing.Fit(task, seed: 1, threads: 1)));

        var theta = Estimates(fits[0]);
        var exact = ExactPeak.Near(x => HerdingQuadrature.LogLikelihood(task.Problem.Sample.Return, x[0], x[1], x[2]), theta, [.. theta.Select(x => x / 100)]);
        Bench.Row($"`alw` on {Rows:N0} simulated days: its time, its loss by quadrature, and its stated noise", $"{seconds:F0} s, {exact.Shortfall:F2} ({StatedNoise(fits[0])})");
        Errors(fits, exact.StdErrors);
    }

    private static void Errors(List<FitResult> fits, double[] exact)
    {
        var ratios = fits.SelectMany(fit => Free(fit).Zip(exact, (parameter, error) => parameter.StdError / error)).ToList();
        Bench.Row("Standard errors at the highest peak, over the exact ones", ratios.Count == 0 ? "none" : $"{ratios.Min():F2} to {ratios.Max():F2}");
    }

    private static string StatedNoise(FitResult fit) => fit.Tuning.TryGetValue("search-noise", out var noise) ? $"{noise:F2}" : "none, and a warning";

    private static IEnumerable<ParameterResult> Free(FitResult fit) => fit.Parameters.Where(parameter => !parameter.Fixed);

    private static double[] Estimates(FitResult fit) => [.. Free(fit).Select(parameter => parameter.Estimate)];
}
