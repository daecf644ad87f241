namespace Ham.Models.Language;

/// <summary>Makes nodes, and gives back the old one for an operation that it has made before. It belongs to one thread at a time.</summary>
internal sealed class Graph
{
    private readonly Dictionary<Key, Node> nodes = [];
    private readonly Dictionary<int, Rewriter> shifts = [];
    private int operations;

    /// <summary>The place of the node that is being copied, if one is.</summary>
    private Place? copiedPlace;

    /// <summary>The place in the file that new nodes come from.</summary>
    public Place Place { get; set; } = Place.Start;

    /// <summary>Whether the language's limits apply. They do to what a file says, not to what Ham derives from it.</summary>
    public bool IsLimited { get; set; }

    /// <summary>Whether this is a skeleton's graph, in which each law gives its mean and the data stands still.</summary>
    public bool IsNoiseOff { get; init; }

    /// <summary>Whether this is a process's graph, in which each law is a function of one normal number.</summary>
    public bool DrawsByScore { get; init; }

    /// <summary>The numbers of the parameters that each group of a panel has for itself.</summary>
    public HashSet<int> OwnParameters { get; } = [];

    public Node Zero => Constant(0);

    public Node One => Constant(1);

    public Node Count => Intern(Op.Count, []);

    public Node Constant(double value) => Intern(Op.Constant, [], value);

    /// <summary>Whether a single number is another one in each group, so that its mean is not itself.</summary>
    public bool DiffersByGroup(Node number) =>
        OwnParameters.Count > 0 && Dependencies.InPeriod([number]).Any(node => node.Op == Op.Parameter && OwnParameters.Contains(node.Index));

    /// <summary>A parameter, slot or register.</summary>
    public Node Numbered(Op op, int index) => Intern(op, [], index: index);

    public Node Read(Variable variable, int lag = 0) => IsLimited && lag > Limits.Lag
        ? throw new Mistake(Place, $"the lags here add up to {lag:N0}, over the limit of {Limits.Lag:N0}.")
        : Intern(Op.Variable, [], variable: variable, index: lag);

    public Node Keep(Variable variable, Node value) => Intern(Op.Keep, [value], variable: variable);

    public Node Make(Op op, params Node[] inputs) => Simplifier.Simplify(op, inputs) ?? Intern(op, inputs);

    /// <summary>An operation over the elements of an axis.</summary>
    public Node Over(Axis axis, Op op, params Node[] inputs) => axis.Simplify(op, inputs) ?? Intern(op, inputs, variable: axis.Marker);

    /// <summary>The operation of <paramref name="node"/>, which may be of another graph, on other inputs.</summary>
    public Node Remake(Node node, Node[] inputs)
    {
        copiedPlace = node.Place;
        var isPlain = inputs.Length == 0 || node.Op == Op.Keep;
        var copy = isPlain ? Intern(node.Op, inputs, node.Value, node.Variable, node.Index)
            : node.CrossesElements ? Over(node.Variable!.Axis!, node.Op, inputs)
            : Make(node.Op, inputs);
        copiedPlace = null;
        return copy;
    }

    /// <summary>The node as it was some periods ago. The lag moves down to the variables, so that only they have a past.</summary>
    public Node Shift(Node node, int periods)
    {
        if (!shifts.TryGetValue(periods, out var shift))
        {
            Node? Shifted(Node part) => !part.IsSeries ? part : part.Op == Op.Variable ? ReadEarlier(part, periods) : null;
            shift = shifts[periods] = new Rewriter(this, Shifted);
        }

        return shift.Rewrite(node);
    }

    /// <summary>The mean over this period and the <paramref name="periods"/> - 1 before.</summary>
    public Node Average(Node node, int periods) =>
        Enumerable.Range(1, periods - 1).Aggregate(node, (sum, lag) => sum + Shift(node, lag)) / periods;

    /// <summary>A fault in a column lies on a line that names it. One in a state's past lies on the line that lags it.</summary>
    private Node ReadEarlier(Node read, int periods)
    {
        copiedPlace = read.Variable!.Kind is VariableKind.Series or VariableKind.Observed or VariableKind.Dividend ? read.Place : null;
        var earlier = Read(read.Variable, read.Lag + periods);
        copiedPlace = null;
        return earlier;
    }

    private Node Intern(Op op, Node[] inputs, double value = 0, Variable? variable = null, int index = 0)
    {
        var key = new Key(op, inputs, BitConverter.DoubleToInt64Bits(value), variable, index);
        if (nodes.TryGetValue(key, out var known))
        {
            return known;
        }

        if (IsLimited && inputs.Length > 0 && ++operations > Limits.Operations)
        {
            throw new Mistake(Place, Messages.TooManyOperations);
        }

        var node = new Node(this, op, inputs, value, variable, index, copiedPlace ?? Place);
        RequireOneAxis(node);
        return nodes[key] = node;
    }

    /// <summary>Only a gather, or its derivative, goes from one axis to another.</summary>
    private void RequireOneAxis(Node node)
    {
        if (node.IsAggregate && node.Inputs[0].Axis is { } elements)
        {
            throw new Mistake(Place, IndexMessages.AggregateOfElements(elements.Name));
        }

        if (node is { Op: not (Op.Gather or Op.Scatter), WorksOver: { } own }
            && Array.Find(node.Inputs, input => (input.Axis ?? own) != own)?.Axis is { } other)
        {
            throw new Mistake(Place, IndexMessages.TwoIndices(other.Name, own.Name));
        }
    }

    private sealed record Key(Op Op, Node[] Inputs, long Bits, Variable? Variable, int Index)
    {
        public bool Equals(Key? other) =>
            other is not null && Op == other.Op && Bits == other.Bits && Index == other.Index && Variable == other.Variable
            && Inputs.AsSpan().SequenceEqual(other.Inputs);

        public override int GetHashCode()
        {
            var hash = HashCode.Combine((int)Op, Bits, Variable, Index);
            foreach (var input in Inputs)
            {
                hash = HashCode.Combine(hash, input);
            }

            return hash;
        }
    }
}
