namespace Ham.Models.Language;

/// <summary>
/// The kernels of a particle filter, with particles for their lanes. A row's data are single numbers, the same for every particle.
/// Once built, any number of threads may use it.
/// </summary>
internal sealed class ParticlePlan
{
    private readonly OrderedDictionary<(Variable State, int Lag), CarriedValue> carried = [];
    private readonly Graph graph;

    /// <summary>1 in a row whose data count, and 0 in the burn-in.</summary>
    private readonly Node counts;

    /// <summary>Builds the plan. The caller holds the graph's lock.</summary>
    /// <param name="guidance">Null for the bootstrap filter.</param>
    public ParticlePlan(Equations equations, int parameters, Guidance? guidance)
    {
        graph = equations.Graph;
        Layout.Reserve(graph, parameters);
        counts = equations.BurnIn == 0 ? graph.One : graph.Read(new Variable("whether the row counts", VariableKind.Placeholder));
        CountsRegister = Layout.Register(counts);

        var observed = equations.Observed;
        var (logDensity, guided) = guidance?.Condition(counts) ?? (observed.LogDensity!, []);
        var given = Rewriter.Substituting(graph, guided);
        var outputs = equations.Outputs.Concat(equations.Fraction is null ? [] : [new(Words.Fraction, equations.Fraction)]).ToList();
        var sides = equations.IsSystem ? observed.Each.SelectMany(equation => Sides(equation, equations.Missing)).ToList() : [];
        Carry([logDensity, .. observed.Roots, .. sides, .. outputs.Select(output => output.Value)]);
        var states = carried.Keys.Where(key => key.Lag == 1).Select(key => key.State).ToList();
        var weighed = Dependencies.Of([logDensity]).Where(node => node.IsState).Select(node => node.Variable!).ToHashSet();
        LogDensity = logDensity;
        WeighedStates = [.. states.Where(weighed.Contains).Select(state => (state, given.Rewrite(state.Now!)))];

        // A file that names no output is shown its random states.
        var latent = states.Where(state => Dependencies.AreRandom([state.Now!, state.Initial!])).Select(state => KeyValuePair.Create(state.Name, state.Now!));
        outputs = outputs.Count > 0 ? outputs : [.. latent];
        Node[] named = [.. outputs.Select(output => output.Value)];
        OutputNames = [.. outputs.Select(output => output.Key)];
        EquationNames = equations.IsSystem ? [.. observed.Each.Select(equation => equation.Name)] : [];
        Outputs = Array.ConvertAll(named, given.Rewrite);

        // A forecast must not see the row's data, and is affine in the guided shocks.
        var blind = Rewriter.Substituting(graph, guided.Keys.ToDictionary(shock => shock, _ => graph.Zero));
        var held = observed.LogDensity is null ? null : new HeldDraws(graph, states, [observed.LogDensity, .. named]);
        Node[] written = [blind.Rewrite(observed.FittedReturn), .. Outputs, .. sides.Select(blind.Rewrite), .. (held?.Values ?? []).Select(given.Rewrite)];
        OutputSlots = Array.ConvertAll(written, _ => NewSlot());
        DrawSlots = [.. (held?.Given ?? []).Select(draw => Layout.Slot(draw))];
        WeightSlot = NewSlot();

        Start = new Kernel(node => Locate(node, StartShocks));
        foreach (var ((state, _), slots) in carried)
        {
            Start.Add(EffectKind.Store, slots.After, state.Initial!);
        }

        Step = NewStep(logDensity, given.Rewrite, []);
        StepWithOutputs = NewStep(logDensity, given.Rewrite, OutputSlots.Zip(written));
        Replay = held is null ? null : NewStep(
            held.LogDensity + Functions.If(counts, held.Replayed(observed.LogDensity!), graph.Zero),
            held.Replayed,
            OutputSlots.Skip(1).Zip(named.Select(held.Replayed)));
    }

    public Layout Layout { get; } = new();

    /// <summary>Writes the state before the first row, to the slots of the state after a step.</summary>
    public Kernel Start { get; }

    public Kernel Step { get; }

    public Kernel StepWithOutputs { get; }

    /// <summary>A step under the draws in <see cref="DrawSlots"/>; null where the data have no density given the draws.</summary>
    public Kernel? Replay { get; }

