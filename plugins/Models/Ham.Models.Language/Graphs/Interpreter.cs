namespace Ham.Models.Language;

/// <summary>
/// What a model means, one node and one row at a time, with no thought of speed. Tests hold the compiled code to it,
/// and it finds the line at which a model stops giving numbers.
/// </summary>
/// <param name="parameter">Gives a parameter by its number.</param>
/// <param name="read">Gives a variable that is no state, at its lag, in a row.</param>
internal sealed class Interpreter(Func<int, double> parameter, Func<Node, int, double> read, int rows, int burnIn)
{
    private readonly Dictionary<Node, double?[]> known = [];

    /// <summary>Whether states and means are read too, as a single step of a particle has them.</summary>
    public bool IsOneStep { get; init; }

    /// <summary>Means and counts that are known from other rows than these.</summary>
    public IReadOnlyDictionary<Node, double> Pooled { get; init; } = new Dictionary<Node, double>();

    public double Value(Node node, int row)
    {
        var open = new Stack<(Node Node, int Row)>([(node, row)]);
        while (open.TryPeek(out var next))
        {
            var needs = Cell(next) is null ? Needs(next.Node, next.Row) : [];
            var missing = Array.FindAll(needs, need => Cell(need) is null);
            Array.ForEach(missing, open.Push);
            if (missing.Length == 0)
            {
                open.Pop();
                Cell(next) ??= Compute(next.Node, next.Row, Array.ConvertAll(needs, need => Cell(need)!.Value));
            }
        }

        return Cell((node, row))!.Value;
    }

    /// <summary>The operation that first turned numbers into none, behind a node that is not finite in a row.</summary>
    public (Node Node, int Row) Origin(Node node, int row)
    {
        while (true)
        {
            var needs = Needs(node, row);
            if (node.IsChoice)
            {
                var isFirstBranch = Arithmetic.Apply(node.Op, [Value(node.Inputs[0], row), Value(node.Inputs[1], row), 1, 0]) == 1;
                needs = [needs[isFirstBranch ? 2 : 3]];
            }

            var cause = Array.FindIndex(needs, need => need.Node.Op != Op.Constant && !double.IsFinite(Value(need.Node, need.Row)));
            if (cause < 0)
            {
                return (node, row);
            }

            (node, row) = needs[cause];
        }
    }

    private (Node Node, int Row)[] Needs(Node node, int row) => node switch
    {
        _ when IsGiven(node) || Pooled.ContainsKey(node) => [],
        { IsState: true } when row >= node.Lag => [(node.Variable!.Now!, row - node.Lag)],
        { IsState: true } => [(node.Variable!.Initial!, 0)],
        { Op: Op.Mean } => [.. Enumerable.Range(burnIn, rows - burnIn).Select(t => (node.Inputs[0], t))],
        _ => Array.ConvertAll(node.Inputs, input => (input, row)),
    };

    private double Compute(Node node, int row, double[] inputs) => node.Op switch
    {
        _ when IsGiven(node) => read(node, row),
        _ when Pooled.TryGetValue(node, out var pooled) => pooled,
        Op.Constant => node.Value,
        Op.Parameter => parameter(node.Index),
        Op.Count => rows - burnIn,
        Op.Mean => inputs.Average(),
        Op.Variable => node.IsState ? inputs[0] : read(node, row),
        _ => Arithmetic.Apply(node.Op, inputs),
    };

    private bool IsGiven(Node node) => IsOneStep && node.Op is Op.Variable or Op.Mean or Op.Count;

    private ref double? Cell((Node Node, int Row) at)
    {
        if (!known.TryGetValue(at.Node, out var values))
        {
            values = known[at.Node] = new double?[at.Node.IsSeries ? rows : 1];
        }

        return ref values[at.Node.IsSeries ? at.Row : 0];
    }
}
