namespace Ham.Models.Language;

/// <summary>Translates what has an index: elements, lists, and functions over the elements. It knows which index is in force.</summary>
internal sealed class Elements(Graph graph, Declarations file, Translator translator, Mistakes mistakes)
{
    private const string Softmax = "softmax";

    private static readonly Dictionary<string, Func<Axis, Node, Node>> OverElements = new()
    {
        ["sum"] = (axis, x) => axis.Sum(x),
        ["mean"] = (axis, x) => axis.Mean(x),
        ["var"] = (axis, x) => axis.Variance(x),
        ["sd"] = (axis, x) => axis.Variance(x).Apply(Op.Sqrt),
        ["min"] = (axis, x) => axis.Graph.Over(axis, Op.Least, x),
        ["max"] = (axis, x) => axis.Graph.Over(axis, Op.Greatest, x),
        ["logsumexp"] = (axis, x) => axis.LogSumExp(x),
        [Softmax] = (axis, x) => axis.Softmax(x),
    };

    private readonly Dictionary<string, Axis> axes = [];

    /// <summary>The indices in force, from the line's own to that of the innermost sum.</summary>
    private readonly Stack<Axis> scopes = [];

    public IReadOnlyCollection<Axis> Axes => axes.Values;

    public void Declare(IndexStatement index, int length) => axes[index.Name] = new Axis(graph, index.Name, length, index.Place);

    /// <summary>The axis of a declared name; null for one with no index.</summary>
    public Axis? AxisOf(string name) => file.Names.GetValueOrDefault(name)?.Index is { } index ? axes.GetValueOrDefault(index.Name) : null;

    /// <summary>A line's right side, with its index in force. Each element has shocks of its own.</summary>
    public Node OnLine(NamedStatement line, Func<Node> translate)
    {
        if (line.Index is null)
        {
            return translate();
        }

        if (!axes.TryGetValue(line.Index.Name, out var axis))
        {
            return translator.Unknown;
        }

        Node? OwnShock(Node node) =>
            Dependencies.IsShock(node) ? graph.Read(new Variable(node.Variable!.Name, node.Variable.Kind) { Axis = axis }) : null;
        return new Rewriter(graph, OwnShock).Rewrite(Within(axis, translate));
    }

    /// <summary>A bare name that is an index or has one; null for any other.</summary>
    public Node? Bare(NameExpression name)
    {
        if (axes.TryGetValue(name.Name, out var axis))
        {
            return IsInForce(axis, name.Place) ? axis.Numbers : translator.Unknown;
        }

        return AxisOf(name.Name) is { } own ? Refuse(name.Place, IndexMessages.NeedsIndex(name.Name, own.Name)) : null;
    }

    /// <param name="array">The value of the element's name.</param>
    public Node Element(ElementExpression element, Node array)
    {
        var name = element.Array.Name;
        if (AxisOf(name) is not { } axis)
        {
            var isKnown = array != translator.Unknown && file.Names.GetValueOrDefault(name)?.Index is null;
            return isKnown ? Refuse(element.Place, IndexMessages.HasNoIndex(name)) : translator.Unknown;
        }

        if (element.Position is NumberExpression { Value: var number } && !(double.IsInteger(number) && number >= 1 && number <= axis.Length))
        {
            return Refuse(element.Position.Place, IndexMessages.NoSuchElement(name, axis));
        }

        var periods = element.Periods is null ? 0 : translator.Count(element.Periods, "a lag", 0, Limits.Lag);
        var position = translator.Translate(element.Position);
        graph.Place = element.Place;
        return axis.Gather(graph.Shift(array, periods), position);
    }

    public Node List(ListExpression list)
    {
        var axis = scopes.Peek();
        return list.Items.Count == axis.Length
            ? axis.Pack(list.Items.Select(translator.Translate))
            : Refuse(list.Place, IndexMessages.WrongLength(list.Items.Count, axis));
    }

    /// <summary>A function over the elements, which its first argument tells from the other forms; null for any other call.</summary>
    public Node? Call(CallExpression call)
    {
        var name = call.Function.Name;
        if (axes.Count == 0 || !OverElements.TryGetValue(name, out var build))
        {
            return null;
        }

        if (call.Arguments is not [NameExpression index, var term] || !axes.TryGetValue(index.Name, out var axis))
        {
            return Functions.All.ContainsKey(name) ? null : Refuse(call.Place, IndexMessages.NeedsIndexFirst(name, axes.Keys.First()));
        }

        var value = Within(axis, () => translator.Translate(term));
        graph.Place = call.Place;
        return name == Softmax && !IsInForce(axis, call.Place) ? translator.Unknown : build(axis, value);
    }

    private Node Within(Axis axis, Func<Node> translate)
    {
        scopes.Push(axis);
        var value = translate();
        scopes.Pop();
        return value;
    }

    private bool IsInForce(Axis axis, Place place)
    {
        var isInnermost = scopes.TryPeek(out var innermost) && innermost == axis;
        if (!isInnermost)
        {
            mistakes.Add(place, scopes.Contains(axis) ? IndexMessages.TwoIndices(axis.Name, innermost!.Name) : IndexMessages.OutOfPlace(axis.Name));
        }

        return isInnermost;
    }

    private Node Refuse(Place place, string message)
    {
        mistakes.Add(place, message);
        return translator.Unknown;
    }
}
