namespace Ham.Models.Language;

/// <summary>
/// Solves a block for its unknowns: by a formula where one equation has it, by one elimination where the block is linear
/// in its left sides, and otherwise by Newton's method from the last period's values.
/// </summary>
internal sealed class BlockSolver
{
    /// <summary>A kink takes two or three steps, and a smooth curve about six. Kernels have no loops, so all are written out.</summary>
    private const int NewtonSteps = 12;

    /// <summary>The share of a step that is taken where the whole of it does not help.</summary>
    private const double Damping = 0.25;

    /// <summary>The residuals' size, beside the solution's, under which it counts as one.</summary>
    private const double Solved = 1e-9;

    private readonly Graph graph;
    private readonly List<Balance> block;

    /// <summary>What is solved for: an equation's left side where a formula leads back from it, and otherwise its unknown.</summary>
    private readonly Node[] coordinates;
    private readonly Node[] unknowns, residuals, lastPeriod;

    private BlockSolver(List<Balance> block)
    {
        (this.block, graph) = (block, block[0].Left.Graph);
        coordinates = [.. block.Select(balance => graph.Read(new Variable(balance.Site.Name, VariableKind.Placeholder)))];
        (unknowns, lastPeriod) = (new Node[block.Count], new Node[block.Count]);
        var replacements = new Dictionary<Node, Node>();
        var measured = new Node[block.Count];
        foreach (var (i, balance) in block.Index())
        {
            var readsOthers = Blocks.Reads(block.FindAll(other => other != balance), [balance.Left]);
            var formula = readsOthers ? null : Inverse.ByFormula(balance.Left, balance.Unknown, coordinates[i]);
            measured[i] = formula is null ? balance.Unknown : balance.Left;
            replacements[balance.Unknown] = unknowns[i] = formula ?? coordinates[i];
            replacements[measured[i]] = coordinates[i];
            lastPeriod[i] = At(measured[i], balance.Unknown, graph.Read(balance.Unknown.Variable!, 1));
        }

        Node InCoordinates(Balance balance, int i)
        {
            var residual = Rewriter.Substitute(balance.Left - balance.Right, replacements);
            return balance.Cell is var (isGiven, value)
                ? Functions.If(isGiven, coordinates[i] - At(measured[i], balance.Unknown, value), residual)
                : residual;
        }

        residuals = [.. block.Select(InCoordinates)];
    }

    /// <summary>Each unknown's value, which may read the unknowns of earlier blocks.</summary>
    public static Dictionary<Node, Node> Solve(IReadOnlyList<Balance> balances) =>
        Blocks.Of(balances).SelectMany(block => block.Zip(SolveBlock(block))).ToDictionary(pair => pair.First.Unknown, pair => pair.Second);

    private static IEnumerable<Node> SolveBlock(List<Balance> block)
    {
        var first = block[0];
        first.Left.Graph.Place = first.Site.Place;
        var formula = block.Count == 1 && !Blocks.IsLoop(block) ? Inverse.ByFormula(first.Left, first.Unknown, first.Right) : null;
        var solution = formula is null ? new BlockSolver(block).Run() : [formula];
        return block.Zip(solution, (balance, solved) => balance.Cell is var (isGiven, value) ? Functions.If(isGiven, value, solved) : solved);
    }

    private static Node At(Node node, Node unknown, Node value) => Rewriter.Substitute(node, new() { [unknown] = value });

    private Node[] Run()
    {
        var jacobian = Blocks.Jacobian(residuals, coordinates);
        var isLinear = !Dependencies.InPeriod(jacobian.SelectMany(row => row)).Overlaps(coordinates);
        Node[] origin = [.. coordinates.Select(_ => graph.Zero)];
        var solution = isLinear ? Matrices.Solve(jacobian, [.. At(residuals, origin).Select(residual => -residual)]) : ByNewton(jacobian);
        return At(unknowns, solution);
    }

    /// <summary>NaN where the steps do not reach a solution.</summary>
    private Node[] ByNewton(Node[][] jacobian)
    {
        var step = Matrices.Solve(jacobian, residuals);
        var size = residuals.Select(residual => residual.Apply(Op.Abs)).Aggregate((sum, term) => sum + term);
        if (NewtonSteps * Dependencies.InPeriod([.. step, size]).Count > Limits.Operations)
        {
            throw new Mistake(block[0].Site.Place, SystemMessages.LoopTooLarge(block.Select(balance => balance.Site.Name)));
        }

        var point = lastPeriod;
        for (var done = 0; done < NewtonSteps; done++)
        {
            var moves = At(step, point);
            var (before, after) = (At([size], point)[0], At([size], [.. point.Zip(moves, (x, move) => x - move)])[0]);
            var share = graph.Make(Op.IfLessOrEqual, after, before, graph.One, graph.Constant(Damping));
            point = [.. point.Zip(moves, (x, move) => x - (share * move))];
        }

        var tolerance = Solved * point.Aggregate(graph.One, (sum, x) => sum + x.Apply(Op.Abs));
        var left = At([size], point)[0];
        return [.. point.Select(x => graph.Make(Op.IfLess, left, tolerance, x, graph.Constant(double.NaN)))];
    }

    private Node[] At(Node[] nodes, Node[] point) => [.. nodes.Select(Rewriter.Substituting(graph, coordinates.Zip(point).ToDictionary()).Rewrite)];
}
