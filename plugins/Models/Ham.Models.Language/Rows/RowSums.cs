namespace Ham.Models.Language;

/// <summary>
/// Takes long moving sums out of the work on rows. A sum of the data becomes a column, and a sum of states runs.
/// One that mixes the data with parameters or states stays written out, as its first value needs every lag.
/// </summary>
internal sealed class RowSums
{
    private readonly Graph graph;
    private readonly Rewriter rewriter;
    private readonly OrderedDictionary<Variable, Variable> copies = [];

    private RowSums(Graph graph)
    {
        this.graph = graph;
        rewriter = new Rewriter(graph, Replace, Redirect) { Remake = Remake };
    }

    public static IReadOnlyList<Node> Shorten(Graph graph, IReadOnlyList<Node> series)
    {
        if (!Dependencies.Of(series).Any(node => MovingSum.Find(node) is not null))
        {
            return series;
        }

        var sums = new RowSums(graph);
        Node[] shortened = [.. series.Select(sums.rewriter.Rewrite)];
        sums.DefineCopies();
        return shortened;
    }

    /// <summary>Other plans share the states, so this one changes copies of them. Defining one may add another.</summary>
    private void DefineCopies()
    {
        for (var index = 0; index < copies.Count; index++)
        {
            var (state, copy) = copies.GetAt(index);
            copy.Now = rewriter.Rewrite(state.Now!);
            copy.Initial = state.Initial is null ? null : rewriter.Rewrite(state.Initial);
        }
    }

    private Node? Replace(Node node) => node.IsState ? graph.Read(CopyOf(node.Variable!), node.Lag) : null;

    private Node Remake(Node node, Node[] inputs) =>
        node is { Op: Op.Keep, Variable.Kind: VariableKind.State } ? graph.Keep(CopyOf(node.Variable), inputs[0]) : graph.Remake(node, inputs);

    private Node? Redirect(Node node)
    {
        if (MovingSum.Find(node) is not { } sum)
        {
            return null;
        }

        var leaves = sum.Parts.Where(part => part.Inputs.Length == 0 || part.IsAggregate).Where(leaf => leaf.Op != Op.Constant).ToList();
        if (leaves.TrueForAll(leaf => leaf is { Op: Op.Variable, Variable.IsData: true }))
        {
            return sum.Rest + graph.Read(new Variable("moving sum", VariableKind.Series) { Sum = sum });
        }

        if (sum.CanRun && leaves.TrueForAll(leaf => !leaf.IsSeries || leaf is { IsState: true, Variable.Initial: not null }))
        {
            var beforeFirstRow = new Rewriter(graph, part => part.IsAggregate ? part : part.IsState ? part.Variable!.Initial : null);
            return sum.Rest + sum.RunningState(beforeFirstRow.Rewrite(sum.Newest)).Now!;
        }

        return null;
    }

    private Variable CopyOf(Variable state)
    {
        copies.TryAdd(state, new Variable(state.Name, VariableKind.State));
        return copies[state];
    }
}
