namespace Ham.Models.Language;

/// <summary>The kernel of a <see cref="FlatDensity"/>, and its memory. Once built, any number of threads may use it.</summary>
internal sealed class FlatPlan
{
    /// <summary>Builds the plan. The caller holds the graph's lock.</summary>
    public FlatPlan(CompiledModel model)
    {
        var (graph, density) = (model.Equations.Graph, model.Equations.Observed.LogDensity!);
        var order = Walk.InputsFirst([density], node => node.Inputs);
        var moving = new HashSet<Node>();
        moving.UnionWith(order.Where(node => node.Op == Op.Parameter || Array.Exists(node.Inputs, moving.Contains)));
        var slopes = Slopes(density, order, moving);

        Layout.Reserve(graph, model.Parameters.Count);
        Total = Layout.Register(this);
        var kinds = model.Parameters.Index().ToLookup(parameter => parameter.Item.ByGroup, parameter => parameter.Index);
        Common = [.. kinds[false].Select(parameter => (parameter, Layout.Register(new object())))];
        ByGroup = [.. kinds[true].Select(parameter => (parameter, NewColumn(), NewColumn()))];
        foreach (var node in order.Where(moving.Contains).SelectMany(node => node.Inputs).Append(density).Distinct())
        {
            if (!moving.Contains(node) && node.Op != Op.Constant)
            {
                Given[node] = NewColumn();
            }
        }

        Kernel = new Kernel(Locate);
        Node SlopeBy(int parameter) => slopes.GetValueOrDefault(graph.Numbered(Op.Parameter, parameter)) ?? graph.Zero;
        Node InRows(Node value) => Functions.If(graph.Read(IsRow), value, graph.Zero);
        Layout.Slot(IsRow);
        Kernel.Add(EffectKind.Sum, Total, InRows(density));
        Array.ForEach(Common, own => Kernel.Add(EffectKind.Sum, own.Sum, InRows(SlopeBy(own.Parameter))));
        Array.ForEach(ByGroup, own => Kernel.Add(EffectKind.Store, Layout.Slot(own.Slopes), SlopeBy(own.Parameter)));
    }

    public Layout Layout { get; } = new();

    public Kernel Kernel { get; }

    /// <summary>1 in the counted rows, and 0 in the padding.</summary>
    public Variable IsRow { get; } = new("is a row", VariableKind.Placeholder);

    /// <summary>What the data alone decide, and the column that holds each.</summary>
    public OrderedDictionary<Node, Variable> Given { get; } = [];

    /// <summary>The register of the summed log density.</summary>
    public int Total { get; }

    /// <summary>Each common parameter's number, which is its register, and the register of the derivative by it.</summary>
    public (int Parameter, int Sum)[] Common { get; }

    public (int Parameter, Variable Values, Variable Slopes)[] ByGroup { get; }

    private static Dictionary<Node, Node> Slopes(Node density, List<Node> order, HashSet<Node> moving)
    {
        var mayBeUnused = Walk.Reach(order.SelectMany(Derivative.Branches), node => node.Inputs);
        var derivative = new Derivative(moving.Contains, mayBeUnused.ContainsKey);
        derivative.Add(density, density.Graph.One);
        derivative.PassBack(order.Where(node => node.Op != Op.Parameter));
        return derivative.Remaining.ToDictionary();
    }

    private Variable NewColumn()
    {
        var column = new Variable("column", VariableKind.Placeholder);
        Layout.Slot(column);
        return column;
    }

    private Location? Locate(Node node)
    {
        var column = node.Op == Op.Parameter ? Array.Find(ByGroup, own => own.Parameter == node.Index).Values
            : node.Variable == IsRow ? IsRow
            : Given.GetValueOrDefault(node);
        return column is not null ? Location.Slot(Layout.Slot(column)) : node.Op == Op.Parameter ? Location.Register(node.Index) : null;
    }
}
