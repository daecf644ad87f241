namespace Ham.Models.Language;

/// <summary>A state whose lags a pass reads. Its margin holds the value in <paramref name="Register"/>.</summary>
internal sealed record StateMargin(Variable State, int Register);

/// <summary>A stage as a kernel.</summary>
/// <param name="Means">The registers of the means that it adds up.</param>
/// <param name="Sums">All the registers that it adds to.</param>
internal sealed record Pass(Stage Stage, Kernel Kernel, StateMargin[] Margins, int[] Means, int[] Sums)
{
    /// <summary>The series that it stores, if it is a <see cref="SettlingPass"/>; otherwise null.</summary>
    public Variable[]? Settling { get; init; }
}

/// <summary>A column of the data. The sample has a column of its own for the last period's price and fundamental.</summary>
internal sealed record Column(Variable Variable, bool IsLagged);

/// <summary>The kernels that compute some series down a sample's rows, and their derivatives. Once built, any number of threads may use it.</summary>
internal sealed class RowPlan
{
    private readonly Dictionary<Node, Variable> stored = [];
    private readonly Dictionary<Column, Variable> columns = [];

    /// <summary>Builds the plan. The caller holds the graph's lock.</summary>
    public RowPlan(Graph graph, IReadOnlyList<Parameter> parameters, IEnumerable<Node> series, int burnIn, bool withGradient)
    {
        (Graph, Parameters, BurnIn) = (graph, parameters, burnIn);
        Layout.Reserve(graph, parameters.Count);
        CountRegister = Layout.Register(graph.Count);
        Outputs = [.. RowSums.Shorten(graph, [.. series]).Select(node => graph.Keep(new Variable("output", VariableKind.Placeholder), node))];
        Schedule = new Schedule(Outputs);
        foreach (var node in Outputs.Concat(Schedule.Nodes.Where(node => node.IsState).Select(node => node.Variable!.Now!)))
        {
            stored[node] = node.Variable!;
        }

        OutputSlots = [.. Outputs.Select(output => Layout.Slot(output.Variable!))];

        // Each kernel asks the passes before it to store what it reads, so they are built from the last to the first.
        Gradient = withGradient ? new GradientPlan(this, parameters.Count) : null;
        Passes = [.. Enumerable.Reverse(Schedule.Stages).Select(Forward)];
        Array.Reverse(Passes);

        var inMeans = Dependencies.InMeans(Outputs).Select(index => parameters[index]).ToList();
        HasMovingMeans = inMeans.Count > 0;
        OwnInMeans = [.. inMeans.Where(parameter => parameter.ByGroup).Select(parameter => parameter.Name)];
    }

    public Graph Graph { get; }

    /// <summary>As the file declares them.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    public int BurnIn { get; }

    /// <summary>Whether any mean holds a parameter.</summary>
    public bool HasMovingMeans { get; }

    /// <summary>The parameters by group that a mean holds. Through them, one group's rows depend on another's parameters.</summary>
    public IReadOnlyList<string> OwnInMeans { get; }

    public Layout Layout { get; } = new();

    public Schedule Schedule { get; }

    public IReadOnlyList<Node> Outputs { get; }

    public int[] OutputSlots { get; }

    public int CountRegister { get; }

    public Pass[] Passes { get; }

    public GradientPlan? Gradient { get; }

    /// <summary>The variable that holds each column of the data.</summary>
    public IReadOnlyDictionary<Column, Variable> Columns => columns;

    /// <summary>1 in the sample's rows, and 0 in the padding.</summary>
    public Variable IsRow { get; } = new("is a row", VariableKind.Placeholder);

    /// <summary>1 in the rows after the burn-in.</summary>
    public Variable IsCounted { get; } = new("is counted", VariableKind.Placeholder);

    public Variable IsFirst { get; } = new("is first", VariableKind.Placeholder);

    /// <summary>A row's part in an aggregate, given its <paramref name="value"/>.</summary>
    public Node ShareOf(Node aggregate, Node value) =>
        aggregate.Op == Op.Mean ? Where(IsCounted, value * (1 / Graph.Count)) : Where(IsFirst, value);

    public Node Where(Variable mask, Node value) => Functions.If(Graph.Read(mask), value, Graph.Zero);

    /// <summary>Where a kernel finds a node. A series that it does not compute itself is stored for it.</summary>
    public Location? Locate(Node node, Func<Node, bool> computes)
    {
        if (node.Op is Op.Parameter or Op.Count || node.IsAggregate)
        {
            return Location.Register(Layout.Register(node));
        }

        if (node.Op == Op.Variable)
        {
            return Location.Slot(SlotOf(node.Variable!, node.Lag));
        }

        if (Schedule.StageOf(node) is null || computes(node))
        {
            return null;
        }

        stored.TryAdd(node, new Variable("stored", VariableKind.Placeholder));
        return Location.Slot(Layout.Slot(stored[node]));
    }

    /// <summary>The states whose lags a stage reads.</summary>
    public static IEnumerable<Variable> StatesIn(Stage stage) =>
        stage.Nodes.SelectMany(node => node.Inputs).Where(input => input.IsState).Select(input => input.Variable!).Distinct();

    private int SlotOf(Variable variable, int lag)
    {
        if (!variable.IsData && !variable.IsShock)
        {
            return Layout.Slot(variable, lag);
        }

        var column = new Column(variable, IsLagged: lag > 0 && variable.Kind is VariableKind.Price or VariableKind.Fundamental);
        columns.TryAdd(column, new Variable(variable.Name, VariableKind.Placeholder));
        return Layout.Slot(columns[column], column.IsLagged ? lag - 1 : lag);
    }

    private Pass Forward(Stage stage)
    {
        var kernel = new Kernel(node => Locate(node, computes: own => Schedule.StageOf(own) == stage));
        foreach (var node in stage.Nodes)
        {
            if (node.IsAggregate)
            {
                kernel.Add(EffectKind.Sum, Layout.Register(node), ShareOf(node, node.Inputs[0]));
            }
            else if (stored.TryGetValue(node, out var variable))
            {
                kernel.Add(EffectKind.Store, Layout.Slot(variable), node);
            }
        }

        foreach (var state in StatesIn(stage).Where(state => Schedule.StageOf(state.Now!) == stage))
        {
            kernel.Feedbacks.Add(new Feedback(Layout.Slot(state, 1), Layout.Slot(state)));
        }

        int[] RegistersOf(Func<Node, bool> isWanted) => [.. stage.Nodes.Where(isWanted).Select(Layout.Register)];
        StateMargin[] margins = [.. StatesIn(stage).Select(state => new StateMargin(state, Layout.Register(Schedule.InitialOf(state))))];
        return new Pass(stage, kernel, margins, RegistersOf(node => node.Op == Op.Mean), RegistersOf(node => node.IsAggregate))
        {
            Settling = SettlingPass.Is(stage) ? [.. stage.Nodes.Where(stored.ContainsKey).Select(node => stored[node])] : null,
        };
    }
}
