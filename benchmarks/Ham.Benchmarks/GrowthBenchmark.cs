namespace Ham.Benchmarks;

/// <summary>How an evaluation's cost grows with the sample, and what a model written as one equation gets.</summary>
internal static class GrowthBenchmark
{
    public static void Run(Bench bench)
    {
        var noisy = bench.Fit("{name: full, noise: true}", "xmm", Bench.Period1).Model.Model;
        foreach (var rows in (int[])[600, 6000, 60_000])
        {
            var market = Simulations.Run(noisy, [0.01, 0.3, 0.15, 1.5, 0.01], new(Conventions.Stated), rows + 12, new SeededRandom(1));
            var problem = bench.Fit("full", "xmm", "detrend: none", market).Problem;
            var criterion = CriterionBenchmark.Criterion(problem);
            var (seconds, bytes) = (Bench.Time(() => criterion.Value([0.014, 0.1, 0.6, 1.7])), Bench.Allocated(() => CriterionBenchmark.Criterion(problem)));
            Bench.Row($"Evaluation at T = {rows:N0}", $"{bench.Units(seconds)}: {1e9 * seconds / rows:F1} ns and {bytes / rows} bytes of buffers a row");
        }

        foreach (var model in (string[])["he-westerhoff", "lux"])
        {
            var problem = bench.Fit(model, "xmm", Bench.Period1).Problem;
            var (criterion, context) = (CriterionBenchmark.Criterion(problem), new WorkContext(1, 1, CancellationToken.None));
            double[] theta = [.. problem.Model.Parameters.Select(parameter => parameter.Typical)];
            void Evaluate() => criterion.Value(theta);
            Bench.Row($"{model}, one scalar equation: evaluation", $"{bench.Units(Bench.Time(Evaluate))}, {Bench.Allocated(Evaluate)} bytes allocated");
            Bench.Row($"{model}, one scalar equation: one start", bench.Units(Bench.Time(() => MultiStart.Minimize(problem, () => criterion, context)) / 100));
        }
    }
}
