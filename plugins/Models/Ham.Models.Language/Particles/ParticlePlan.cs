namespace Ham.Models.Language;

/// <summary>
/// The kernels of a particle filter, with particles for their lanes. A row's data are single numbers, the same for every particle.
/// Once built, any number of threads may use it.
/// </summary>
internal sealed class ParticlePlan
{
    private readonly OrderedDictionary<(Variable State, int Lag), CarriedValue> carried = [];

    /// <summary>Builds the plan. The caller holds the graph's lock.</summary>
    public ParticlePlan(Equations equations, int parameters)
    {
        Layout.Reserve(equations.Graph, parameters);
        var outputs = equations.Outputs.Concat(equations.Fraction is null ? [] : [new(Words.Fraction, equations.Fraction)]).ToList();
        var (logDensity, forecast) = (equations.Observed.LogDensity!, equations.Observed.FittedReturn);
        var lagged = Dependencies.Of([logDensity, .. outputs.Select(output => output.Value)]).Where(node => node.IsState).ToList();
        foreach (var reads in lagged.GroupBy(node => node.Variable!))
        {
            for (var lag = 1; lag <= reads.Max(node => node.Lag); lag++)
            {
                carried[(reads.Key, lag)] = new CarriedValue(NewSlot(), NewSlot());
            }
        }

        LogDensity = logDensity;
        var weighed = Dependencies.Of([logDensity]).Where(node => node.IsState).Select(node => node.Variable!).ToHashSet();
        WeighedStates = [.. carried.Keys.Where(key => key.Lag == 1 && weighed.Contains(key.State)).Select(key => key.State)];

        // A file that names no output is shown its latent states.
        var latent = carried.Keys.Where(key => key.Lag == 1 && equations.Hidden.Contains(key.State.Name)).Select(key => KeyValuePair.Create(key.State.Name, key.State.Now!));
        outputs = outputs.Count > 0 ? outputs : [.. latent];
        OutputNames = [.. outputs.Select(output => output.Key)];
        OutputSlots = [.. Enumerable.Range(0, 1 + outputs.Count).Select(_ => NewSlot())];
        WeightSlot = NewSlot();

        (Start, Step, StepWithOutputs) = (new Kernel(node => Locate(node, StartShocks)), NewStep(equations.Graph, logDensity), NewStep(equations.Graph, logDensity));
        foreach (var ((state, _), slots) in carried)
        {
            Start.Add(EffectKind.Store, slots.After, state.Initial!);
        }

        foreach (var (slot, value) in OutputSlots.Zip(outputs.Select(output => output.Value).Prepend(forecast)))
        {
            StepWithOutputs.Add(EffectKind.Store, slot, value);
        }
    }

    public Layout Layout { get; } = new();

    /// <summary>Writes the state before the first row, to the slots of the state after a step.</summary>
    public Kernel Start { get; }

    public Kernel Step { get; }

    public Kernel StepWithOutputs { get; }

    /// <summary>What a particle carries: each state at each of its lags.</summary>
    public IReadOnlyList<CarriedValue> Carried => carried.Values;

    public Node LogDensity { get; }

    /// <summary>The states that the density depends on, in any period.</summary>
    public Variable[] WeighedStates { get; }

    public int WeightSlot { get; }

    /// <summary>The expected return, and then each of <see cref="OutputNames"/>.</summary>
    public int[] OutputSlots { get; }

    public string[] OutputNames { get; }

    public HashSet<Variable> StartShocks { get; } = [];

    public HashSet<Variable> StepShocks { get; } = [];

    /// <summary>The register of each node that comes from the data: a variable at a lag, a mean, or T.</summary>
    public OrderedDictionary<Node, int> FromData { get; } = [];

    /// <summary>The place of a state at a lag among <see cref="Carried"/>.</summary>
    public int IndexOf(Variable state, int lag) => carried.IndexOf((state, lag));

    private Kernel NewStep(Graph graph, Node logDensity)
    {
        var kernel = new Kernel(node => Locate(node, StepShocks));
        kernel.Add(EffectKind.Add, WeightSlot, logDensity);
        foreach (var ((state, lag), slots) in carried)
        {
            kernel.Add(EffectKind.Store, slots.After, lag == 1 ? state.Now! : graph.Read(state, lag - 1));
        }

        return kernel;
    }

    private Location? Locate(Node node, HashSet<Variable> shocks)
    {
        if (node.IsState)
        {
            return Location.Slot(carried[(node.Variable!, node.Lag)].Before);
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
