namespace Ham.Models.Language;

/// <summary>The nodes that a period writes.</summary>
/// <param name="State">One for each of <see cref="ProcessPlan.Carried"/>.</param>
/// <param name="Values">One for each of <see cref="ProcessPlan.SeriesNames"/>.</param>
internal sealed record PeriodNodes(Node[] State, Node[] Values);

/// <summary>What a period along the data writes as well.</summary>
/// <param name="Shocks">For each law, the shock that gives the row's data.</param>
/// <param name="Errors">For each explained series, its error's normal score.</param>
internal sealed record DataNodes(PeriodNodes Period, Node[] Shocks, Node[] Errors, Node LogDensity);

/// <summary>
/// A model file as a process: the nodes that each kind of period writes, with no word on how they are run. Besides parameters and
/// aggregates they read the <see cref="Carried"/> values, the <see cref="Shocks"/>, the <see cref="Rises"/> and <see cref="InSample"/>;
/// any other variable is the row's data. In <see cref="Start"/>, all are data but the shocks and the rises.
/// Once built, any number of threads may use it.
/// </summary>
internal sealed class ProcessPlan
{
    private readonly Equations equations;
    private readonly Graph graph;
    private readonly MarketVariables data;
    private readonly LawNodes laws;
    private readonly HashSet<Variable> made;
    private readonly int movingAverage;

    /// <summary>Builds the plan, from the equations of <see cref="Variant.IsProcess"/>. The caller holds the graph's lock.</summary>
    public ProcessPlan(Equations equations, int movingAverage)
    {
        (this.equations, graph, data, this.movingAverage) = (equations, equations.Graph, equations.Data, movingAverage);
        made = [.. equations.Observed.Next.Keys, .. data.Explained, .. data.Named.Where(variable => variable.Now is not null)];
        InSample = graph.Read(new Variable("in the sample", VariableKind.Placeholder));
        var series = Series();
        SeriesNames = [.. series.Keys];

        laws = new LawNodes(equations, series.Values);
        var inLoop = new Rewriter(graph, node => node.IsAggregate ? node : laws.Shared(node), redirect: InClosedLoop);
        var onData = new Rewriter(graph, node => node.IsAggregate ? node : laws.Shared(node), redirect: FromPrices);
        var given = new GivenData(equations, laws, onData.Rewrite);
        Node[] shocks = [.. given.Shocks()], errors = [.. given.Errors(shocks)];
        Node[] simulated = [.. series.Values.Select(inLoop.Rewrite)], followed = [.. series.Values.Select(given.At)];
        var logDensity = given.LogDensity();

        Carried = Carry([.. simulated, .. followed, .. shocks, .. errors, logDensity, .. given.Sources()], [inLoop.Rewrite, given.At]);
        Step = new PeriodNodes([.. Carried.Select(Successor).Select(inLoop.Rewrite)], simulated);
        Follow = new DataNodes(new PeriodNodes([.. Carried.Select(Successor).Select(given.At)], followed), shocks, errors, logDensity);
        Start = [.. Carried.Select(read => read.IsState ? read.Variable!.Initial! : read)];
        Raised = [.. laws.Raised(Step).Select(inLoop.Rewrite)];
        WhyNoDensity = given.Obstacle;
    }

    public IReadOnlyList<string> SeriesNames { get; }

    public IReadOnlyList<ProcessLaw> Laws => laws.All;

    /// <summary>The read of each law's normal score.</summary>
    public IReadOnlyList<Node> Shocks => laws.Shocks;

    /// <summary>The read of the rise in each law's error, in sds. It is the same in all lanes, and zero but for an impulse.</summary>
    public IReadOnlyList<Node> Rises => laws.Rises;

    /// <summary>The read that is 1 in the sample's rows, and 0 after them.</summary>
    public Node InSample { get; }

    /// <summary>The reads, each of a variable at a lag, that make up the state.</summary>
    public IReadOnlyList<Node> Carried { get; }

    /// <summary>Each carried value before the first row, worked out at that row. Its shocks are its own, and are drawn by their kind.</summary>
    public Node[] Start { get; }

    /// <summary>Each shock once an impulse has moved it. Under an impulse, <see cref="Step"/> reads these for the shocks.</summary>
    public Node[] Raised { get; }

    public PeriodNodes Step { get; }

    public DataNodes Follow { get; }

    /// <summary>Why the data have no density given the hidden shocks; null if they have.</summary>
    public string? WhyNoDensity { get; }

    /// <summary>Whether a node is a read of the row's data, in any period but the start.</summary>
    public bool IsData(Node node) => node is { Op: Op.Variable, Variable.IsData: true } && !IsCarried(node);

    /// <summary>Whether the model makes the variable, so that it needs no data past the sample.</summary>
    public bool Makes(Variable variable) => made.Contains(variable);

    private bool IsCarried(Node node) => node is { Op: Op.Variable, Lag: > 0 } && (node.IsState || made.Contains(node.Variable!));

    private OrderedDictionary<string, Node> Series()
    {
        var series = new OrderedDictionary<string, Node>(data.Observed.Select(column => KeyValuePair.Create(column.Name, graph.Read(column))));
        if (!equations.IsSystem)
        {
            var removed = graph.Read(data.RemovedTrend);
            series["return"] = graph.Read(data.Return) + (removed - graph.Read(data.RemovedTrend, 1));
            series["price"] = (graph.Read(data.Price) + removed).Apply(Op.Exp);
        }

        if (equations.Fraction is { } fraction)
        {
            series.TryAdd(Words.Fraction, fraction);
        }

        foreach (var (name, value) in equations.Outputs)
        {
            series.TryAdd(name, value);
        }

        return series;
    }

    /// <summary>The trend signal follows the lane's own prices.</summary>
    private Node? FromPrices(Node node)
    {
        if (node is not { Op: Op.Variable, Variable.Kind: VariableKind.Trend })
        {
            return null;
        }

        var last = graph.Read(data.Price, node.Lag + 1);
        return last - graph.Average(last, movingAverage);
    }

    private Node? InClosedLoop(Node node) => node switch
    {
        not { Op: Op.Variable, Lag: 0 } or { Variable.Kind: VariableKind.Trend } => FromPrices(node),
        { Variable.Kind: VariableKind.Return or VariableKind.Observed } => equations.Observed.Next[node.Variable],
        { Variable.Kind: VariableKind.Price } => graph.Read(data.Price, 1) + graph.Read(data.Return),

        // An equation with no shock cannot give the data back, so it only carries them on.
        { Variable: { IsData: true, Now: { } next } outside } when !laws.Has(outside.Name) =>
            Functions.If(InSample, graph.Read(new Variable(outside.Name, outside.Kind)), next),
        _ => node.Variable!.Now,
    };

    /// <summary>The value that takes a carried read's place in the next period.</summary>
    private Node Successor(Node read) => read is { IsState: true, Lag: 1 } ? read.Variable!.Now! : graph.Read(read.Variable!, read.Lag - 1);

    /// <summary>All lagged reads that the roots lead to, in any period, with the lags between.</summary>
    private List<Node> Carry(Node[] roots, Func<Node, Node>[] forms)
    {
        IEnumerable<Node> InputsOf(Node node) => node.IsAggregate ? [] : IsCarried(node) ? forms.Select(form => form(Successor(node))) : node.Inputs;
        var byVariable = Walk.Reach(roots, InputsOf).Keys.Where(IsCarried).GroupBy(read => read.Variable);
        return [.. byVariable.SelectMany(reads => reads.OrderBy(read => read.Lag))];
    }
}
