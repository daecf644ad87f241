namespace Ham.Diagnostics.FitQuality;

/// <summary>Simulates a fit's model at its estimate, and keeps what there is of a path that stops early. For the use of one thread.</summary>
internal sealed class FittedMarket(Fit fit, CancellationToken cancellation, int group = 0)
{
    private readonly ConfiguredModel model = fit.Problem.Model;
    private readonly Sample data = fit.Problem.Sample.EachGroup[group].Rows;
    private readonly double[] theta = ParametersOf(fit, group);

    private Sample? lengthened;

    /// <summary>All the model's parameters, as one group of a panel sees them.</summary>
    public static double[] ParametersOf(Fit fit, int group) =>
        GroupParameters.Of(fit.Problem.Model.AllParameters, fit.Problem.Sample).Select(fit.Problem.Model.Expand([.. fit.Estimate.Values]), group);

    /// <summary>Paths of <paramref name="periods"/> periods from the model's own starting state.</summary>
    public SimulatedPath[] Simulate(int count, int periods, SeededRandom random)
    {
        var sideBySide = model.Parts.Paths.Exists ? model.Parts.Paths.Create(data) : null;
        var paths = new List<SimulatedPath>();
        while (paths.Count < count)
        {
            var name = $"path {paths.Count}";
            if (sideBySide is null)
            {
                paths.Add(RunAlone(periods, random, name));
            }
            else
            {
                paths.AddRange(RunSideBySide(sideBySide, Math.Min(sideBySide.Lanes, count - paths.Count), periods, random.Derive(name)));
            }
        }

        return [.. paths];
    }

    private SimulatedPath[] RunSideBySide(IPathSimulator simulator, int count, int periods, SeededRandom random)
    {
        var stretch = new SeriesMatrix(simulator.Lanes, data.Length);
        var returns = new double[count][];
        simulator.Start(theta, warmUp: 0, random, cancellation);
        for (var first = 0; first < periods; first += data.Length)
        {
            simulator.Next(stretch, cancellation);
            for (var lane = 0; lane < count; lane++)
            {
                returns[lane] ??= new double[periods];
                stretch[lane][..Math.Min(data.Length, periods - first)].CopyTo(returns[lane].AsSpan(first));
            }
        }

        return Array.ConvertAll(returns, SimulatedPath.Of);
    }

    private SimulatedPath RunAlone(int periods, SeededRandom random, string name)
    {
        // The first price has no return. One more period would take a replayed series past its end.
        var replaysData = model.Parts.NeedOfData() is not null;
        var length = replaysData ? periods : periods + 1;
        var (prices, stop) = Attempt(length, random.Derive(name));
        if (stop is null)
        {
            return SimulatedPath.Of(Differences(prices));
        }

        // A simulator that stops hands nothing back, so bisection finds the longest run that the same shocks allow.
        var (longest, tooLong) = (0, length);
        while (tooLong - longest > 1)
        {
            var middle = (longest + tooLong) / 2;
            var attempt = Attempt(middle, random.Derive(name));
            if (attempt.Stop is null)
            {
                (longest, prices) = (middle, attempt.Prices);
            }
            else
            {
                (tooLong, stop) = (middle, attempt.Stop);
            }
        }

        var path = SimulatedPath.Of(Differences(stop is ExplodedPathException exploded ? [.. prices, exploded.Price] : prices));
        var passedLimit = stop is ExplodedPathException || path.End == PathEnd.PassedLimit;
        return path with { End = passedLimit ? PathEnd.PassedLimit : PathEnd.Failed, Cause = stop.Message };
    }

    private (double[] Prices, HamException? Stop) Attempt(int periods, SeededRandom random)
    {
        try
        {
            var request = model.RequestLike(Lasting(periods), theta, periods, random);
            return ([.. model.Simulate(request with { Cancellation = cancellation }).Price], null);
        }
        catch (HamException exception)
        {
            return ([], exception);
        }
    }

    /// <summary>Data that last for the path, with no leap that could pass for the model's own.</summary>
    private Sample Lasting(int periods) =>
        lengthened is not null && lengthened.Length >= periods ? lengthened : lengthened = ReplayedData.BackAndForth(data, periods);

    private static double[] Differences(double[] prices)
    {
        var returns = new double[Math.Max(0, prices.Length - 1)];
        for (var t = 0; t < returns.Length; t++)
        {
            returns[t] = prices[t + 1] - prices[t];
        }

        return returns;
    }
}
