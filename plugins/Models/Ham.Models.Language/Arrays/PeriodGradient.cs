namespace Ham.Models.Language;

/// <summary>A <see cref="PeriodPlan"/>'s derivative: programs that pass adjoints back through one period, the start and the constants.</summary>
internal sealed class PeriodGradient
{
    private readonly PeriodPlan plan;
    private readonly Graph graph;
    private readonly Dictionary<Cell, Cell> adjoints = [];
    private readonly Dictionary<Node, bool> isActive = [];
    private readonly int width;
    private readonly ArrayProgram step, start, prepare;

    /// <summary>For each state that depends on a parameter, its adjoint in this period and at each lag.</summary>
    private readonly Cell[][] stateAdjoints;

    /// <summary>Builds the programs. The caller holds the graph's lock, and makes no memory for the plan before this.</summary>
    public PeriodGradient(PeriodPlan plan, int width)
    {
        (this.plan, graph, this.width) = (plan, plan.Outputs[0].Graph, width);
        foreach (var loop in Walk.Loops(plan.Outputs, Dependencies.InputsOf))
        {
            var depends = loop.Exists(node => node.Op == Op.Parameter || Dependencies.InputsOf(node).Any(isActive.GetValueOrDefault));
            loop.ForEach(node => isActive[node] = depends);
        }

        var active = Array.FindAll(plan.Carried, carried => IsActive(carried.Next) || IsActive(carried.Initial));
        stateAdjoints = Array.ConvertAll(active, carried => Array.ConvertAll(carried.Lags, AdjointOf));
        Weights = Array.ConvertAll(plan.OutputCells, AdjointOf);
        var ofStep = plan.Outputs.Zip(plan.OutputCells).Concat(active.Select(carried => (carried.Next, carried.Lags[0])));
        step = plan.WithConstants(() => Backward(ofStep));
        start = Backward(active.Select(carried => (carried.Initial, carried.Lags[0])));
        prepare = Backward(plan.Constants.Select(constant => (constant.Value, constant.Target)));
        NumberAdjoints = Array.ConvertAll(plan.Numbers, number => AdjointOf(number.Cell));
    }

    /// <summary>The weight of each output in the period.</summary>
    public Cell[] Weights { get; }

    /// <summary>After <see cref="Finish"/>, the gradient in each of the plan's numbers.</summary>
    public Cell[] NumberAdjoints { get; }

    public bool IsActive(Node node) => isActive.GetValueOrDefault(node);

    public void Clear(CellMemory memory)
    {
        foreach (var adjoint in adjoints.Values)
        {
            memory[adjoint].Clear();
        }
    }

    /// <summary>Passes back through one period, whose lags, inputs and weights are in place.</summary>
    public void StepBack(CellMemory memory)
    {
        step.Run(memory);
        foreach (var lags in stateAdjoints)
        {
            for (var lag = 1; lag < lags.Length; lag++)
            {
                memory.Swap(lags[lag - 1], lags[lag]);
            }

            memory[lags[^1]].Clear();
        }
    }

    /// <summary>Passes back through the initial values, which stand for every earlier period, and through the constants.</summary>
    public void Finish(CellMemory memory)
    {
        foreach (var lags in stateAdjoints)
        {
            for (var lag = 1; lag < lags.Length; lag++)
            {
                Series.AddScaled(memory[lags[lag]], 1, memory[lags[0]]);
            }
        }

        start.Run(memory);
        prepare.Run(memory);
    }

    private Cell AdjointOf(Cell cell) => adjoints.TryGetValue(cell, out var adjoint) ? adjoint : adjoints[cell] = plan.Cells.New(cell.Axis);

    /// <summary>Adds the adjoints of some results, by the chain rule, to those of what they are computed from.</summary>
    private ArrayProgram Backward(IEnumerable<(Node Value, Cell Cell)> results)
    {
        var (cells, all) = (plan.Cells, results.ToList());
        var derivative = new Derivative(IsActive, mayBeUnused: _ => true);
        foreach (var (value, cell) in all)
        {
            // One number that starts every element gets all their adjoints.
            var adjoint = cells.Reader(graph, AdjointOf(cell));
            derivative.Add(value, value.Axis is null && cell.Axis is { } axis ? axis.Sum(adjoint) : adjoint);
        }

        var order = Walk.InputsFirst(all.Select(result => result.Value), node => cells.Given.ContainsKey(node) ? [] : node.Inputs);
        derivative.PassBack(order.Where(node => !cells.Given.ContainsKey(node)));
        return new(cells, [.. derivative.Remaining.Select(pair => new Write(AdjointOf(cells.Given[pair.Key]), pair.Value, Adds: true))], width);
    }
}
