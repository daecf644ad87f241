namespace Ham.Models.Language;

/// <summary>The kernels of a <see cref="ProcessPlan"/>, with paths for their lanes. Once built, any number of threads may use it.</summary>
internal sealed class ProcessKernels
{
    private readonly ProcessPlan plan;
    private readonly Dictionary<Node, int> slots = [];

    /// <summary>The slot of each node that is the same in all periods, and so is worked out once for each lane.</summary>
    private readonly OrderedDictionary<Node, int> settled = [];

    /// <summary>Builds the kernels. The caller holds the graph's lock.</summary>
    public ProcessKernels(ProcessPlan plan, int parameters)
    {
        this.plan = plan;
        (Parameters, Before, After) = (NewSlots(parameters), [.. plan.Carried.Select(SlotOf)], NewSlots(plan.Carried.Count));
        (Shocks, NewShocks, Values) = ([.. plan.Shocks.Select(SlotOf)], NewSlots(plan.Laws.Count), NewSlots(plan.SeriesNames.Count));
        (Errors, LogDensity) = (NewSlots(plan.Follow.Errors.Length), NewSlots(1));
        (Rises, InSample) = ([.. plan.Rises.Select(Layout.Register)], Layout.Register(plan.InSample));

        var follow = plan.Follow;
        Step = Build(InPeriod, (After, plan.Step.State), (Values, plan.Step.Values));
        Raise = Build(InPeriod, (NewShocks, plan.Raised));
        Follow = Build(
            InPeriod,
            (After, follow.Period.State),
            (Values, follow.Period.Values),
            (NewShocks, follow.Shocks),
            (Errors, follow.Errors),
            (LogDensity, [follow.LogDensity]));
        Weigh = Build(InPeriod, (After, follow.Period.State), (LogDensity, [follow.LogDensity]));
        Settle = Build(node => OfLane(node, Aggregates), ([.. settled.Values], [.. settled.Keys]));
        Start = Build(InStart, (After, plan.Start));
    }

    public Layout Layout { get; } = new();

    /// <summary>Works out what depends on the parameters alone.</summary>
    public Kernel Settle { get; }

    public Kernel Start { get; }

    public Kernel Raise { get; }

    public Kernel Step { get; }

    public Kernel Follow { get; }

    public Kernel Weigh { get; }

    // The slots of each matrix.
    public int[] Parameters { get; }

    public int[] Before { get; }

    public int[] After { get; }

    public int[] Shocks { get; }

    public int[] NewShocks { get; }

    public int[] Values { get; }

    public int[] Errors { get; }

    public int[] LogDensity { get; }

    /// <summary>The register of each law's rise.</summary>
    public int[] Rises { get; }

    public int InSample { get; }

    /// <summary>The register of each read of the data, in a period and at the start.</summary>
    public OrderedDictionary<Node, int> Data { get; } = [];

    public OrderedDictionary<Node, int> StartData { get; } = [];

    /// <summary>The slot of each mean, and of T, in a period and at the start.</summary>
    public OrderedDictionary<Node, int> Aggregates { get; } = [];

    public OrderedDictionary<Node, int> StartAggregates { get; } = [];

    public HashSet<Variable> StartShocks { get; } = [];

    private static Kernel Build(Func<Node, Location?> locate, params (int[] Slots, Node[] Nodes)[] writes)
    {
        var kernel = new Kernel(locate);
        foreach (var (slot, node) in writes.SelectMany(write => write.Slots.Zip(write.Nodes)))
        {
            kernel.Add(EffectKind.Store, slot, node);
        }

        return kernel;
    }

    private Location? InPeriod(Node node)
    {
        if (!node.IsSeries && node.Op != Op.Constant)
        {
            return Location.Slot(settled.TryGetValue(node, out var known) ? known : settled[node] = NewSlots(1)[0]);
        }

        if (plan.IsData(node))
        {
            return Location.Register(Data[node] = Layout.Register(node));
        }

        return node.Op != Op.Variable ? null : slots.TryGetValue(node, out var slot) ? Location.Slot(slot) : Location.Register(Layout.Register(node));
    }

    /// <summary>A rise gets a register of its own here, which stays zero.</summary>
    private Location? InStart(Node node)
    {
        if (Dependencies.IsShock(node))
        {
            StartShocks.Add(node.Variable!);
            return Location.Slot(Layout.Slot(node.Variable!));
        }

        if (node is { Op: Op.Variable, Variable.IsData: true })
        {
            StartData[node] = Layout.Register(node);
        }

        return node.Op == Op.Variable ? Location.Register(Layout.Register(node)) : OfLane(node, StartAggregates);
    }

    private Location? OfLane(Node node, OrderedDictionary<Node, int> aggregates) => node switch
    {
        { Op: Op.Parameter } => Location.Slot(Parameters[node.Index]),
        { IsAggregate: true } or { Op: Op.Count } => Location.Slot(aggregates[node] = SlotOf(node)),
        _ => null,
    };

    private int SlotOf(Node node) => slots.TryGetValue(node, out var slot) ? slot : slots[node] = NewSlots(1)[0];

    private int[] NewSlots(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Layout.Slot(new Variable("the process's", VariableKind.Placeholder)))];
}
