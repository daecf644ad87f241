namespace Ham.Models.Language;

/// <summary>A node as a function of a state space's state, and of given values that the rows supply.</summary>
internal sealed class StateFunction
{
    private const int MostInputs = 4;

    private readonly Step[] steps;

    /// <param name="order">The node last, after its inputs, down to the elements and the given values.</param>
    /// <param name="asGiven">The value of a node that reads no element; null for any other.</param>
    public StateFunction(List<Node> order, List<Node> elements, Func<Node, Node?> asGiven)
    {
        var places = order.Index().ToDictionary(item => item.Item, item => item.Index);
        Step StepOf(Node node)
        {
            if (elements.IndexOf(node) is >= 0 and var element)
            {
                return new(Op.Variable, element, []);
            }

            if (asGiven(node) is not { } given)
            {
                return new(node.Op, 0, Array.ConvertAll(node.Inputs, input => places[input]));
            }

            Given.Add(given);
            return new(Op.Constant, Given.Count - 1, []);
        }

        steps = [.. order.Select(StepOf)];
    }

    public List<Node> Given { get; } = [];

    /// <summary>The room that <see cref="At"/> needs.</summary>
    public int Length => steps.Length;

    public double At(ReadOnlySpan<double> state, ReadOnlySpan<double> given, Span<double> room)
    {
        Span<double> x = stackalloc double[MostInputs];
        for (var i = 0; i < steps.Length; i++)
        {
            var (op, source, inputs) = steps[i];
            for (var j = 0; j < inputs.Length; j++)
            {
                x[j] = room[inputs[j]];
            }

            room[i] = op == Op.Variable ? state[source] : op == Op.Constant ? given[source] : Arithmetic.Apply(op, x);
        }

        return room[steps.Length - 1];
    }

    private readonly record struct Step(Op Op, int Source, int[] Inputs);
}
