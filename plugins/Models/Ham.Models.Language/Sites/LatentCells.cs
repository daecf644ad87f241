namespace Ham.Models.Language;

/// <summary>
/// Makes a missing cell that something reads into a hidden variable. It is drawn from its own equation, with the row's
/// other cells as they are, and kept as a state for the rows that lag it.
/// </summary>
internal sealed class LatentCells
{
    private readonly Graph graph;
    private readonly MissingCells missing;
    private readonly Dictionary<Variable, (Variable Cells, Variable Filled)> latent;
    private readonly Dictionary<Node, Node> solved;
    private readonly Rewriter filler;

    /// <param name="equations">The equations of the latent series.</param>
    public LatentCells(IReadOnlyList<Observation> equations, MissingCells missing)
    {
        (graph, this.missing) = (equations[0].Left.Graph, missing);
        latent = equations.ToDictionary(
            equation => equation.Source,
            equation => (new Variable(equation.Source.Name, VariableKind.Observed), new Variable(equation.Source.Name, VariableKind.State)));
        Balances = [.. equations.Select(BalanceOf)];
        solved = BlockSolver.Solve(Balances).ToDictionary(pair => pair.Key, pair => graph.Keep(latent[pair.Key.Variable!].Filled, pair.Value));
        filler = new Rewriter(graph, node => node.IsAggregate ? node : Lagged(node), redirect: solved.GetValueOrDefault);
        foreach (var (series, (cells, filled)) in latent)
        {
            (filled.Now, filled.Initial) = (Fill(graph.Read(series)), graph.Read(cells, 1));
        }
    }

    /// <summary>The equations that the draws solve. Their slope is part of the draws' density, which a weight divides by.</summary>
    public IReadOnlyList<Balance> Balances { get; }

    /// <summary>Whether anything but its own left side reads a series in the same period, or anything at all reads its past.</summary>
    public static bool IsRead(Variable series, Site own, IEnumerable<Node> others)
    {
        static IEnumerable<Node> InputsOf(Node node) => node switch
        {
            { IsAggregate: true } => [],
            { IsState: true } => [node.Variable!.Now!],
            _ => node.Inputs,
        };
        var pastOfLeft = Dependencies.InPeriod([own.Left]).Where(node => node.Op == Op.Variable && node.Lag > 0);
        return Walk.Reach(others.Concat(pastOfLeft), InputsOf).Keys.Any(node => node.Op == Op.Variable && node.Variable == series);
    }

    /// <summary>The node with each read of a missing cell replaced by its draw.</summary>
    public Node Fill(Node node) => filler.Rewrite(node);

    private Balance BalanceOf(Observation equation) => new(equation.Site, graph.Read(equation.Source), equation.Conditional.Draw())
    {
        Cell = (equation.IsPresent, graph.Read(latent[equation.Source].Cells)),
    };

    private Node? Lagged(Node node) => node is { Op: Op.Variable, Lag: > 0 } && latent.TryGetValue(node.Variable!, out var series)
        ? Functions.If(missing.IsPresent(node.Variable!, node.Lag), graph.Read(series.Cells, node.Lag), graph.Read(series.Filled, node.Lag))
        : null;
}
