using System.Collections.Immutable;

namespace Ham.Abstractions;

/// <summary>The parts of a system that follow from its process.</summary>
public static class ProcessParts
{
    /// <summary>Adds a simulator and a skeleton that run <see cref="ModelParts.Process"/>.</summary>
    /// <param name="system">A system's parts, with its process.</param>
    /// <param name="outside">The series that it reads and does not explain, which a simulation replays from the data.</param>
    /// <param name="lanes">The fewest lanes that the process takes. Only the first is used.</param>
    public static ModelParts Complete(ModelParts system, IReadOnlyList<string> outside, int lanes = 16)
    {
        ProcessLane Begin(Sample? data, IReadOnlyList<double> theta)
        {
            if (data is null && system.NeedOfData() is { } need)
            {
                throw new HamException($"The model cannot be run without data: {need}.");
            }

            var rows = data ?? Samples.OfSeries([default], system.Observed.ToDictionary(name => name, _ => ImmutableArray.Create(double.NaN)));
            return new ProcessLane(system.Process.Create(rows, lanes), lanes, theta);
        }

        return system with
        {
            Simulator = new(request => Simulate(Begin(request.Data, request.Theta), system.Observed, outside, request)),
            Skeleton = new(request => new ProcessSkeleton(Begin(request.Data, request.Theta), system.Observed[0])),
        };
    }

    private static SimulatedMarket Simulate(ProcessLane lane, IReadOnlyList<string> observed, IReadOnlyList<string> outside, SimulationRequest request)
    {
        // A path that has run off is stopped while its square is still a number.
        const double Exploded = 1e100;
        int RowOf(int period) => outside.Count == 0 ? period : period % request.Data!.Length;

        var paths = observed.Select(_ => new double[request.Periods]).ToArray();
        lane.Start(request.Random);
        for (var t = 0; t < request.Periods; t++)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            lane.Step(RowOf(t), request.Random);
            for (var i = 0; i < paths.Length; i++)
            {
                var value = paths[i][t] = lane.Value(i);
                if (double.IsNaN(value))
                {
                    throw new HamException($"The model gives no number for {observed[i]} in period {t + 1} of the simulation. Check its mean and its sd.");
                }

                if (Math.Abs(value) > Exploded)
                {
                    throw new ExplodedPathException($"The simulated {observed[i]} exploded in period {t + 1}. Choose parameters that pull it back.", value);
                }
            }
        }

        double[] Replayed(string name) => [.. Enumerable.Range(0, request.Periods).Select(t => request.Data!.Series[name][RowOf(t)])];
        var columns = observed.Zip(paths).Concat(outside.Zip(outside.Select(Replayed)));
        return new SimulatedMarket([], []) { Series = columns.ToDictionary(column => column.First, IReadOnlyList<double> (column) => column.Second) };
    }
}
