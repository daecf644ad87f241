using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Ham.Benchmarks;

/// <summary>One evaluation of the full model's criterion, and one start of the search.</summary>
internal static class CriterionBenchmark
{
    public static void Run(Bench bench)
    {
        foreach (var conventions in (string[])["stated", "published"])
        {
            var problem = bench.Fit("full", "xmm", $"{Bench.Period1}, conventions: {conventions}").Problem;
            var criterion = Criterion(problem);
            double[] theta = [0.014, 0.1, 0.6, 1.7];
            void Evaluate() => criterion.Value(theta);
            var label = $"`{conventions}`, T = {problem.Sample.Length}";
            Bench.Row($"One evaluation, {label}", $"{bench.BesideBaseline(Evaluate)}, {Bench.Allocated(Evaluate)} bytes allocated");
            var search = Bench.Time(() => SearchFromEveryStart(problem, criterion));
            Bench.Row($"One start, {label}", bench.Units(search / problem.Starts));
        }

        CompareMinimizers(bench);
    }

    public static CueCriterion Criterion(EstimationProblem problem)
    {
        var moments = problem.Model.CreateMoments(problem.Sample, MomentSet.All);
        return new CueCriterion(moments, LagWindows.Default(moments.Length, problem.Sample.Conventions.LongRunVariance));
    }

    /// <summary>A search that stopped early would make each of its starts look cheap.</summary>
    public static void SearchFromEveryStart(EstimationProblem problem, CueCriterion criterion) =>
        MultiStart.Minimize(problem with { AdaptiveStarts = false }, () => criterion, new WorkContext(1, 1, CancellationToken.None));

    /// <summary>Why Ham has a minimiser of its own: the same starts, criterion and gradient under Math.NET's.</summary>
    private static void CompareMinimizers(Bench bench)
    {
        var problem = bench.Fit("full", "xmm", Bench.Period1).Problem;
        var (criterion, parameters) = (Criterion(problem), problem.Model.Parameters);
        var starts = new StartingPoints(problem, new SearchSpace(parameters), new SeededRandom(1)).Spread(100);
        var ours = new BoundedMinimizer(parameters);
        static Vector<double> Logs(IEnumerable<double> values) => Vector<double>.Build.DenseOfEnumerable(values.Select(value => Math.Log(value)));
        var objective = ObjectiveFunction.Gradient(logs =>
        {
            double[] theta = [.. logs.PointwiseExp()], gradient = new double[theta.Length];
            var value = criterion.Value(theta);
            criterion.Gradient(theta, gradient);
            return (value, Vector<double>.Build.Dense(theta.Length, j => double.IsFinite(value) ? gradient[j] * theta[j] : 0));
        });
        var failures = 0;
        void Theirs()
        {
            failures = 0;
            foreach (var start in starts)
            {
                try
                {
                    new BfgsBMinimizer(1e-6, 1e-10, 1e-10, 400).FindMinimum(objective, Logs(parameters.Select(p => p.Lower)), Logs(parameters.Select(p => p.Upper)), Logs(start));
                }
                catch (Exception exception) when (exception is OptimizationException or ArgumentException)
                {
                    failures++;
                }
            }
        }

        var ownSeconds = Bench.Time(() => Array.ForEach(starts, start => ours.Minimize(criterion, start, default)));
        var ratio = Bench.Time(Theirs) / ownSeconds;
        Bench.Row("Math.NET's `BfgsBMinimizer` in place of Ham's minimiser", $"{ratio:F1} times as long; {failures} of 100 starts threw");
    }
}
