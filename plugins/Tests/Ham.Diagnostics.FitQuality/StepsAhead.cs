using System.Collections.Immutable;

namespace Ham.Diagnostics.FitQuality;

/// <summary>A fit's mean forecast of the log return over several periods, from each row after its window, by simulating its process.</summary>
internal sealed class StepsAhead(Fit fit, Window window, int horizon, int paths)
{
    private const int FewestLanes = BulkRandom.Group;

    private readonly Sample all = window.Continued!;
    private readonly double[] theta = fit.Problem.Model.Expand([.. fit.Estimate.Values]);

    /// <summary>The paths come in pairs with opposite shocks, which makes a linear model's forecast exact.</summary>
    private readonly int lanes = (paths + (2 * FewestLanes) - 1) / (2 * FewestLanes) * 2 * FewestLanes;

    /// <summary>For each row after the window, the forecast of it and the rows that follow, from what was known before it.</summary>
    public double[] Forecast(WorkContext context)
    {
        var (history, random) = (Create(all, FewestLanes), new BulkRandom(context.Random("futures")));
        var (state, next) = (new SeriesMatrix(history.StateCount, FewestLanes), new SeriesMatrix(history.StateCount, FewestLanes));
        var (shocks, values) = (new SeriesMatrix(history.Laws.Count, FewestLanes), new SeriesMatrix(history.SeriesNames.Count, FewestLanes));
        var (density, forecasts) = (new SeriesMatrix(1, FewestLanes), new List<double>());
        history.Start(state, random);
        for (var t = 0; t < all.Length; t++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (t >= window.Sample.Length)
            {
                forecasts.Add(MeanReturn(t, state, random));
            }

            history.Follow(t, state, next, shocks, values, density);
            (state, next) = (next, state);
        }

        return [.. forecasts];
    }

    /// <summary>The rows before <paramref name="t"/>, after which each outside series keeps its last value.</summary>
    private static Sample KnownBefore(Sample all, int t)
    {
        Sample Standing(int rows)
        {
            ImmutableArray<double> Last(ImmutableArray<double> column) => column.IsEmpty ? column : [.. Enumerable.Repeat(column[t - 1], rows)];
            var series = all.Series.ToDictionary(one => one.Key, one => Last(one.Value));
            return Samples.OfSeries([.. Enumerable.Repeat(all.Dates[t - 1], rows)], series) with { Dividend = Last(all.Dividend), Fundamental = Last(all.Fundamental) };
        }

        return all.Head(t) with { LaterRows = Standing };
    }

    private IProcess Create(Sample rows, int count)
    {
        var process = fit.Problem.Model.Parts.Process.Create(rows, count);
        process.SetParameters(InEachLane(theta, count));
        return process;
    }

    private static SeriesMatrix InEachLane(double[] numbers, int count)
    {
        var matrix = new SeriesMatrix(numbers.Length, count);
        for (var i = 0; i < numbers.Length; i++)
        {
            matrix[i].Fill(numbers[i]);
        }

        return matrix;
    }

    private double MeanReturn(int first, SeriesMatrix last, BulkRandom random)
    {
        var process = Create(KnownBefore(all, first), lanes);
        var state = InEachLane([.. Enumerable.Range(0, last.Count).Select(k => last[k][0])], lanes);
        var (next, shocks, values) = (new SeriesMatrix(state.Count, lanes), new SeriesMatrix(process.Laws.Count, lanes), new SeriesMatrix(process.SeriesNames.Count, lanes));
        double sum = 0;
        for (var row = first; row < first + horizon; row++)
        {
            for (var law = 0; law < shocks.Count; law++)
            {
                random.Normal(shocks[law][..(lanes / 2)]);
                Series.Affine(shocks[law][..(lanes / 2)], -1, 0, shocks[law][(lanes / 2)..]);
            }

            process.Step(row, state, next, shocks, values);
            (state, next) = (next, state);
            sum += Series.Mean(values[0]);
        }

        return sum;
    }
}
