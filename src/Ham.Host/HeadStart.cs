using Ham.Numerics;

namespace Ham.Host;

/// <summary>Most of one fit's time is the runtime loading and compiling code. A second core does some of that while plugins load.</summary>
internal static class HeadStart
{
    /// <summary>Runs, on made-up numbers, the code that every fit will need.</summary>
    public static void Compile() => InBackground(() =>
    {
        var (series, variance, solver) = (new SeriesMatrix(8, 8), new LongRunVariance(8, 8, new LagWindow(LagKernel.Bartlett, 2)), new VarianceSolver(1));
        Normal.DensityAndTail(series[0], series[1], series[2]);
        Series.Affine(series[0], 1, Series.Mean(series[0]), series[1]);
        Series.AddScaled(series[0], 1, series[1]);
        variance.Compute(series);
        solver.TryFactor([1]);
        solver.Solve([1], series[0]);
        MomentProblems.ChiSquared("", Series.Dot(series[0], series[0]), 1);
    });

    /// <summary>Starts to read a study's data, and then readies the output. The function waits for it, and throws whatever reading it threw.</summary>
    public static Func<MarketData> Read(Node study)
    {
        var data = new Lazy<MarketData>(() => DataReader.Read(DataBinder.Peek(study)));
        InBackground(() =>
        {
            _ = data.Value;
            new TerminalWriter(TextWriter.Null, isTerminal: false).Table(["name", "value"], [["x", "1"]], 1);
            Console.Out.Flush();
        });
        return () => data.Value;
    }

    private static void InBackground(Action work)
    {
        if (Environment.ProcessorCount > 1)
        {
            // A failure is not lost: the command meets it when it comes to the same work.
            _ = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }
}
