namespace Ham.Models.Language;

/// <summary>
/// Articles print a logit as a ratio of exponentials, which overflow long before the ratio does. This builds such a ratio, and
/// the log of such a sum, with the largest exponent taken out.
/// </summary>
internal sealed class Exponentials
{
    private readonly Dictionary<Node, bool> canOverflow = [];
    private readonly Dictionary<Node, (Node Shift, Node Scaled)?> sums = [];

    /// <summary>Quotients such as 1 / Z, whose exponential may come later as a factor.</summary>
    private readonly Dictionary<Node, (Node Numerator, Node Sum)> reciprocals = [];

    /// <summary>The largest of some exponents, or zero where that is infinite and so cannot be subtracted.</summary>
    public static Node Shift(IEnumerable<Node> exponents)
    {
        var largest = exponents.Aggregate((a, b) => a.Graph.Make(Op.Max, a, b));
        var graph = largest.Graph;
        return graph.Make(Op.IfLess, largest.Apply(Op.Abs), graph.Constant(double.PositiveInfinity), largest, graph.Zero);
    }

    public Node Operator(string symbol, Node a, Node b) => symbol switch
    {
        "/" => Quotient(a, b),
        "*" => ByReciprocal(a, b) ?? ByReciprocal(b, a) ?? a * b,
        "^" when b.Is(-1) && HoldsExponentials(a) => Quotient(a.Graph.One, a),
        _ => Functions.Operator(symbol, a, b),
    };

    public Node Log(Node a) => (OverElements(a) ?? Sum(a)) is var (shift, scaled) ? shift + scaled.Apply(Op.Log) : a.Apply(Op.Log);

    /// <summary>Rebuilds an operation of a function's body, whose arguments may bring the exponentials.</summary>
    public Node Remake(Node node, Node[] inputs) => node.Op switch
    {
        Op.Divide when HoldsExponentials(inputs[1]) => Quotient(inputs[0], inputs[1]),
        Op.Multiply when Array.Exists(inputs, reciprocals.ContainsKey) => Operator("*", inputs[0], inputs[1]),
        Op.Log when HoldsExponentials(inputs[0]) => Log(inputs[0]),
        _ => node.Graph.Remake(node, inputs),
    };

    /// <summary>An exponential that nothing bounds. The price is one only in form, and one that has been shifted is at most 1.</summary>
    private static bool IsOpen(Node node) => node is { Op: Op.Exp, Inputs: [var exponent] } && exponent switch
    {
        { Op: Op.Add, Inputs: [_, { Variable.Kind: VariableKind.RemovedTrend }] } => false,
        { Op: Op.Subtract, Inputs: [_, { Op: Op.IfLess, Inputs: [{ Op: Op.Abs }, { Value: double.PositiveInfinity }, _, _] }] } => false,
        { Op: Op.Subtract, Inputs: [_, { Op: Op.Peak }] } => false,
        _ => true,
    };

    /// <summary>The inputs in which an operation is linear.</summary>
    private static Node[] Parts(Node node) => node.Op switch
    {
        Op.Add or Op.Subtract or Op.Multiply or Op.Negate => node.Inputs,
        Op.Divide => [node.Inputs[0]],
        _ => [],
    };

    private static Node ExponentOf(Node term) => IsOpen(term) ? term.Inputs[0] : term.Graph.Zero;

    private bool HoldsExponentials(Node node) => CanOverflow(node) || node.Op == Op.Total;

    private Node Quotient(Node a, Node b)
    {
        var quotient = ShiftedQuotient(a, b);
        if (HoldsExponentials(b) && !CanOverflow(a))
        {
            reciprocals[quotient] = (a, b);
        }

        return quotient;
    }

    private Node ShiftedQuotient(Node a, Node b)
    {
        if (IsOpen(a) && IsOpen(b))
        {
            return (a.Inputs[0] - b.Inputs[0]).Apply(Op.Exp);
        }

        if (OverElements(b) is var (peak, total))
        {
            return Scale(a, peak) / total;
        }

        return BinaryLogit(a, b) ?? (Sum(b) is var (shift, scaled) ? Scale(a, shift) / scaled : a / b);
    }

