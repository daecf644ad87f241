namespace Ham.Models.Language;

/// <summary>A value to put in a cell, or with <paramref name="Adds"/> to add to it. A program must not read a cell that it writes.</summary>
internal sealed record Write(Cell Target, Node Value, bool Adds = false);

/// <summary>
/// Computes nodes that have axes, as a few kernels with elements for their lanes. The work is cut into levels, since a sum or
/// a neighbour is known only when the loop before it has ended. Once built, any number of threads may use it.
/// </summary>
internal sealed class ArrayProgram
{
    private readonly Cells cells;
    private readonly Dictionary<Node, int> levels = [];
    private readonly Dictionary<Node, Cell> results = [];
    private readonly Dictionary<(Node Value, Axis? Shape), Cell> copies = [];
    private readonly Dictionary<Node, Pass> homes = [];
    private readonly OrderedDictionary<(int Level, Axis? Axis), Pass> passes = [];
    private readonly List<(int Level, CrossElement Operation)> between = [];
    private readonly Cell[] sums;
    private readonly (Axis? Axis, Lazy<CompiledKernel> Kernel, CrossElement[] Then)[] steps;

    /// <summary>Builds the program. The caller holds the graph's lock.</summary>
    public ArrayProgram(Cells cells, IReadOnlyList<Write> writes, int width)
    {
        this.cells = cells;
        var order = Walk.InputsFirst(writes.Select(write => write.Value), node => cells.Given.ContainsKey(node) ? [] : node.Inputs);
        order.ForEach(Place);
        foreach (var (target, value, adds) in writes)
        {
            PassAt(levels[value], target.Axis).Effects.Add(new(adds ? EffectKind.Add : EffectKind.Store, target.Index, value));
        }

        passes.Values.Where(pass => pass.Axis is not null).ToList().ForEach(HoistNumbers);
        var ordered = passes.Values.OrderBy(pass => pass.Level).ThenBy(pass => pass.Axis is not null).ToList();
        ordered.ForEach(Claim);
        sums = [.. order.Where(node => node.Op == Op.Total && results.ContainsKey(node)).Select(node => results[node])];
        var crossings = between.ToLookup(item => ordered.FindLast(pass => pass.Level == item.Level), item => item.Operation);
        steps = [.. ordered.Select(pass => (pass.Axis, Compile(pass, width), crossings[pass].ToArray()))];
    }

    public void Run(CellMemory memory)
    {
        foreach (var sum in sums)
        {
            memory[sum].Clear();
        }

        foreach (var (axis, kernel, then) in steps)
        {
            memory.Run(kernel.Value, axis);
            foreach (var operation in then)
            {
                operation.Run(memory);
            }
        }
    }

    /// <summary>Whether a kernel computes the node, and does not read it.</summary>
    private bool IsComputed(Node node) => node.Inputs.Length > 0 && !node.CrossesElements && !cells.Given.ContainsKey(node);

    private void Place(Node node)
    {
        var mask = node.WorksOver is { } axis ? cells.MaskOf(axis) : null;
        var ready = cells.Given.ContainsKey(node) ? 0 : node.Inputs.Select(input => levels[input]).DefaultIfEmpty().Max();
        var crosses = node.CrossesElements && !cells.Given.ContainsKey(node);
        levels[node] = crosses ? ready + 1 : ready;
        if (!crosses)
        {
            return;
        }

        var (over, result) = (node.Variable!.Axis!, results[node] = cells.New(node.Axis));
        if (node.Op == Op.Total)
        {
            PassAt(ready, over).Effects.Add(new(EffectKind.Sum, result.Index, Functions.If(mask!, node.Inputs[0], node.Graph.Zero)));
            return;
        }

        Axis? ShapeOf(int input) => (node.Op, input) switch
        {
            (Op.Scatter, _) => node.Inputs[1].Axis,
            (not Op.Pack, 0) => over,
            _ => node.Inputs[input].Axis,
        };

        // The level needs a pass to come after, even where all the inputs are in memory.
        if (!passes.Keys.Any(key => key.Level == ready))
        {
            PassAt(ready, null);
        }

        between.Add((ready, new CrossElement(node.Op, over, [.. node.Inputs.Select((input, i) => InMemory(input, ShapeOf(i)))], result)));
    }

    /// <summary>A cell of that shape which holds the node from its level's end on.</summary>
    private Cell InMemory(Node node, Axis? shape)
    {
        if (node.Axis == shape && (cells.Given.GetValueOrDefault(node) ?? results.GetValueOrDefault(node)) is { } known)
        {
            return known;
        }

        if (!copies.TryGetValue((node, shape), out var copy))
        {
            copy = copies[(node, shape)] = cells.New(shape);
            PassAt(levels[node], shape).Effects.Add(new(EffectKind.Store, copy.Index, node));
        }

        return copy;
    }

    private Pass PassAt(int level, Axis? axis) =>
        passes.TryGetValue((level, axis), out var pass) ? pass : passes[(level, axis)] = new Pass(level, axis, []);

    /// <summary>A single number that a loop reads is computed before it, in the plain pass of its own level.</summary>
    private void HoistNumbers(Pass loop)
    {
        var reached = Walk.Reach(loop.Effects.Select(effect => effect.Value), node => node.Axis is not null && IsComputed(node) ? node.Inputs : []);
        foreach (var number in reached.Keys.Where(node => node.Axis is null && IsComputed(node)).ToList())
        {
            Share(number, homes[number] = PassAt(levels[number], null));
        }
    }

    /// <summary>A node is computed in the first pass that needs it, which stores it if a later one does too.</summary>
    private void Claim(Pass pass)
    {
        bool IsOwn(Node node) => IsComputed(node) && (homes.TryAdd(node, pass) || homes[node] == pass);
        var reached = Walk.Reach(pass.Effects.Select(effect => effect.Value), node => IsOwn(node) ? node.Inputs : []);
        foreach (var node in reached.Keys.Where(node => IsComputed(node) && homes[node] != pass))
        {
            Share(node, homes[node]);
        }
    }

    private void Share(Node node, Pass home)
    {
        if (!results.ContainsKey(node))
        {
            results[node] = copies.GetValueOrDefault((node, node.Axis)) ?? cells.New(node.Axis);
            var store = new Effect(EffectKind.Store, results[node].Index, node);
            home.Effects.AddRange(home.Effects.Contains(store) ? [] : [store]);
        }
    }

    private Lazy<CompiledKernel> Compile(Pass pass, int width)
    {
        Cell? CellOf(Node node) => cells.Given.GetValueOrDefault(node) ?? (homes.GetValueOrDefault(node) == pass ? null : results.GetValueOrDefault(node));
        var kernel = new Kernel(node => CellOf(node)?.Location);
        pass.Effects.ForEach(effect => kernel.Add(effect.Kind, effect.Target, effect.Value));
        return new(() => kernel.IsEmpty ? (_, _, _) => { } : kernel.Compiled(pass.Axis is null ? 1 : width));
    }

    /// <summary>One kernel: a loop over an axis, or with none the single numbers.</summary>
    private sealed class Pass(int level, Axis? axis, List<Effect> effects)
    {
        public int Level => level;

        public Axis? Axis => axis;

        public List<Effect> Effects => effects;
    }
}