    /// <summary>What a particle carries: each state at each of its lags.</summary>
    public IReadOnlyList<CarriedValue> Carried => carried.Values;

    public Node LogDensity { get; }

    /// <summary>The states that the density depends on, in any period, each with its value after a step.</summary>
    public (Variable State, Node Now)[] WeighedStates { get; }

    public int CountsRegister { get; }

    public int WeightSlot { get; }

    /// <summary>In the order of the outputs of <see cref="IParticleStep.Step"/>.</summary>
    public int[] OutputSlots { get; }

    public int[] DrawSlots { get; }

    public string[] OutputNames { get; }

    /// <summary>The value of each of <see cref="OutputNames"/> after a step.</summary>
    public Node[] Outputs { get; }

    public string[] EquationNames { get; }

    public HashSet<Variable> StartShocks { get; } = [];

    public HashSet<Variable> StepShocks { get; } = [];

    /// <summary>The register of each node that comes from the data: a variable at a lag, a mean, or T.</summary>
    public OrderedDictionary<Node, int> FromData { get; } = [];

    /// <summary>The place of a state at a lag among <see cref="Carried"/>.</summary>
    public int IndexOf(Variable state, int lag) => carried.IndexOf((state, lag));

    /// <summary>The register of a node that is one number in a row.</summary>
    public int RegisterOf(Node node) => node == counts ? CountsRegister : FromData[node];

    /// <summary>The left side, with NaN where it lacks a cell, and its expected value.</summary>
    private Node[] Sides(Observation equation, MissingCells missing)
    {
        // The draw that fills a missing cell reads other cells, which a row that has its own does not need.
        var masks = Dependencies.InPeriod([equation.Left]).Where(node => node is { Op: Op.Variable, Variable.Kind: VariableKind.Presence });
        var isKnown = missing.IsKnown(Rewriter.Substitute(equation.Left, masks.ToDictionary(mask => mask, _ => graph.One)));
        return [Functions.If(equation.IsPresent * isKnown, equation.Left, graph.Constant(double.NaN)), equation.Expected];
    }

    private void Carry(IEnumerable<Node> roots)
    {
        foreach (var reads in Dependencies.Of(roots).Where(node => node.IsState).GroupBy(node => node.Variable!))
        {
            for (var lag = 1; lag <= reads.Max(node => node.Lag); lag++)
            {
                carried[(reads.Key, lag)] = new CarriedValue(NewSlot(), NewSlot());
            }
        }
    }

    /// <param name="drawn">Gives a state's new value from its definition.</param>
    private Kernel NewStep(Node logDensity, Func<Node, Node> drawn, IEnumerable<(int Slot, Node Value)> outputs)
    {
        var kernel = new Kernel(node => Locate(node, StepShocks));
        kernel.Add(EffectKind.Add, WeightSlot, logDensity);
        foreach (var ((state, lag), slots) in carried)
        {
            kernel.Add(EffectKind.Store, slots.After, lag == 1 ? drawn(state.Now!) : graph.Read(state, lag - 1));
        }

        foreach (var (slot, value) in outputs)
        {
            kernel.Add(EffectKind.Store, slot, value);
        }

        return kernel;
    }

    private Location? Locate(Node node, HashSet<Variable> shocks)
    {
        if (node.IsState)
        {
            return Location.Slot(carried[(node.Variable!, node.Lag)].Before);
        }

        if (node is { Op: Op.Variable, Variable.Kind: VariableKind.Placeholder })
        {
            return node == counts ? Location.Register(CountsRegister) : Location.Slot(Layout.Slot(node.Variable));
        }

        if (Dependencies.IsShock(node))
        {
            shocks.Add(node.Variable!);
            return Location.Slot(Layout.Slot(node.Variable!));
        }

        if (node.Op is Op.Variable or Op.Count or Op.Mean)
        {
            FromData[node] = Layout.Register(node);
        }

        return node.Op is Op.Variable or Op.Count or Op.Mean or Op.Parameter ? Location.Register(Layout.Register(node)) : null;
    }

    private int NewSlot() => Layout.Slot(new Variable("the filter's", VariableKind.Placeholder));
}

/// <summary>The slots of one number that a particle carries, before and after a step.</summary>
internal sealed record CarriedValue(int Before, int After);
