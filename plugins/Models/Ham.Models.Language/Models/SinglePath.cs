namespace Ham.Models.Language;

/// <summary>One simulated market, with every series that a fit of the same model would read.</summary>
internal static class SinglePath
{
    /// <summary>Beyond this log price, the price itself is no longer a number.</summary>
    public const double Exploded = 700;

    /// <summary>An observed series may be in any unit, so it counts as exploded only where its square is near overflow.</summary>
    private const double ExplodedSeries = 1e100;

    public static SimulatedMarket Simulate(CompiledModel model, SimulationRequest request, ShockSource shocks)
    {
        var (data, plan) = (model.Equations.Data, model.PathPlan(request.MovingAverage));
        var runner = model.Paths(lanes: 1, request.MovingAverage, request.Data);
        var drawn = plan.Kept.Where(variable => variable.IsData).ToDictionary(variable => variable, _ => new double[request.Periods]);
        runner.Start([.. request.Theta], shocks);
        for (var first = 0; first < request.Periods; first += runner.BlockPeriods)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            runner.Advance(first, Math.Min(runner.BlockPeriods, request.Periods - first), shocks);
            foreach (var (variable, values) in drawn)
            {
                runner[variable].CopyTo(values.AsSpan(first));
            }
        }

        double[] Series(Variable variable) =>
            drawn.GetValueOrDefault(variable) ?? [.. Enumerable.Range(0, request.Periods).Select(period => runner.Replay(variable, period))];
        bool IsKnown(Variable variable) => drawn.ContainsKey(variable) || (request.Data is not null && model.Equations.Reads.ContainsKey(variable));
        var named = data.Series.Where(IsKnown).ToDictionary(series => series.Name, IReadOnlyList<double> (series) => Series(series));
        if (model.Equations.IsSystem)
        {
            RequireFinite(model, data.Observed.Select(series => (series.Name, drawn[series])));
            return new SimulatedMarket([], []) { Series = named };
        }

        RequireFinite(model, drawn[data.Price]);
        return new SimulatedMarket(drawn[data.Price], Series(data.Fundamental))
        {
            RemovedTrend = IsKnown(data.RemovedTrend) ? Series(data.RemovedTrend) : [],
            Dividend = IsKnown(data.Dividend) ? Series(data.Dividend) : [],
            Series = named,
        };
    }

    private static void RequireFinite(CompiledModel model, IEnumerable<(string Name, double[] Values)> observed)
    {
        var faults = observed.Select(series => (series.Name, series.Values, Period: Array.FindIndex(series.Values, IsLost)));
        if (faults.Where(fault => fault.Period >= 0).OrderBy(fault => fault.Period).ToList() is [var (name, values, period), ..])
        {
            var place = $"{model.Equations.Source.Name}, period {period + 1}";
            throw double.IsNaN(values[period])
                ? new HamException(
                    $"{place}: the simulated {name} is NaN. Look for the root or the log of a negative number, a loop with no solution, "
                    + $"correlations that no matrix has, or a start at zero, which a line such as 'initial {name} = 1' changes.")
                : new ExplodedPathException($"{place}: the simulated {name} exploded. Choose parameters that pull it back, or fewer periods.", values[period]);
        }
    }

    private static bool IsLost(double value) => !(Math.Abs(value) < ExplodedSeries);

    private static void RequireFinite(CompiledModel model, double[] price)
    {
        var period = Array.FindIndex(price, value => !(Math.Abs(value) < Exploded));
        if (period < 0)
        {
            return;
        }

        var place = $"{model.Equations.Source.Name}, period {period + 1}";
        throw new HamException(double.IsNaN(price[period])
            ? $"{place}: the simulated price is NaN. Look for the root or the log of a negative number, a variance below zero, or a drawn value that no price gives."
            : $"{place}: the simulated market exploded. Choose parameters that pull the price back, or fewer periods.");
    }
}
