namespace Ham.Models.Language;

/// <summary>Constant + Σ slope · unknown, in which no coefficient reads an unknown. A slope that is left out is zero.</summary>
internal sealed record AffineForm(Node Constant, IReadOnlyDictionary<Node, Node> Slopes)
{
    public bool IsConstant => Slopes.Count == 0;

    public static AffineForm Of(Node constant) => new(constant, new OrderedDictionary<Node, Node>());

    public Node SlopeOf(Node unknown) => Slopes.GetValueOrDefault(unknown) ?? Constant.Graph.Zero;

    /// <summary>The same function of each coefficient, which must be linear.</summary>
    public AffineForm Map(Func<Node, Node> linear) => Combine(this, this, (coefficient, _) => linear(coefficient));

    /// <summary>The same function of each pair of coefficients, which must give zero for two zeros.</summary>
    public static AffineForm Combine(AffineForm a, AffineForm b, Func<Node, Node, Node> linear)
    {
        Node Of(Node x, Node y) => x.Is(0) && y.Is(0) ? x : linear(x, y);
        var slopes = new OrderedDictionary<Node, Node>();
        foreach (var unknown in a.Slopes.Keys.Union(b.Slopes.Keys))
        {
            if (Of(a.SlopeOf(unknown), b.SlopeOf(unknown)) is var slope && !slope.Is(0))
            {
                slopes[unknown] = slope;
            }
        }

        return new(Of(a.Constant, b.Constant), slopes);
    }
}

/// <summary>Splits nodes into affine forms, within a period. It remembers its work. The caller holds the graph's lock.</summary>
/// <param name="isUnknown">Whether a node is one of the unknowns. Any other variable, and any aggregate, is given.</param>
internal sealed class Affine(Func<Node, bool> isUnknown)
{
    private readonly Dictionary<Node, AffineForm> forms = [];
    private readonly Dictionary<Node, Node> obstacles = [];

    /// <summary>The node's form; null if it has none.</summary>
    public AffineForm? Split(Node root)
    {
        bool IsDone(Node node) => forms.ContainsKey(node) || obstacles.ContainsKey(node);
        IReadOnlyList<Node> InputsOf(Node node) => IsDone(node) || IsLeaf(node) ? [] : node.Inputs;
        var outer = root.Graph.Place;
        foreach (var node in Walk.InputsFirst([root], InputsOf).Where(node => !IsDone(node)))
        {
            root.Graph.Place = node.Place;
            if (FormOf(node) is { } form)
            {
                forms[node] = form;
            }
            else
            {
                obstacles[node] = node.Inputs.Select(obstacles.GetValueOrDefault).FirstOrDefault(inner => inner is not null) ?? node;
            }
        }

        root.Graph.Place = outer;
        return forms.GetValueOrDefault(root);
    }

    /// <summary>The first operation that is not affine in the unknowns, whose place names the line; null if the node has a form.</summary>
    public Node? Obstacle(Node root) => Split(root) is null ? obstacles[root] : null;

    /// <summary>A constant of zero switches a term off, whatever the term is.</summary>
    private static bool IsSwitchedOff(Node node) => node.Op == Op.Multiply && Array.Exists(node.Inputs, input => input.Is(0));

    private bool IsLeaf(Node node) => node.Inputs.Length == 0 || node.IsAggregate || isUnknown(node);

    private AffineForm? FormOf(Node node)
    {
        var graph = node.Graph;
        if (IsLeaf(node))
        {
            return isUnknown(node) ? new(graph.Zero, new OrderedDictionary<Node, Node> { [node] = graph.One }) : AffineForm.Of(node);
        }

        if (IsSwitchedOff(node) && !Array.TrueForAll(node.Inputs, input => forms.GetValueOrDefault(input)?.Constant == input))
        {
            return AffineForm.Of(graph.Zero);
        }

        if (!Array.TrueForAll(node.Inputs, forms.ContainsKey))
        {
            return null;
        }

        var x = Array.ConvertAll(node.Inputs, input => forms[input]);
        if (Array.TrueForAll(x, form => form.IsConstant))
        {
            var inputs = Array.ConvertAll(x, form => form.Constant);
            return AffineForm.Of(inputs.SequenceEqual(node.Inputs) ? node : node.Op == Op.Keep ? inputs[0] : graph.Remake(node, inputs));
        }

        return node.Op switch
        {
            Op.Keep => x[0],
            Op.Negate => x[0].Map(a => -a),
            Op.Add => AffineForm.Combine(x[0], x[1], (a, b) => a + b),
            Op.Subtract => AffineForm.Combine(x[0], x[1], (a, b) => a == b ? graph.Zero : a - b),
            Op.Multiply when x[0].IsConstant => x[1].Map(b => x[0].Constant * b),
            Op.Multiply when x[1].IsConstant => x[0].Map(a => a * x[1].Constant),
            Op.Divide when x[1].IsConstant => x[0].Map(a => a / x[1].Constant),
            _ when node.IsChoice && x[0].IsConstant && x[1].IsConstant =>
                AffineForm.Combine(x[2], x[3], (a, b) => a == b ? a : graph.Make(node.Op, x[0].Constant, x[1].Constant, a, b)),
            _ => null,
        };
    }
}
