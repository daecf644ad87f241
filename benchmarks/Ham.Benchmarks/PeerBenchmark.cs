using System.Diagnostics;

namespace Ham.Benchmarks;

/// <summary>Whole processes: the installed tool, and R and Python on the same moments from the same starts.</summary>
internal static class PeerBenchmark
{
    public static void Peers(Bench bench)
    {
        var (starts, ours) = WriteStarts(bench);
        var ham = CommandBenchmark.FitSeconds(bench);
        Bench.Row("Ham", $"J = {ours:F4}");

        foreach (var (name, script) in new[] { ("NumPy and SciPy", "fit.py"), ("R's gmm", "fit.R") })
        {
            var clock = Stopwatch.StartNew();
            var theirs = new PeerScript(script).Run(Bench.Shiller, "1991-01", "2013-12", starts).Single();
            var agreement = Math.Abs(theirs - ours) < 1e-3 ? "" : " (NOT the same J)";
            Bench.Row(name, $"{clock.Elapsed.TotalSeconds:F1} s, J = {theirs:F4}{agreement}: {clock.Elapsed.TotalSeconds / ham:F0} times Ham's");
        }
    }

    /// <summary>Records the 100 points that <c>ham fit</c> starts from with its default seed.</summary>
    private static (string Path, double Statistic) WriteStarts(Bench bench)
    {
        var (task, lines) = (bench.Fit("full", "xmm", Bench.Period1), new List<string>());
        var (criterion, minimizer) = (CriterionBenchmark.Criterion(task.Problem), new BoundedMinimizer(task.Problem.Model.Parameters));
        LocalResult Record(IReadOnlyList<double> start)
        {
            lines.Add(string.Join(',', start));
            return minimizer.Minimize(criterion, start, CancellationToken.None);
        }

        var search = MultiStart.Run(task.Problem, () => Record, new WorkContext(1, 1, CancellationToken.None).Part(task.Identity));
        File.WriteAllLines(bench.Temporary("starts.csv"), lines);
        return (bench.Temporary("starts.csv"), search.Minima[0].Criterion);
    }
}
