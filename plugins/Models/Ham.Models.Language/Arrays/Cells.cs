namespace Ham.Models.Language;

/// <summary>A place in memory: one number, or with an axis one for each element.</summary>
internal sealed record Cell(int Index, Axis? Axis)
{
    public int Length => Axis?.Length ?? 1;

    public Location Location => Axis is null ? Location.Register(Index) : Location.Slot(Index);
}

/// <summary>Numbers the memory that some <see cref="ArrayProgram"/>s share.</summary>
internal sealed class Cells
{
    private readonly Dictionary<Axis, (Cell Numbers, Cell IsElement, Node Mask)> axes = [];

    public List<Cell> All { get; } = [];

    /// <summary>Each axis' cells that never change: the elements' numbers, and a mask that is 0 in the last vector's padding.</summary>
    public IEnumerable<(Cell Numbers, Cell IsElement)> Fixed => axes.Values.Select(axis => (axis.Numbers, axis.IsElement));

    /// <summary>The cells of nodes that programs read, and do not compute.</summary>
    public Dictionary<Node, Cell> Given { get; } = [];

    public Cell New(Axis? axis)
    {
        All.Add(new Cell(All.Count, axis));
        return All[^1];
    }

    /// <summary>The cell that holds a node's value, which is from now on given.</summary>
    public Cell Give(Node node) => Given.TryGetValue(node, out var cell) ? cell : Given[node] = New(node.Axis);

    /// <summary>A node that reads a cell.</summary>
    public Node Reader(Graph graph, Cell cell)
    {
        var node = graph.Read(new Variable("cell", VariableKind.Placeholder) { Axis = cell.Axis });
        Given[node] = cell;
        return node;
    }

    /// <summary>Makes room for an axis, and gives its mask.</summary>
    public Node MaskOf(Axis axis)
    {
        if (!axes.TryGetValue(axis, out var own))
        {
            var isElement = New(axis);
            own = axes[axis] = (Give(axis.Numbers), isElement, Reader(axis.Graph, isElement));
        }

        return own.Mask;
    }
}
