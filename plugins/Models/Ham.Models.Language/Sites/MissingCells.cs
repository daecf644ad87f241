namespace Ham.Models.Language;

/// <summary>
/// The observed series that have missing cells in the data at hand. A column holds the nearest known value in such a cell,
/// and a second column says which cells those are, so that no NaN enters a kernel.
/// </summary>
internal sealed class MissingCells
{
    private readonly Graph graph;
    private readonly Dictionary<Variable, Variable> presence;
    private readonly Rewriter overPresentRows;

    public MissingCells(Graph graph, IEnumerable<Variable> withGaps)
    {
        this.graph = graph;
        presence = withGaps.ToDictionary(series => series, series => new Variable(series.Name, VariableKind.Presence));
        overPresentRows = new Rewriter(graph, _ => null) { Remake = RemakeOverPresentRows };
    }

    public bool Any => presence.Count > 0;

    public bool HasGaps(Variable series) => presence.ContainsKey(series);

    /// <summary>1 in a row in which the series, at that lag, has its cell.</summary>
    public Node IsPresent(Variable series, int lag = 0) => presence.TryGetValue(series, out var mask) ? graph.Read(mask, lag) : graph.One;

    /// <summary>1 in a row that has every cell which the node reads itself.</summary>
    public Node IsKnown(Node node) => Dependencies.InPeriod(Any ? [node] : [])
        .Where(part => part.Op == Op.Variable && HasGaps(part.Variable!))
        .Aggregate(graph.One, (all, read) => all * IsPresent(read.Variable!, read.Lag));

    /// <summary>The node, and NaN in a row that lacks a cell which it reads.</summary>
    public Node WhereKnown(Node node) => Functions.If(IsKnown(node), node, graph.Constant(double.NaN));

    /// <summary>The node with each mean, sd and var taken over the rows that have its cells.</summary>
    public Node OverPresentRows(Node node) => Any ? overPresentRows.Rewrite(node) : node;

    public override string ToString() => $"gaps in {string.Join(',', presence.Keys)}";

    private Node RemakeOverPresentRows(Node node, Node[] inputs)
    {
        if (node.Op == Op.Mean && IsKnown(inputs[0]) is var isKnown && !isKnown.Is(1))
        {
            return Functions.If(isKnown, inputs[0], graph.Zero).Apply(Op.Mean) / isKnown.Apply(Op.Mean);
        }

        var isVariance = node is { Op: Op.Multiply, Inputs: [{ Op: Op.Mean }, var factor] } && factor == Functions.Bessel(graph.Count);
        return isVariance
            ? inputs[0] * Functions.Bessel(graph.Count * IsKnown(node.Inputs[0].Inputs[0]).Apply(Op.Mean))
            : graph.Remake(node, inputs);
    }
}
