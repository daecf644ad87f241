using System.Collections.Concurrent;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>
/// Samples of the data's shape on fixed shocks, as their statistics. They are cut from long paths, unless the model replays data:
/// each sample then has a path and a warm-up of its own. Any number of threads may use it.
/// </summary>
internal sealed class SimulatedSamples
{
    public const string WarmUpOption = "warm-up";

    /// <summary>The samples that share one start. More would waste less on warm-ups, and leave threads less to share.</summary>
    private const int MostInBatch = 64;

    /// <summary>A plain simulator holds its whole path, so that is kept to about this many periods.</summary>
    private const int LongestPlainPath = 500_000;

    /// <summary>A panel's groups share the warm-up out among them, down to this many periods each.</summary>
    private const int ShortestSharedWarmUp = 500;

    private readonly EstimationProblem problem;
    private readonly StatisticList statistics;
    private readonly SeededRandom shocks;
    private readonly ModelParts parts;
    private readonly Sample[] groups;
    private readonly GroupParameters layout;
    private readonly PlainSimulator[]? plain;

    /// <summary>The place of each measured series among those that the simulator gives.</summary>
    private readonly int[] places;

    private readonly int count, perPath, lanes, warmUp, simulatedSeries;
    private readonly ConcurrentBag<Worker> idle = [];

    /// <param name="shocks">The stream that all shocks derive from, the same at every point.</param>
    public SimulatedSamples(EstimationProblem problem, StatisticList statistics, int count, SeededRandom shocks)
    {
        (this.problem, this.statistics, this.count, this.shocks) = (problem, statistics, count, shocks);
        (parts, groups) = (problem.Model.Parts, [.. problem.Sample.EachGroup.Select(group => group.Rows)]);
        layout = GroupParameters.Of(problem.Model.AllParameters, problem.Sample);
        var wanted = problem.Options.Count(WarmUpOption);
        warmUp = Math.Max(wanted / groups.Length, Math.Min(wanted, ShortestSharedWarmUp));

        var (measured, areColumns) = (statistics.Series.All, statistics.Series.AreObserved && !parts.IsMarket);
        places = [.. measured.Select((series, index) => areColumns ? parts.Observed.ToList().IndexOf(series.Name) : index)];
        simulatedSeries = areColumns ? parts.Observed.Count : measured.Count;

        var sideBySide = SideBySide();
        lanes = sideBySide?[0].Lanes ?? 1;
        var alone = groups.Length == 1 ? problem.Model : new ConfiguredModel(problem.Model.Model, problem.Model.Options);
        plain = sideBySide is null ? Array.ConvertAll(groups, rows => new PlainSimulator(alone, rows, PlainPaths.Lead(warmUp))) : null;
        var most = sideBySide is null ? Math.Min(MostInBatch, LongestPlainPath / problem.Sample.Length) : MostInBatch / lanes;
        var declaresData = problem.Model.Model is { NeedsFundamental: true } or { NeedsDividend: true } or { SeriesNames.Count: > 0 };
        var replaysData = sideBySide?.Any(paths => paths.ReplaysData ?? declaresData) ?? plain!.Any(simulator => simulator.ReplaysData);

        // With no warm-up, each group of an experiment begins at the model's own start.
        var startsAfresh = replaysData || (groups.Length > 1 && warmUp == 0);
        perPath = startsAfresh ? 1 : Math.Clamp((count + lanes - 1) / lanes, 1, Math.Max(1, most));
        idle.Add(NewWorker(sideBySide));
    }

    /// <summary>Each sample's statistics; null for one that exploded.</summary>
    public double[]?[] At(IReadOnlyList<double> theta, WorkContext context)
    {
        var (samples, all, inBatch) = (new double[]?[count], problem.Model.Expand([.. theta]), lanes * perPath);
        context.For((count + inBatch - 1) / inBatch, batch =>
        {
            var worker = idle.TryTake(out var spare) ? spare : NewWorker(SideBySide());
            var first = batch * inBatch;
            Start(worker, all, shocks.Derive($"group {batch}"), context.Cancellation);
            Simulate(worker, samples.AsSpan(first, Math.Min(inBatch, count - first)), context.Cancellation);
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

    private void Start(Worker worker, double[] theta, SeededRandom random, CancellationToken cancellation)
    {
        for (var group = 0; group < groups.Length; group++)
        {
            var own = groups.Length == 1 ? random : random.Derive($"member {group}");
            worker.Paths[group].Start(layout.Select(theta, group), warmUp, own, cancellation);
        }
    }

    private void Simulate(Worker worker, Span<double[]?> samples, CancellationToken cancellation)
    {
        for (var index = 0; index < samples.Length; index++)
        {
            for (var group = 0; index % lanes == 0 && group < groups.Length; group++)
            {
                worker.Paths[group].Next(worker.Stretches[group], cancellation);
            }

            samples[index] = Measure(worker, index % lanes);
        }
    }

    private double[]? Measure(Worker worker, int lane)
    {
        for (var series = 0; series < places.Length; series++)
        {
            if (!worker.Frame.LoadSimulated(series, worker.Stretches, (places[series] * lanes) + lane))
            {
                return null;
            }
        }

        var values = Array.ConvertAll(statistics.Chosen, statistic => statistic.Of(worker.Frame.Series));
        return Array.TrueForAll(values, double.IsFinite) ? values : null;
    }

    /// <summary>A simulator for each group; null where the model has only one path at a time.</summary>
    private IPathSimulator[]? SideBySide()
    {
        if (statistics.Series.AreObserved)
        {
            return parts.Paths.Exists ? Array.ConvertAll(groups, rows => parts.Paths.Create(rows)) : null;
        }

        string[] names = [.. statistics.Series.All.Select(series => series.Name)];
        return Array.ConvertAll(groups, rows => statistics.Series.Defined!.CreatePaths(names, rows));
    }

    private Worker NewWorker(IPathSimulator[]? sideBySide) => new(
        sideBySide ?? [.. groups.Select((rows, group) => new PlainPaths(plain![group], perPath * rows.Length))],
        Array.ConvertAll(groups, rows => new SeriesMatrix(simulatedSeries * lanes, rows.Length)),
        new Frame(statistics, Array.ConvertAll(groups, rows => rows.Length)));

    /// <summary>Its arrays have an entry for each group.</summary>
    private sealed record Worker(IPathSimulator[] Paths, SeriesMatrix[] Stretches, Frame Frame);
}
