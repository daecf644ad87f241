namespace Ham.Models.Language;

/// <summary>Rebuilds nodes with some of their parts changed. It remembers its work, so shared parts stay shared.</summary>
/// <param name="target">The graph to build in.</param>
/// <param name="replace">Gives the finished node for a part; null to go on into the part.</param>
/// <param name="redirect">Gives a node that stands for a part, and is rewritten in turn; null for none.</param>
internal sealed class Rewriter(Graph target, Func<Node, Node?> replace, Func<Node, Node?>? redirect = null)
{
    private readonly Dictionary<Node, Node> done = [];

    /// <summary>Builds an operation from its rewritten inputs.</summary>
    public Func<Node, Node[], Node> Remake { get; init; } = target.Remake;

    /// <summary>Puts nodes in place of others within a period. An aggregate counts as a constant, so it is left as it is.</summary>
    public static Rewriter Substituting(Graph graph, Dictionary<Node, Node> replacements) =>
        new(graph, part => part.IsAggregate ? part : replacements.GetValueOrDefault(part));

    /// <inheritdoc cref="Substituting"/>
    public static Node Substitute(Node node, Dictionary<Node, Node> replacements) => Substituting(node.Graph, replacements).Rewrite(node);

    /// <exception cref="CycleException{Node}">A part is redirected to itself.</exception>
    public Node Rewrite(Node root)
    {
        var redirected = new Dictionary<Node, Node>();
        IReadOnlyList<Node> InputsOf(Node node)
        {
            if (done.ContainsKey(node))
            {
                return [];
            }

            if (replace(node) is { } replacement)
            {
                done[node] = replacement;
                return [];
            }

            return redirect?.Invoke(node) is { } other ? [redirected[node] = other] : node.Inputs;
        }

        var outer = target.Place;
        foreach (var node in Walk.InputsFirst([root], InputsOf).Where(node => !done.ContainsKey(node)))
        {
            // A limit is reported at the line that passes it; any other fault at the line that has the operation.
            target.Place = target.IsLimited ? outer : node.Place;
            done[node] = redirected.TryGetValue(node, out var other) ? done[other] : Remake(node, Array.ConvertAll(node.Inputs, input => done[input]));
        }

        target.Place = outer;
        return done[root];
    }
}
