using System.Collections.Concurrent;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>
/// Samples of the data's length on fixed shocks, as their statistics. They are cut from long paths, unless the model replays data:
/// each sample then has a path and a warm-up of its own. Any number of threads may use it.
/// </summary>
internal sealed class SimulatedSamples
{
    public const string WarmUpOption = "warm-up";

    /// <summary>The samples that share one start. More would waste less on warm-ups, and leave threads less to share.</summary>
    private const int MostInGroup = 64;

    /// <summary>A plain simulator holds its whole path, so that is kept to about this many periods.</summary>
    private const int LongestPlainPath = 500_000;

    /// <summary>A sample whose returns, in percent, are this large on average has exploded, even if it has yet to overflow.</summary>
    private const double ExplodedSize = 1e4;

    private readonly EstimationProblem problem;
    private readonly ChosenStatistic[] statistics;
    private readonly SeededRandom shocks;
    private readonly PlainSimulator? plain;
    private readonly int count, perPath, lanes;
    private readonly ConcurrentBag<Worker> idle = [];

    /// <param name="shocks">The stream that all shocks derive from, the same at every point.</param>
    public SimulatedSamples(EstimationProblem problem, ChosenStatistic[] statistics, int count, SeededRandom shocks)
    {
        (this.problem, this.statistics, this.count, this.shocks) = (problem, statistics, count, shocks);
        var sideBySide = problem.Model.Parts.Paths.Exists ? problem.Model.Parts.Paths.Create(problem.Sample) : null;
        lanes = sideBySide?.Lanes ?? 1;
        plain = sideBySide is null ? new(problem.Model, problem.Sample, PlainPaths.Lead(problem.Options.Count(WarmUpOption))) : null;
        var most = sideBySide is null ? Math.Min(MostInGroup, LongestPlainPath / problem.Sample.Length) : MostInGroup / lanes;
        var declaresData = problem.Model.Model is { NeedsFundamental: true } or { NeedsDividend: true } or { SeriesNames.Count: > 0 };
        var replaysData = sideBySide?.ReplaysData ?? plain?.ReplaysData ?? declaresData;
        perPath = replaysData ? 1 : Math.Clamp((count + lanes - 1) / lanes, 1, Math.Max(1, most));
        idle.Add(NewWorker(sideBySide));
    }

    /// <summary>Each sample's statistics; null for one that exploded.</summary>
    public double[]?[] At(IReadOnlyList<double> theta, WorkContext context)
    {
        var (samples, all, inGroup) = (new double[]?[count], problem.Model.Expand([.. theta]), lanes * perPath);
        context.For((count + inGroup - 1) / inGroup, group =>
        {
            var worker = idle.TryTake(out var spare) ? spare : NewWorker(problem.Model.Parts.Paths.Exists ? problem.Model.Parts.Paths.Create(problem.Sample) : null);
            var first = group * inGroup;
            Simulate(worker, all, shocks.Derive($"group {group}"), samples.AsSpan(first, Math.Min(inGroup, count - first)), context.Cancellation);
            idle.Add(worker);
        });
        return samples;
    }

    /// <summary>The statistics' means; null if any sample exploded, which rejects the point.</summary>
    public double[]? MeanAt(IReadOnlyList<double> theta, WorkContext context)
    {
        var samples = At(theta, context);
        return samples.Contains(null) ? null : Mean(samples!);
    }

    public static double[] Mean(IReadOnlyList<double[]> samples) => [.. samples[0].Select((_, i) => samples.Average(sample => sample[i]))];

    private void Simulate(Worker worker, double[] theta, SeededRandom random, Span<double[]?> samples, CancellationToken cancellation)
    {
        worker.Paths.Start(theta, problem.Options.Count(WarmUpOption), random, cancellation);
        for (var index = 0; index < samples.Length; index++)
        {
            if (index % lanes == 0)
            {
                worker.Paths.Next(worker.Returns, cancellation);
            }

            worker.Series.Load(worker.Returns[index % lanes], Target.Percent);
            if (worker.Series.Centred(Transform.Absolute).Mean < ExplodedSize)
            {
                var values = Array.ConvertAll(statistics, statistic => statistic.Of(worker.Series));
                samples[index] = Array.TrueForAll(values, double.IsFinite) ? values : null;
            }
        }
    }

    private Worker NewWorker(IPathSimulator? sideBySide)
    {
        var length = problem.Sample.Length;
        return new(sideBySide ?? new PlainPaths(plain!, perPath * length), new SeriesMatrix(lanes, length), new ReturnSeries(length));
    }

    private sealed record Worker(IPathSimulator Paths, SeriesMatrix Returns, ReturnSeries Series);
}
