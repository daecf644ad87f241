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
            Bench.Row($"One evaluation at T = {rows:N0}", $"{1e9 * seconds / rows:F1} ns and {bytes / rows} bytes of buffers a row");
        }

        foreach (var model in (string[])["he-westerhoff", "lux"])
        {
            var problem = bench.Fit(model, "xmm", Bench.Period1).Problem;
            var criterion = CriterionBenchmark.Criterion(problem);
            double[] theta = [.. problem.Model.Parameters.Select(parameter => parameter.Typical)];
            var evaluation = Bench.Time(() => criterion.Value(theta)) / bench.Unit;
            var start = Bench.Time(() => CriterionBenchmark.SearchFromEveryStart(problem, criterion)) / problem.Starts / bench.Unit;
            Bench.Row($"`{model}`: one evaluation, and one start", $"{evaluation:F2} and {start:F0} units");
        }
    }
}
