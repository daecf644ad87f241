namespace Ham.Models.Language;

/// <summary>Runs a kernel for the positions from 0 to <paramref name="count"/> - 1, which must be a multiple of its width.</summary>
/// <param name="slots">The address of the slots' addresses.</param>
/// <param name="registers">The address of the registers.</param>
internal delegate void CompiledKernel(nint slots, nint registers, nint count);

internal enum EffectKind
{
    /// <summary>Writes the value to a slot.</summary>
    Store,

    /// <summary>Adds the value to a slot.</summary>
    Add,

    /// <summary>Adds the values of all positions to a register.</summary>
    Sum,
}

internal sealed record Effect(EffectKind Kind, int Target, Node Value);

/// <summary>A slot that reads what the kernel stored to the slot <paramref name="Target"/> in its last period.</summary>
internal sealed record Feedback(int Slot, int Target);

/// <summary>Where a kernel finds a node that it does not compute: a <see cref="Op.Slot"/> or a <see cref="Op.Register"/>.</summary>
internal readonly record struct Location(Op Kind, int Index)
{
    public static Location Slot(int index) => new(Op.Slot, index);

    public static Location Register(int index) => new(Op.Register, index);
}

/// <summary>One loop without branches over a workspace. It has a graph of its own, whose only leaves are constants, slots and registers.</summary>
internal sealed class Kernel
{
    /// <summary>Beyond this many operations the runtime's compiler takes seconds, and a frame of vectors could overflow the stack.</summary>
    private const int MostCompiled = 4000;

    /// <summary>A period of more vectors hides the wait for memory by itself, and would run out of registers.</summary>
    private const int MostCarriedVectors = 2;

    private readonly Graph graph = new();
    private readonly Rewriter import;
    private readonly List<Effect> effects = [];
    private readonly Dictionary<(int Width, int Lanes), CompiledKernel> byShape = [];

    /// <param name="locate">Says where a node is in memory; null for one to compute.</param>
    public Kernel(Func<Node, Location?> locate) =>
        import = new Rewriter(graph, node => locate(node) is var (kind, index) ? graph.Numbered(kind, index) : null)
        {
            Remake = (node, inputs) => node.Op == Op.Keep ? inputs[0] : graph.Remake(node, inputs),
        };

    /// <summary>The widest vectors that this processor has, in values.</summary>
    public static int NativeWidth => Simd.Bits / 64;

    /// <summary>Whether it goes from the last position to the first.</summary>
    public bool IsBackward { get; init; }

    public bool IsEmpty => effects.Count == 0;

    /// <summary>Values that the loop may keep in the processor's registers from one period to the next.</summary>
    public List<Feedback> Feedbacks { get; } = [];

    public void Add(EffectKind kind, int target, Node value) => effects.Add(new Effect(kind, target, import.Rewrite(value)));

    /// <summary>The loop without compiling it, for work that is done once.</summary>
    public CompiledKernel Interpreted() => new InterpretedKernel(effects, IsBackward).Run;

    /// <summary>The loop on vectors of that many values. Its values at one position must not depend on those less than a width before.</summary>
    /// <param name="lanes">The positions in a period, for a kernel with <see cref="Feedbacks"/>: a multiple of the width.</param>
    public CompiledKernel Compiled(int width, int lanes = 1)
    {
        lock (byShape)
        {
            if (!byShape.TryGetValue((width, lanes), out var compiled))
            {
                compiled = byShape[(width, lanes)] = Compile(width, lanes);
            }

            return compiled;
        }
    }

    private CompiledKernel Compile(int width, int lanes)
    {
        if (IsTooLarge(effects))
        {
            return Interpreted();
        }

        var lowering = new Rewriter(graph, _ => null) { Remake = Lowering.Remake };
        var lowered = effects.ConvertAll(effect => effect with { Value = lowering.Rewrite(effect.Value) });
        if (IsTooLarge(lowered))
        {
            return Interpreted();
        }

        var vectorsInPeriod = lanes / width;
        var carried = vectorsInPeriod <= MostCarriedVectors ? Feedbacks : [];
        return Emitter.Compile(lowered, width, IsBackward, carried, vectorsInPeriod);
    }

    private static bool IsTooLarge(List<Effect> effects) =>
        effects.Count + Walk.Reach(effects.Select(effect => effect.Value), node => node.Inputs).Count > MostCompiled;
}
