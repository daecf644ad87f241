namespace Ham.Models.Language;

/// <summary>What a node depends on, through the states as well.</summary>
internal static class Dependencies
{
    /// <summary>In any period.</summary>
    public static IReadOnlyList<Node> InputsOf(Node node) => node.IsState
        ? [.. new[] { node.Variable!.Now, node.Variable.Initial }.OfType<Node>()]
        : node.Inputs;

    public static IEnumerable<Node> Of(IEnumerable<Node> roots) => Walk.Reach(roots, InputsOf).Keys;

    /// <summary>Within one period, in which a lag and an aggregate are given.</summary>
    public static HashSet<Node> InPeriod(IEnumerable<Node> roots) => [.. Walk.Reach(roots, node => node.IsAggregate ? [] : node.Inputs).Keys];

    public static bool IsShock(Node node) => node.Op == Op.Variable && node.Variable!.IsShock;

    public static bool AreRandom(IEnumerable<Node> roots) => Of(roots).Any(IsShock);

    /// <summary>The numbers of the parameters that matter.</summary>
    public static HashSet<int> Parameters(Node root) => [.. Of([root]).Where(node => node.Op == Op.Parameter).Select(node => node.Index)];

    /// <summary>The numbers of the parameters that some mean holds.</summary>
    public static IEnumerable<int> InMeans(IEnumerable<Node> roots) =>
        Of(Of(roots).Where(node => node.Op == Op.Mean)).Where(node => node.Op == Op.Parameter).Select(node => node.Index);

    /// <summary>Whether it reads, in this period, what the model explains.</summary>
    public static bool IsCurrentData(Node node) =>
        node is { Op: Op.Variable, Lag: 0, Variable.Kind: VariableKind.Price or VariableKind.Return or VariableKind.Observed };
}
