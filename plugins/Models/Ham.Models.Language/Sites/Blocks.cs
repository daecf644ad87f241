namespace Ham.Models.Language;

/// <summary>An equation, Left = Right, that settles the current value <paramref name="Unknown"/>.</summary>
internal sealed record Balance(Site Site, Node Unknown, Node Right)
{
    public Node Left => Site.Left;

    /// <summary>For a series with missing cells: 1 in a row whose cell settles the unknown in place of the equation, and that cell.</summary>
    public (Node IsGiven, Node Value)? Cell { get; init; }

    /// <summary>Zero at the solution.</summary>
    public Node Residual => Cell is var (isGiven, value) ? Functions.If(isGiven, Unknown - value, Left - Right) : Left - Right;
}

/// <summary>Orders equations into blocks, each of which needs only itself and the blocks before it.</summary>
internal static class Blocks
{
    public static List<List<Balance>> Of(IReadOnlyList<Balance> balances)
    {
        var needs = new Dictionary<Balance, Balance[]>(ReferenceEqualityComparer.Instance);
        foreach (var balance in balances)
        {
            var read = Dependencies.InPeriod([balance.Left, balance.Right]);
            needs[balance] = [.. balances.Where(other => read.Contains(other.Unknown))];
        }

        return Walk.Loops(balances, balance => needs[balance]).ConvertAll(block => balances.Where(block.Contains).ToList());
    }

    /// <summary>Whether a right side reads what the block settles.</summary>
    public static bool IsLoop(List<Balance> block) => Reads(block, block.Select(balance => balance.Right));

    public static bool Reads(List<Balance> block, IEnumerable<Node> nodes) =>
        Dependencies.InPeriod(nodes).Overlaps(block.Select(balance => balance.Unknown));

    /// <summary>log |det ∂residuals/∂unknowns|, which is the sum of the blocks' own.</summary>
    public static Node LogSlope(IReadOnlyList<Balance> balances) =>
        Of(balances).Select(block => Slope(block).Apply(Op.Abs).Apply(Op.Log)).Aggregate((sum, term) => sum + term);

    public static Node Slope(List<Balance> block) =>
        Matrices.Determinant(Jacobian([.. block.Select(balance => balance.Residual)], [.. block.Select(balance => balance.Unknown)]));

    public static Node[][] Jacobian(Node[] residuals, Node[] unknowns) =>
        [.. residuals.Select(residual => unknowns.Select(unknown => Derivative.Of(residual, unknown)).ToArray())];
}
