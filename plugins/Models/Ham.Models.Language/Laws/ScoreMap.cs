namespace Ham.Models.Language;

/// <summary>A law as a rising function of one standard normal number, its score, and back.</summary>
/// <param name="ValueAt">The value at a score.</param>
/// <param name="ScoreOf">The score of a value. A count has a range of scores, within which a second normal number chooses.</param>
internal sealed record ScoreMap(Func<Node, Node> ValueAt, Func<Node, Node, Node> ScoreOf)
{
    /// <summary>What a rise of one sd adds to the value; null where it is a rise of 1 in the score, which keeps the value in its range.</summary>
    public Node? Sd { get; init; }

    /// <summary>The named variable from its one shock. A stand-in of the same name is the rise of an impulse, in sds.</summary>
    public Node Draw(Graph graph, string name)
    {
        var value = ValueAt(new Shocks(graph, name).Normal());
        return Sd is null ? value : value + (Sd * graph.Read(new Variable(name, VariableKind.Placeholder)));
    }

    /// <summary>The law of e^x / <paramref name="divisor"/>.</summary>
    public ScoreMap Exponentiated(Node divisor) =>
        new(score => ValueAt(score).Apply(Op.Exp) / divisor, (x, choice) => ScoreOf((x * divisor).Apply(Op.Log), choice));

    /// <summary>The law of -x.</summary>
    public ScoreMap Negated() => new(score => -ValueAt(-score), (x, choice) => -ScoreOf(-x, choice));
}
