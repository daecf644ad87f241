namespace Ham.Models.Language;

/// <summary>An index, over whose elements a node may have a value each. Elements count from 1.</summary>
internal sealed class Axis
{
    public Axis(Graph graph, string name, int length, Place place)
    {
        (Graph, Name, Length, Place) = (graph, name, length, place);
        Marker = new Variable(name, VariableKind.Placeholder) { Axis = this };
    }

    public Graph Graph { get; }

    public string Name { get; }

    public int Length { get; }

    public Place Place { get; }

    /// <summary>What an operation over this axis carries, to say so.</summary>
    public Variable Marker { get; }

    public Node Numbers => Graph.Over(this, Op.Element);

    /// <summary>The element, from 0, that a computed index stands for: rounded down, and wrapped around. It is -1 for no number.</summary>
    public int Wrap(double position)
    {
        if (position >= 1 && position < Length + 1)
        {
            return (int)position - 1;
        }

        var offset = (Math.Floor(position) - 1) % Length;
        return double.IsNaN(offset) ? -1 : (int)(offset < 0 ? offset + Length : offset);
    }

    public Node Sum(Node x) => Graph.Over(this, Op.Total, x);

    public Node Mean(Node x) => Sum(x) / Length;

    public Node Variance(Node x)
    {
        var deviation = x - Mean(x);
        return Sum(deviation * deviation) / (Length - 1);
    }

    public Node LogSumExp(Node x) => Peak(x) + Sum(Shifted(x)).Apply(Op.Log);

    public Node Softmax(Node x) => Shifted(x) * (1 / Sum(Shifted(x)));

    /// <summary>The largest element, which is taken out of exponents so that none overflows.</summary>
    public Node Peak(Node x) => Graph.Over(this, Op.Peak, x);

    public Node Pack(IEnumerable<Node> elements) => Graph.Over(this, Op.Pack, [.. elements]);

    public Node Gather(Node array, Node position) => Graph.Over(this, Op.Gather, array, position);

    /// <summary>The node that stands for an operation over this axis, where there is a simpler one.</summary>
    public Node? Simplify(Op op, Node[] inputs) => (op, inputs) switch
    {
        (Op.Gather, [var array, var position]) when array.Axis is null || position == Numbers => array,
        (Op.Gather, [{ Op: Op.Pack } list, { Op: Op.Constant } position]) when Wrap(position.Value) is >= 0 and var k => list.Inputs[k],
        (Op.Total, [var term]) when term.Is(0) => term,
        _ => null,
    };

    private Node Shifted(Node x) => (x - Peak(x)).Apply(Op.Exp);
}
