namespace Ham.Models.Language;

/// <summary>The kernels that start a simulation and take it forward, with paths for their lanes. Once built, any number of threads may use it.</summary>
internal sealed class PathPlan
{
    private readonly Equations equations;
    private readonly Graph graph;
    private readonly MarketVariables data;
    private readonly int movingAverage;

    /// <summary>Builds the plan. The caller holds the graph's lock.</summary>
    /// <param name="measured">Further series to store, which are made from the data.</param>
    public PathPlan(Equations equations, int parameters, int movingAverage, IEnumerable<Node>? measured = null)
    {
        (this.equations, graph, data, this.movingAverage) = (equations, equations.Graph, equations.Data, movingAverage);
        Layout.Reserve(graph, parameters);
        var inLoop = new Rewriter(graph, node => node.IsAggregate ? node : null, redirect: InClosedLoop);
        equations.Observed.Each.Select(equation => equation.Source).Concat(data.Explained).ToList().ForEach(Keep);
        data.Named.Where(variable => variable.Now is not null).ToList().ForEach(Keep);
        Measured = [.. (measured ?? []).Select(series => new Variable("measured", VariableKind.State) { Now = series })];
        Kept.AddRange(Measured);

        var beforeStart = new Rewriter(graph, node => node.IsAggregate ? node : null, redirect: BeforeStart);
        var runningSums = new Rewriter(graph, node => node.IsAggregate ? node : null, redirect: AsRunningSum);
        Node NextOf(Variable variable) => runningSums.Rewrite(inLoop.Rewrite(variable.IsData ? graph.Read(variable) : variable.Now!));
        Node InitialOf(Variable variable) => beforeStart.Rewrite(variable.IsData ? graph.Read(variable, 1) : variable.Initial!);
        (Step, Start) = (new Kernel(LocateInStep), new Kernel(LocateInStart));
        if (equations.HasArrays)
        {
            Arrays = PlanArrays(NextOf, InitialOf);
        }
        else
        {
            PlanKernels(NextOf, InitialOf);
        }

        AggregateRegisters = [.. Aggregates.Select(Layout.Register)];
    }

    /// <summary>Tells it from the model's other plans.</summary>
    public Guid Key { get; } = Guid.NewGuid();

    public Layout Layout { get; } = new();

    /// <summary>Writes each kept variable's value before the first period, at lag 1.</summary>
    public Kernel Start { get; }

    public Kernel Step { get; }

    /// <summary>The variables that a step computes and stores.</summary>
    public List<Variable> Kept { get; } = [];

    /// <summary>The variables that hold the further series.</summary>
    public IReadOnlyList<Variable> Measured { get; }

    /// <summary>Those of them whose past is read.</summary>
    public IEnumerable<Variable> Lagged => Kept.Where(variable => Layout.Margins[variable] > 0);

    /// <summary>For a model with long arrays, the work that takes the kernels' place. Its arrays are in none of the lists here.</summary>
    public PeriodWork? Arrays { get; }

    /// <summary>The data that has no law, and is replayed.</summary>
    public List<Variable> Replayed { get; } = [];

    public List<Variable> StepShocks { get; } = [];

    public List<Variable> StartShocks { get; } = [];

    /// <summary>The register of the data's first value, for each variable whose start needs it.</summary>
    public OrderedDictionary<Variable, int> FirstValues { get; } = [];

    /// <summary>The means, and T, that come from the data.</summary>
    public List<Node> Aggregates { get; } = [];

    public int[] AggregateRegisters { get; }

    /// <summary>What the simulation cannot do without data, naming the line; null if nothing.</summary>
    public string? NeedOfData { get; private set; }

    /// <exception cref="Mistake">The laws of the data and the market's equation leave no order in which to draw them.</exception>
    public static void RequireOrder(Equations equations)
    {
        try
        {
            _ = new PathPlan(equations, parameters: 0, movingAverage: 2);
        }
        catch (CycleException<Node> cycle)
        {
            throw new Mistake(cycle.Path.Select(node => node.Place).MaxBy(place => place.Line), Messages.CircularLaws);
        }
    }

    private void PlanKernels(Func<Variable, Node> nextOf, Func<Variable, Node> initialOf)
    {
        // Reading a state's past adds it to the list.
        for (var index = 0; index < Kept.Count; index++)
        {
            Step.Add(EffectKind.Store, Layout.Slot(Kept[index]), nextOf(Kept[index]));
        }

        foreach (var variable in Lagged.ToList())
        {
            Step.Feedbacks.Add(new Feedback(Layout.Slot(variable, 1), Layout.Slot(variable)));
            Start.Add(EffectKind.Store, Layout.Slot(variable, 1), initialOf(variable));
        }
    }

