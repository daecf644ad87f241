namespace Ham.Models.Language;

/// <summary>A file's definitions and statistics, down the data and along its paths.</summary>
internal sealed class DefinedSeries(CompiledModel model, Declarations file) : IDefinedSeries
{
    /// <summary>No name of a file holds a space, so a statistic may share its name with a definition.</summary>
    private const string OfStatistic = "statistic ";

    private readonly Equations equations = model.Equations;

    public IReadOnlyList<string> LeftSides =>
        [.. equations.Observed.Each.Select(equation => StatisticLines.WhyNotData(equation.Left, file) is null ? equation.Name : equation.Source.Name)];

    public IReadOnlyList<(string Name, string Series)> Statistics => [.. file.Statistics.Keys.Select(name => (name, OfStatistic + name))];

    public double[] Read(string name, Sample rows)
    {
        var (series, missing) = (Find(name), model.MissingIn(rows));
        var states = Dependencies.Of([series]).Where(node => node.IsState);
        if (Dependencies.Of(states).FirstOrDefault(node => node.Op == Op.Variable && missing.HasGaps(node.Variable!)) is { } gap)
        {
            throw new HamException($"'{name}' carries on from its own past, and so is not known after a missing cell of {gap.Variable!.Name}");
        }

        var evaluator = model.Rows($"{name}, {missing}", () => [missing.WhereKnown(missing.OverPresentRows(series))], rows);
        evaluator.Evaluate([.. model.Parameters.Select(parameter => parameter.Typical)]);
        double[] values = [.. evaluator[0]];

        // Before the file's first row a lag repeats the earliest value, which no simulation would.
        var reads = Dependencies.InPeriod([series]).Where(node => node is { Op: Op.Variable, Variable.IsData: true });
        var needed = reads.Select(node => Equations.RowsBefore(node.Variable!, node.Lag, rows.MovingAverage)).DefaultIfEmpty().Max();
        var known = Math.Max(rows.Before(needed)?.Length ?? 0, rows.HasPrice ? 1 : 0);
        values.AsSpan(0, Math.Clamp(needed - known, 0, values.Length)).Fill(double.NaN);
        return values;
    }

    public IPathSimulator CreatePaths(IReadOnlyList<string> names, Sample rows)
    {
        Node[] series = [.. names.Select(Find)];
        var plan = model.Plan(
            $"paths {rows.MovingAverage} of {string.Join(',', names)}",
            () => new PathPlan(equations, model.Parameters.Count, rows.MovingAverage, series));
        return new ManyPaths(model.Paths(plan, ManyPaths.Paths, rows), plan.Measured);
    }

    private Node Find(string name)
    {
        if (name.StartsWith(OfStatistic, StringComparison.Ordinal))
        {
            return equations.Statistics[name[OfStatistic.Length..]];
        }

        if (file.Names.GetValueOrDefault(name) is EquationStatement { Index: { } index })
        {
            throw new HamException($"'{name}' has many elements; define one series from them, as in: average = mean({index.Name}, {name}[{index.Name}])");
        }

        var lines = file.Names.Values.Where(line => line is SeriesStatement or EquationStatement { Index: null });
        string[] names = [.. file.DataWords, .. lines.Select(line => line.Name)];
        if (!names.Contains(name))
        {
            throw new HamException($"the model has no series '{name}'; it has {string.Join(", ", names)}");
        }

        var series = model.Plan($"the definition of {name}", () => equations.Definition(name));
        return StatisticLines.WhyNotData(series, file) is { } reason
            ? throw new HamException($"'{name}' has no statistics, which are of series made from the data alone: {reason}")
            : series;
    }
}
