namespace Ham.Models.Language;

/// <summary>A model at one setting of its constants, and the plans that have been asked of it. Any number of threads may use it.</summary>
internal sealed class CompiledModel(Equations equations, IReadOnlyList<Parameter> parameters, int width)
{
    private readonly Dictionary<string, object> plans = [];

    public Equations Equations => equations;

    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <summary>The values in a vector.</summary>
    public int Width => width;

    /// <summary>The parameters as a <c>theta</c> on that sample holds them.</summary>
    public IReadOnlyList<Parameter> ParametersOn(Sample sample) => GroupParameters.Expand(parameters, [.. sample.Groups.Select(group => group.Name)]);

    /// <summary>Builds a plan once. <paramref name="build"/> may add to the graph.</summary>
    public T Plan<T>(string purpose, Func<T> build)
        where T : class
    {
        lock (equations.Graph)
        {
            if (!plans.TryGetValue(purpose, out var plan))
            {
                plan = plans[purpose] = build();
            }

            return (T)plan;
        }
    }

    public RowPlan RowPlan(string purpose, Func<IEnumerable<Node>> series, bool withGradient = false) =>
        Plan(purpose, () => new RowPlan(equations.Graph, parameters, series(), equations.BurnIn, withGradient));

    /// <summary>Some series down a sample: with rows for the lanes, or with elements if they need a long array.</summary>
    public IRows Rows(string purpose, Func<IEnumerable<Node>> series, Sample sample, bool withGradient = false)
    {
        var needsArrays = equations.HasArrays && Plan($"nodes of {purpose}", () => series().ToArray()).Any(ArrayRows.IsNeededFor);
        return needsArrays
            ? new ArrayRows(this, purpose, series, sample, withGradient)
            : new RowEvaluator(RowPlan(purpose, series, withGradient), sample, width);
    }

    /// <summary>The log of the left sides' slope in the data, summed over the fit's rows.</summary>
    public double LogJacobian(Sample sample, IReadOnlyList<double> theta)
    {
        var rows = Rows("jacobian", () => [equations.Observed.LogJacobian], sample);
        rows.Evaluate([.. theta]);
        return sample.Counted(equations.BurnIn, rows[0]).Sum();
    }

    public PathPlan PathPlan(int movingAverage) => Plan($"paths {movingAverage}", () => new PathPlan(equations, parameters.Count, movingAverage));

    /// <exception cref="HamException">The simulation needs data, and there is none.</exception>
    public PathRunner Paths(int lanes, int movingAverage, Sample? data) => Paths(PathPlan(movingAverage), lanes, data);

    /// <exception cref="HamException">The simulation needs data, and there is none.</exception>
    public PathRunner Paths(PathPlan plan, int lanes, Sample? data)
    {
        if (data is null && plan.NeedOfData is { } need)
        {
            throw new HamException($"{need}.");
        }

        var aggregates = data is null || plan.Aggregates.Count == 0 ? null : Aggregates(plan, data);
        if (plan.Arrays is not { } work)
        {
            return new PathRunner(plan, lanes, width, data, aggregates);
        }

        // Long arrays fill the lanes themselves.
        return new PathRunner(plan, lanes: 1, width, data, aggregates, Plan($"arrays of plan {plan.Key}", () => new PeriodPlan(work, width)));
    }

    /// <summary>The missing cells of some data, for nodes that were made without regard to them.</summary>
    public MissingCells MissingIn(Sample data)
    {
        Variable[] withGaps = [.. equations.Data.Observed.Where(series => ModelFile.HasGaps(data, series.Name))];
        return Plan($"cells missing in {string.Join(',', withGaps.AsEnumerable())}", () => new MissingCells(equations.Graph, withGaps));
    }

    /// <summary>The means that a simulation takes from the data, over the rows that have their cells.</summary>
    private IRows Aggregates(PathPlan plan, Sample data)
    {
        var missing = MissingIn(data);
        return Rows($"aggregates of plan {plan.Key}, {missing}", () => plan.Aggregates.Select(missing.OverPresentRows), data);
    }
}