    /// <summary>Gives every single number that is read its place, as the kernels would.</summary>
    private PeriodWork PlanArrays(Func<Variable, Node> nextOf, Func<Variable, Node> initialOf)
    {
        var arrays = new Dictionary<Variable, (Node Next, Node Initial)>();
        static IEnumerable<Node> InputsOf(Node node, Func<Node, Location?> locate) => node.Axis is null && locate(node) is not null ? [] : node.Inputs;
        IEnumerable<Node> InStep(Node node) => node is { IsState: true, Axis: not null, Variable: { } array }
            ? [(arrays[array] = (nextOf(array), initialOf(array))).Next]
            : InputsOf(node, LocateInStep);

        for (var index = 0; index < Kept.Count; index++)
        {
            Layout.Slot(Kept[index]);
            Walk.Reach([nextOf(Kept[index])], InStep);
        }

        Node[] initials = [.. Lagged.Select(initialOf)];
        Walk.Reach(initials.Concat(arrays.Values.Select(array => array.Initial)), node => InputsOf(node, LocateInStart));
        return new([.. Kept.Select(nextOf)], variable => arrays.TryGetValue(variable, out var rule) ? rule : null) { AtStart = initials };
    }

    /// <summary>In a simulation the market's variables are no longer data.</summary>
    private Node? InClosedLoop(Node node) => node switch
    {
        { Op: not Op.Variable } => null,
        { Variable.Kind: VariableKind.Trend } => TrendAt(node.Lag),
        { Lag: > 0 } => null,
        { Variable.Kind: VariableKind.Return or VariableKind.Observed } => equations.Observed.Next[node.Variable],
        { Variable.Kind: VariableKind.Price } => graph.Read(data.Price, 1) + graph.Read(data.Return),
        { Variable: { IsData: true, Now: not null } still } when graph.IsNoiseOff => graph.Read(still, 1),
        _ => node.Variable!.Now,
    };

    /// <summary>A skeleton keeps its sums written out, since a running one would add a root of 1 to its map.</summary>
    private Node? AsRunningSum(Node node)
    {
        if (graph.IsNoiseOff || MovingSum.Find(node) is not { CanRun: true } sum || sum.Parts.Any(Dependencies.IsShock))
        {
            return null;
        }

        return sum.Rest + sum.RunningState(initialTerm: graph.Shift(sum.Newest, 1)).Now!;
    }

    private Node TrendAt(int lag)
    {
        var last = graph.Read(data.Price, lag + 1);
        return last - graph.Average(last, movingAverage);
    }

    /// <summary>Before the first period the price stands still, at the fundamental unless the file says otherwise.</summary>
    private Node? BeforeStart(Node node) => node switch
    {
        { Op: not Op.Variable } => null,
        { Variable.Kind: VariableKind.Return or VariableKind.Trend } => graph.Zero,
        { Variable.Kind: VariableKind.Price } => data.Price.Initial ?? graph.Read(data.Fundamental, 1),
        _ => node.Variable!.Initial,
    };

    private Location? LocateInStep(Node node)
    {
        if (node.Op != Op.Variable)
        {
            if ((node.IsAggregate && !IsMeanOfObserved(node)) || node.Op == Op.Count)
            {
                Need(node, node.Op == Op.Count ? "T, or an sd or var," : "a mean, sd or var", "put a constant in its place");
            }

            return LocateNumber(node);
        }

        var variable = node.Variable!;
        if (variable.IsShock)
        {
            AddOnce(StepShocks, variable);
        }
        else if (node.IsState)
        {
            Keep(variable);
        }
        else if (!Kept.Contains(variable))
        {
            AddOnce(Replayed, variable);
            NeedSeries(node, $"give it a law, as in '{variable.Name} ~ normal(...)'");
        }

        return Location.Slot(Layout.Slot(variable, node.Lag));
    }

    private Location? LocateInStart(Node node)
    {
        if (node.Op != Op.Variable)
        {
            return LocateNumber(node);
        }

        var variable = node.Variable!;
        if (variable.IsShock)
        {
            AddOnce(StartShocks, variable);
            return Location.Slot(Layout.Slot(variable));
        }

        NeedSeries(node, variable.Now is null ? $"give it a law, as in '{variable.Name} ~ normal(...)'" : $"add a line such as 'initial {variable.Name} = 1'");
        return Location.Register(FirstValues[variable] = Layout.Register(variable));
    }

    private Location? LocateNumber(Node node)
    {
        if (node.IsAggregate || node.Op == Op.Count)
        {
            AddOnce(Aggregates, node);
        }

        return node.IsAggregate || node.Op is Op.Parameter or Op.Count ? Location.Register(Layout.Register(node)) : null;
    }

    /// <summary>Without data a system runs in deviations, around means of zero.</summary>
    private static bool IsMeanOfObserved(Node node) => node is { Op: Op.Mean, Inputs: [{ Op: Op.Variable, Variable.Kind: VariableKind.Observed }] };

    private void Keep(Variable variable) => AddOnce(Kept, variable);

    /// <summary>Without data the fundamental and the removed trend are zero, but a dividend or a series has no such value.</summary>
    private void NeedSeries(Node node, string remedy)
    {
        if (node.Variable!.Kind is VariableKind.Dividend or VariableKind.Series)
        {
            Need(node, $"'{node.Variable.Name}'", remedy);
        }
    }

    private void Need(Node node, string what, string remedy) => NeedOfData ??= Messages.NeedsData(equations.Source.Name, node.Place.Line, what, remedy);

    private static void AddOnce<T>(List<T> list, T item)
    {
        if (!list.Contains(item))
        {
            list.Add(item);
        }
    }
}
