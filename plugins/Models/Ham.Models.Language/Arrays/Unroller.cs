namespace Ham.Models.Language;

/// <summary>
/// Writes out the elements of a short axis as plain nodes. A few elements would leave most of a vector idle, whereas plain
/// nodes have rows, paths or particles for their lanes, and take every method that a model without an index takes.
/// </summary>
internal sealed class Unroller(Graph graph)
{
    /// <summary>An axis of up to one vector's worth.</summary>
    public const int MostElements = 8;

    /// <summary>One node for each element, or one for all.</summary>
    private readonly Dictionary<Node, Node[]> done = [];
    private readonly Dictionary<Variable, Variable[]> variables = [];

    public static bool IsShort(Axis? axis) => axis is { Length: <= MostElements };

    public static string NameOf(string name, int element) => $"{name}[{element + 1}]";

    /// <summary>A node that has no short axis itself, with all those inside it written out.</summary>
    public Node Rewrite(Node node) => Element(node, 0);

    /// <summary>One element, from 0, of a node.</summary>
    public Node Element(Node node, int element)
    {
        foreach (var part in Walk.InputsFirst([node], part => done.ContainsKey(part) ? [] : part.Inputs).Where(part => !done.ContainsKey(part)))
        {
            graph.Place = part.Place;
            done[part] = [.. Enumerable.Range(0, IsShort(part.Axis) ? part.Axis!.Length : 1).Select(k => Build(part, k))];
        }

        return At(node, element);
    }

    /// <summary>The variables that take the place of one: one for each element of a short axis, and otherwise itself.</summary>
    public Variable[] ElementsOf(Variable variable)
    {
        if (!IsShort(variable.Axis))
        {
            return [variable];
        }

        if (!variables.TryGetValue(variable, out var elements))
        {
            var numbers = Enumerable.Range(0, variable.Axis!.Length);
            elements = variables[variable] = [.. numbers.Select(k => new Variable(NameOf(variable.Name, k), variable.Kind))];
        }

        return elements;
    }

    private static Node Floor(Node x)
    {
        var nearest = x.Apply(Op.Round);
        return x.Graph.Make(Op.IfLess, x, nearest, nearest - 1, nearest);
    }

    private Node At(Node node, int element) => done[node] is [var shared] ? shared : done[node][element];

    private Node Build(Node node, int k)
    {
        var axis = node.Variable?.Axis;
        if (!IsShort(axis))
        {
            return node.Inputs.Length == 0 ? node : graph.Remake(node, Array.ConvertAll(node.Inputs, input => At(input, k)));
        }

        IEnumerable<Node> All() => Enumerable.Range(0, axis!.Length).Select(element => At(node.Inputs[0], element));
        Node Fold(Op op) => All().Aggregate((a, b) => graph.Make(op, a, b));
        return node.Op switch
        {
            Op.Variable => graph.Read(ElementsOf(node.Variable!)[k], node.Lag),
            Op.Keep => graph.Keep(ElementsOf(node.Variable!)[k], At(node.Inputs[0], k)),
            Op.Element => graph.Constant(k + 1),
            Op.Pack => At(node.Inputs[k], 0),
            Op.Total => Fold(Op.Add),
            Op.Least => Fold(Op.Min),
            Op.Greatest => Fold(Op.Max),
            Op.Peak => Exponentials.Shift(All()),
            Op.Gather => Choose([.. All()], At(node.Inputs[1], k)),
            _ => throw new InvalidOperationException($"{node.Op} is in no file."),
        };
    }

    /// <summary>The element at a computed position, as <see cref="Axis.Wrap"/> finds it.</summary>
    private Node Choose(Node[] elements, Node position)
    {
        var offset = Floor(position) - 1;
        var wrapped = offset - (elements.Length * Floor(offset / elements.Length));
        return elements.Index().Aggregate(
            graph.Constant(double.NaN), (others, element) => graph.Make(Op.IfEqual, wrapped, graph.Constant(element.Index), element.Item, others));
    }
}
