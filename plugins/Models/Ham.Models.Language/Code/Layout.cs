namespace Ham.Models.Language;

/// <summary>Numbers the memory that a plan's kernels share: a slot for each variable at each lag, and a register for each single number.</summary>
internal sealed class Layout
{
    private readonly OrderedDictionary<(Variable Variable, int Lag), int> slots = [];
    private readonly Dictionary<object, int> registers = [];

    public IEnumerable<(Variable Variable, int Lag)> Slots => slots.Keys;

    /// <summary>Each variable's deepest lag.</summary>
    public OrderedDictionary<Variable, int> Margins { get; } = [];

    public int RegisterCount => registers.Count;

    public int Slot(Variable variable, int lag = 0)
    {
        if (slots.TryAdd((variable, lag), slots.Count))
        {
            Margins[variable] = Math.Max(lag, Margins.GetValueOrDefault(variable));
        }

        return slots[(variable, lag)];
    }

    /// <summary>The register of whatever <paramref name="owner"/> stands for.</summary>
    public int Register(object owner)
    {
        registers.TryAdd(owner, registers.Count);
        return registers[owner];
    }

    /// <summary>Gives the parameters the first registers, in their order.</summary>
    public void Reserve(Graph graph, int parameters)
    {
        for (var index = 0; index < parameters; index++)
        {
            Register(graph.Numbered(Op.Parameter, index));
        }
    }
}
