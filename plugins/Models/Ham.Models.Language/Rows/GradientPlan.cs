namespace Ham.Models.Language;

/// <summary>A stage's derivative.</summary>
/// <param name="Rows">Passes the adjoints of the stage's series to those that it reads, and sums those of the single numbers.</param>
/// <param name="Numbers">Passes those sums on to the parameters and the aggregates.</param>
/// <param name="Margins">The adjoint of each state that the stage reads, whose margin belongs to the initial value.</param>
/// <param name="MeanAdjoints">The registers of the adjoints of the stage's means, which it reads.</param>
internal sealed record BackwardPass(bool IsSequential, Kernel Rows, Kernel Numbers, StateMargin[] Margins, int[] MeanAdjoints)
{
    /// <summary>The adjoints of the stage's own series, which it reads.</summary>
    public Variable[] Adjoints { get; init; } = [];
}

/// <summary>The gradient of a weighted sum of a plan's outputs: each stage's derivative, from the last stage to the first.</summary>
internal sealed class GradientPlan
{
    private readonly RowPlan plan;
    private readonly Dictionary<Node, Variable> adjoints = [];
    private readonly HashSet<Node> mayBeUnused;
    private readonly List<int> registers = [];

    public GradientPlan(RowPlan plan, int parameters)
    {
        this.plan = plan;
        Weights = [.. plan.Outputs.Select(AdjointOf)];
        WeightSlots = Array.ConvertAll(Weights, weight => plan.Layout.Slot(weight));
        ParameterRegisters = [.. Enumerable.Range(0, parameters).Select(index => AdjointRegister(plan.Graph.Numbered(Op.Parameter, index)))];

        // No row of a burn-in counts, and nor does any row of an initial value but the first.
        var optional = plan.Schedule.Nodes.SelectMany(node => node.Op == Op.First ? node.Inputs : Derivative.Branches(node));
        mayBeUnused = [.. Walk.Reach(plan.BurnIn > 0 ? plan.Outputs : optional, Schedule.InputsOf).Keys];
        Passes = [.. Enumerable.Reverse(plan.Schedule.Stages).Where(stage => !stage.IsStatic).Select(Backward)];
        Accumulators = [.. adjoints.Values.Except(Weights)];
        Registers = [.. registers.Distinct()];
    }

    public Variable[] Weights { get; }

    public int[] WeightSlots { get; }

    /// <summary>Where the gradient ends up.</summary>
    public int[] ParameterRegisters { get; }

    /// <summary>The series that holds the derivative by a node, as by a shock.</summary>
    public IReadOnlyDictionary<Node, Variable> Adjoints => adjoints;

    public BackwardPass[] Passes { get; }

    /// <summary>The series, and the registers, that must be zero at the start.</summary>
    public Variable[] Accumulators { get; }

    /// <inheritdoc cref="Accumulators"/>
    public int[] Registers { get; }

    private BackwardPass Backward(Stage stage)
    {
        var (graph, derivative) = (plan.Graph, NewDerivative());
        var lagged = RowPlan.StatesIn(stage).Select(state => state.Now!).Where(plan.Schedule.DependsOnParameters).ToList();
        lagged.ForEach(state => AdjointOf(state));
        foreach (var node in stage.Nodes)
        {
            if (node.IsAggregate)
            {
                derivative.Add(node.Inputs[0], plan.ShareOf(node, graph.Numbered(Op.Register, AdjointRegister(node))));
            }
            else if (adjoints.TryGetValue(node, out var adjoint))
            {
                derivative.Add(node, graph.Read(adjoint));
            }
        }

        derivative.PassBack(stage.Nodes.Where(node => !node.IsAggregate));
        var rows = new Kernel(node => Locate(node, stage)) { IsBackward = stage.IsSequential };
        var sums = NewDerivative();
        foreach (var (node, adjoint) in derivative.Remaining)
        {
            var share = stage.IsSequential ? adjoint : plan.Where(plan.IsRow, adjoint);
            if (node is { IsState: true, Lag: 1 } && plan.Schedule.StageOf(node.Variable!.Now!) == stage)
            {
                // The next step reads this sum, and need not wait for memory.
                var own = AdjointOf(node.Variable.Now!);
                rows.Add(EffectKind.Store, plan.Layout.Slot(own, 1), graph.Read(own, 1) + share);
                rows.Feedbacks.Add(new Feedback(plan.Layout.Slot(own), plan.Layout.Slot(own, 1)));
            }
            else if (node.IsSeries)
            {
                rows.Add(EffectKind.Add, plan.Layout.Slot(AdjointOf(node.IsState ? node.Variable!.Now! : node), node.IsState ? node.Lag : 0), share);
            }
            else
            {
                var register = NewRegister(new object());
                rows.Add(EffectKind.Sum, register, share);
                sums.Add(node, graph.Numbered(Op.Register, register));
            }
        }

        int[] means = [.. stage.Nodes.Where(node => node.Op == Op.Mean).Select(AdjointRegister)];
        return new BackwardPass(stage.IsSequential, rows, ToSources(sums, stage), Margins(stage), means)
        {
            Adjoints = [.. stage.Nodes.Where(adjoints.ContainsKey).Select(node => adjoints[node])],
        };
    }

    private Kernel ToSources(Derivative sums, Stage stage)
    {
        var order = Walk.InputsFirst(sums.Remaining.Select(pair => pair.Key), node => node.IsAggregate ? [] : node.Inputs);
        sums.PassBack(order.Where(node => node.Inputs.Length > 0 && !node.IsAggregate));
        var numbers = new Kernel(node => Locate(node, stage));
        foreach (var (source, adjoint) in sums.Remaining)
        {
            numbers.Add(EffectKind.Sum, AdjointRegister(source), adjoint);
        }

        return numbers;
    }

    private StateMargin[] Margins(Stage stage) =>
    [
        .. RowPlan.StatesIn(stage)
            .Where(state => adjoints.ContainsKey(state.Now!))
            .Select(state => new StateMargin(adjoints[state.Now!], AdjointRegister(Schedule.InitialOf(state)))),
    ];

    /// <summary>The way back computes the cheap operations of its stage again, and reads the dear ones.</summary>
    private Location? Locate(Node node, Stage stage) => node.Op == Op.Register
        ? Location.Register(node.Index)
        : plan.Locate(node, computes: own => plan.Schedule.StageOf(own) == stage && IsCheap(own));

    private static bool IsCheap(Node node) => node.IsChoice || node.Op is Op.Keep or Op.Add or Op.Subtract or Op.Multiply or Op.Negate or Op.Abs;

    private Derivative NewDerivative() => new(plan.Schedule.DependsOnParameters, mayBeUnused.Contains);

    private Variable AdjointOf(Node node)
    {
        if (adjoints.TryAdd(node, new Variable("adjoint", VariableKind.Placeholder)))
        {
            plan.Layout.Slot(adjoints[node]);
        }

        return adjoints[node];
    }

    private int AdjointRegister(Node source) => NewRegister((source, "adjoint"));

    private int NewRegister(object owner)
    {
        registers.Add(plan.Layout.Register(owner));
        return registers[^1];
    }
}
