namespace Ham.Estimators.SimulatedMoments;

/// <summary>Figures of a model's indexed outputs. Agents who draw have no fitted path, so these are of a simulated one.</summary>
internal static class ElementFigures
{
    private const int MostPeriods = 2000;

    public static IEnumerable<Figure> Of(EstimationProblem problem, IReadOnlyList<double> theta, WorkContext context)
    {
        var (model, rows) = (problem.Model, problem.Sample.EachGroup[0].Rows);
        if (model.Parts.Fitted.Serves(problem.Sample) || !model.Parts.Process.Serves(rows))
        {
            return [];
        }

        var process = model.Parts.Process.Create(rows, BulkRandom.Group);
        var elements = process.SeriesNames.Index().Where(series => series.Item.EndsWith(']')).ToList();
        if (elements.Count == 0)
        {
            return [];
        }

        var all = model.Expand([.. theta]);
        var own = problem.Sample.IsPanel ? GroupParameters.Of(model.AllParameters, problem.Sample).Select(all, group: 0) : all;
        var paths = Simulate(process, own, Math.Min(rows.Length, MostPeriods), context);
        return [.. elements.GroupBy(series => series.Item.Split('[')[0])
            .Select(output => Draw(output.Key, output.ToDictionary(series => series.Item, series => paths[series.Index].ToArray())))];
    }

    /// <summary>The first lane's values, by series.</summary>
    private static SeriesMatrix Simulate(IProcess process, double[] theta, int periods, WorkContext context)
    {
        static SeriesMatrix Lanes(int count) => new(count, BulkRandom.Group);
        var (parameters, state, next) = (Lanes(theta.Length), Lanes(process.StateCount), Lanes(process.StateCount));
        var (shocks, values) = (Lanes(process.Laws.Count), Lanes(process.SeriesNames.Count));
        var (random, paths) = (new BulkRandom(context.Random("elements")), new SeriesMatrix(values.Count, periods));
        for (var j = 0; j < theta.Length; j++)
        {
            parameters[j].Fill(theta[j]);
        }

        process.SetParameters(parameters);
        process.Start(state, random);
        for (var row = 0; row < periods; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            for (var law = 0; law < shocks.Count; law++)
            {
                random.Normal(shocks[law]);
            }

            process.Step(row, state, next, shocks, values);
            (state, next) = (next, state);
            for (var series = 0; series < values.Count; series++)
            {
                paths[series][row] = values[series][0];
            }
        }

        return paths;
    }

    /// <param name="paths">Each of a few elements, as in n[1], or the quantiles of many, from n[5%] to n[95%].</param>
    private static Figure Draw(string name, Dictionary<string, double[]> paths)
    {
        double[] periods = [.. Enumerable.Range(1, paths.Values.First().Length).Select(period => (double)period)];
        Layer Band(int from, int to) => new(LayerKind.Band, $"{from}% to {to}%", periods, paths[$"{name}[{from}%]"]) { Upper = paths[$"{name}[{to}%]"] };
        Layer[] layers = paths.TryGetValue($"{name}[50%]", out var median)
            ? [Band(5, 95), Band(25, 75), new(LayerKind.Line, "median", periods, median)]
            : [.. paths.Select(path => new Layer(LayerKind.Line, path.Key, periods, path.Value))];
        var title = $"The model's {name} across its elements, in one path simulated at the estimate from the initial values";
        return new($"output-{name}", title, layers) { XLabel = "simulated period", YLabel = name };
    }
}
