namespace Ham.Models.Language;

/// <summary>
/// Reverse-mode differentiation, as a transformation of the graph. A node's adjoint is the derivative of the result with respect to it.
/// </summary>
/// <param name="isActive">Whether a node depends on what the derivative is taken for.</param>
/// <param name="mayBeUnused">Whether a node may be NaN in a period that does not use it, as in the branch that an <c>if</c> leaves.</param>
internal sealed class Derivative(Func<Node, bool> isActive, Func<Node, bool> mayBeUnused)
{
    private readonly OrderedDictionary<Node, Node> adjoints = [];

    /// <summary>The adjoints that have not been passed on.</summary>
    public IEnumerable<KeyValuePair<Node, Node>> Remaining => adjoints;

    /// <summary>The derivative of one node by another, within a period.</summary>
    public static Node Of(Node result, Node by)
    {
        var order = Walk.InputsFirst([result], node => node.IsAggregate ? [] : node.Inputs);
        var active = Dependents(order, by);
        var derivative = new Derivative(active.Contains, _ => true);
        derivative.Add(result, result.Graph.One);
        derivative.PassBack(order.Where(node => node != by));
        return derivative.adjoints.GetValueOrDefault(by) ?? result.Graph.Zero;
    }

    /// <summary>Of nodes that come after their inputs, those that depend on <paramref name="source"/>.</summary>
    public static HashSet<Node> Dependents(List<Node> order, Node source)
    {
        HashSet<Node> dependents = [source];
        foreach (var node in order.Where(node => !node.IsAggregate && Array.Exists(node.Inputs, dependents.Contains)))
        {
            dependents.Add(node);
        }

        return dependents;
    }

    /// <summary>The inputs of a choice that it may leave unused.</summary>
    public static IEnumerable<Node> Branches(Node node) => node switch
    {
        { IsChoice: true } => node.Inputs[2..],
        { Op: Op.Min or Op.Max } => node.Inputs,
        _ => [],
    };

    public void Add(Node node, Node adjoint)
    {
        if (isActive(node))
        {
            adjoints[node] = adjoints.TryGetValue(node, out var earlier) ? earlier + adjoint : adjoint;
        }
    }

    /// <summary>Passes the adjoint of each node to its inputs. The nodes come after their inputs.</summary>
    public void PassBack(IEnumerable<Node> order)
    {
        var passed = new HashSet<Node>();
        foreach (var node in order.Reverse().Where(adjoints.ContainsKey))
        {
            var adjoint = adjoints[node];
            passed.Add(node);
            for (var input = 0; input < node.Inputs.Length; input++)
            {
                if (isActive(node.Inputs[input]) && Share(node, input, adjoint) is { } share)
                {
                    // Zero times NaN would be NaN, and an unused branch must do no harm.
                    var isSafe = share == adjoint || node.IsChoice || node.CrossesElements || !mayBeUnused(node);
                    Add(node.Inputs[input], OverElements(node, input, isSafe ? share : Functions.If(adjoint, share, node.Graph.Zero)));
                }
            }
        }

        var left = adjoints.Where(pair => !passed.Contains(pair.Key)).ToList();
        adjoints.Clear();
        left.ForEach(pair => adjoints.Add(pair.Key, pair.Value));
    }

    /// <summary>One number that every element uses gets all their shares.</summary>
    private static Node OverElements(Node node, int input, Node share) =>
        node.Op is not (Op.Pack or Op.Gather) && node.Inputs[input].Axis is null && node.WorksOver is { } axis ? axis.Sum(share) : share;

    /// <summary>The adjoint times the node's derivative by one input; null where that is zero.</summary>
    private static Node? Share(Node y, int input, Node adjoint)
    {
        var graph = y.Graph;
        var (a, b) = (y.Inputs[0], y.Inputs.Length > 1 ? y.Inputs[1] : y.Inputs[0]);
        Node Chosen(Op test, bool whenTrue) => graph.Make(test, a, b, whenTrue ? adjoint : graph.Zero, whenTrue ? graph.Zero : adjoint);

        // A kink takes the mean of its two slopes, so that kinks which cancel, as in max(x, 0) - abs(x) / 2, leave the true one.
        Node WhereLess(Node less, Node more) =>
            graph.Make(Op.IfLess, less, more, adjoint, graph.Make(Op.IfEqual, a, b, 0.5 * adjoint, graph.Zero));

        return y.Op switch
        {
            Op.Keep or Op.Add or Op.Total => adjoint,
            Op.Subtract => input == 0 ? adjoint : -adjoint,
            Op.Multiply => adjoint * y.Inputs[1 - input],
            Op.Divide => input == 0 ? adjoint / b : -(adjoint / b * y),
            Op.Negate => -adjoint,
            Op.Abs => graph.Make(Op.IfLess, a, graph.Zero, -adjoint, WhereNotZero(a, adjoint)),
            Op.Sqrt => WhereNotZero(y, 0.5 * adjoint / y),
            Op.Min => WhereLess(y.Inputs[input], y.Inputs[1 - input]),
            Op.Max => WhereLess(y.Inputs[1 - input], y.Inputs[input]),
            Op.IfLess or Op.IfLessOrEqual or Op.IfEqual => input < 2 ? null : Chosen(y.Op, whenTrue: input == 2),
            Op.Exp => adjoint * y,
            Op.Log => adjoint / a,
            Op.LogOnePlus => adjoint / (1 + a),
            Op.Power when input == 0 => graph.Make(Op.IfEqual, a, graph.Zero, Functions.If(b - 1, graph.Zero, adjoint), adjoint * b * y / a),
            Op.Power => WhereNotZero(a, adjoint * y * a.Apply(Op.Abs).Apply(Op.Log)),
            Op.Tanh => adjoint * (1 - (y * y)),
            Op.Sinh => adjoint * Functions.Cosh(a),
            Op.Logistic => adjoint * (y * (1 - y)),
            Op.NormalPdf => -(adjoint * a * y),
            Op.NormalCdf => adjoint * a.Apply(Op.NormalPdf),
            Op.LogGamma => adjoint * a.Apply(Op.Digamma),
            Op.Least or Op.Greatest => WhereEqual(a, y, adjoint / y.WorksOver!.Sum(WhereEqual(a, y, graph.One))),
            Op.Pack => y.Axis!.Gather(adjoint, graph.Constant(input + 1)),
            Op.Gather => input == 0 ? graph.Over(a.Axis!, Op.Scatter, adjoint, b) : null,
            Op.Round or Op.Sign or Op.Peak or Op.Quantile => null,
            _ => throw new InvalidOperationException($"{y.Op} has no derivative."),
        };
    }

    private static Node WhereEqual(Node a, Node b, Node share) => a.Graph.Make(Op.IfEqual, a, b, share, a.Graph.Zero);

    /// <summary>At zero a root has no finite slope. Such a row, as of an unchanged price, mostly stays at zero whatever the parameters.</summary>
    private static Node WhereNotZero(Node value, Node share) => Functions.If(value, share, value.Graph.Zero);
}