    /// <summary>A term of Z times 1 / Z is that term over Z. Null for any other product, unless it may yet become such a one.</summary>
    private Node? ByReciprocal(Node factor, Node reciprocal)
    {
        if (!reciprocals.TryGetValue(reciprocal, out var parts))
        {
            return null;
        }

        if (!CanOverflow(factor))
        {
            var product = factor * reciprocal;
            reciprocals[product] = (factor * parts.Numerator, parts.Sum);
            return product;
        }

        var terms = Walk.InputsFirst([parts.Sum], node => node.Op == Op.Total ? node.Inputs : Carriers(node));
        var isTerm = Walk.InputsFirst([factor], Carriers).Where(IsOpen).Intersect(terms).Any();
        return isTerm ? Quotient(factor * parts.Numerator, parts.Sum) : null;
    }

    /// <summary>A choice of two needs only one exponential.</summary>
    private Node? BinaryLogit(Node a, Node b)
    {
        if (b is not { Op: Op.Add, Inputs: [var first, var second] } || !CanOverflow(b) || !b.Inputs.All(term => IsOpen(term) || term.Is(1)))
        {
            return null;
        }

        Node ShareOf(Node term)
        {
            var (own, other) = (ExponentOf(term), ExponentOf(term == first ? second : first));
            return (own.Is(0) ? -other : own - other).Apply(Op.Logistic);
        }

        if (a == first || a == second)
        {
            return ShareOf(a);
        }

        return Array.Find(b.Inputs, term => term.Is(1)) is { } one && !CanOverflow(a) ? a * ShareOf(one) : null;
    }

    /// <summary>A sum that holds exponentials, as e^Shift · Scaled; null for anything else.</summary>
    private (Node Shift, Node Scaled)? Sum(Node node)
    {
        if (!sums.TryGetValue(node, out var sum))
        {
            var terms = Walk.InputsFirst([node], Carriers).FindAll(part => Carriers(part).Length == 0);
            var shift = terms.Count > 1 ? Shift(terms.Select(ExponentOf).Distinct()) : null;
            sum = sums[node] = shift is null ? null : (shift, Scale(node, shift));
        }

        return sum;
    }

    /// <summary>The same for a sum over elements.</summary>
    private (Node Shift, Node Scaled)? OverElements(Node node)
    {
        if (node is not { Op: Op.Total, Inputs: [var term], WorksOver: { } axis } || !CanOverflow(term))
        {
            return null;
        }

        var exponents = Walk.InputsFirst([term], Carriers).Where(part => Carriers(part).Length == 0).Select(ExponentOf).Distinct();
        var peak = axis.Peak(exponents.Aggregate((a, b) => a.Graph.Make(Op.Max, a, b)));
        return (peak, axis.Sum(Scale(term, peak)));
    }

    /// <summary>node · e^-shift, with the shift inside each exponential.</summary>
    private Node Scale(Node node, Node shift)
    {
        var scaled = new Dictionary<Node, Node>();
        foreach (var part in Walk.InputsFirst([node], Carriers))
        {
            var carriers = Carriers(part);
            var isProduct = part.Op is Op.Multiply or Op.Divide;
            if (carriers.Length == 0)
            {
                var factor = (ExponentOf(part) - shift).Apply(Op.Exp);
                scaled[part] = IsOpen(part) ? factor : part * factor;
            }
            else
            {
                var carrier = Array.IndexOf(part.Inputs, carriers[0]);
                scaled[part] = node.Graph.Make(part.Op, [.. part.Inputs.Select((input, i) => isProduct && i != carrier ? input : scaled[input])]);
            }
        }

        return scaled[node];
    }

    /// <summary>The inputs to scale in order to scale a node: every term of a sum, and one factor of a product.</summary>
    private Node[] Carriers(Node node)
    {
        if (!CanOverflow(node))
        {
            return [];
        }

        return node.Op == Op.Multiply ? [Array.Find(node.Inputs, IsOpen) ?? node.Inputs.First(CanOverflow)] : Parts(node);
    }

    private bool CanOverflow(Node node)
    {
        foreach (var part in Walk.InputsFirst([node], part => canOverflow.ContainsKey(part) ? [] : Parts(part)))
        {
            canOverflow[part] = IsOpen(part) || Array.Exists(Parts(part), input => canOverflow[input]);
        }

        return canOverflow[node];
    }
}
