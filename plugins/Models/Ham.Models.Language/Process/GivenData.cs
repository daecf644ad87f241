namespace Ham.Models.Language;

/// <summary>
/// A period of a process in which the row's data are given. A missing cell is drawn from its own equation. An equation with no law
/// moves the hidden shocks that it is affine in, by the least that makes it hold, which draws them given the data.
/// </summary>
internal sealed class GivenData
{
    private static readonly double LogRootTwoPi = 0.5 * Math.Log(2 * Math.PI);

    private readonly Equations equations;
    private readonly Graph graph;
    private readonly LawNodes laws;
    private readonly Func<Node, Node> shared;
    private readonly List<Balance> cells;
    private readonly Rewriter filled, conditioned;

    /// <summary>For each equation with no law: its error given only the past, as a score, and its log density.</summary>
    private readonly Dictionary<string, (Node Score, Node LogDensity)> implied = [];

    /// <param name="shared">Brings a node to the plan's own shocks and reads.</param>
    public GivenData(Equations equations, LawNodes laws, Func<Node, Node> shared)
    {
        (this.equations, graph, this.laws, this.shared) = (equations, equations.Graph, laws, shared);
        cells = [.. Each.Where(equation => equations.Missing.HasGaps(equation.Source)).Select(CellOf)];
        var solved = BlockSolver.Solve(cells).ToDictionary(pair => pair.Key, pair => shared(pair.Value));
        filled = new Rewriter(graph, node => node.IsAggregate ? node : null, redirect: solved.GetValueOrDefault);
        conditioned = Rewriter.Substituting(graph, Condition([.. Each.Where(IsImplied)]));
    }

    /// <summary>Why the data have no density given the hidden shocks; null if they have.</summary>
    public string? Obstacle { get; private set; }

    private IReadOnlyList<Observation> Each => equations.Observed.Each;

    /// <summary>Any node of the equations, in such a period.</summary>
    public Node At(Node node) => conditioned.Rewrite(filled.Rewrite(shared(node)));

    /// <summary>The explained series' current values.</summary>
    public IEnumerable<Node> Sources() => Each.Select(equation => At(graph.Read(equation.Source)));

    public IEnumerable<Node> Shocks() => laws.All.Zip(laws.Shocks, (law, shock) =>
    {
        var equation = Each.FirstOrDefault(equation => equation.Name == law.Name);
        var site = equation?.Conditional ?? equations.Process!.DataLaws.FirstOrDefault(site => site.Name == law.Name);
        var score = site?.Distribution!.Scores!().ScoreOf(site.Left, shock) ?? shock;
        return At(equation is null ? score : Functions.If(IsPresent(equation), score, shock));
    });

    /// <summary>Each equation's error given the hidden shocks, and not given the other equations' errors.</summary>
    public IEnumerable<Node> Errors(Node[] shocks) => Each.Select(equation =>
    {
        var none = graph.Constant(double.NaN);
        if (equation.Site.Law is null)
        {
            return implied.TryGetValue(equation.Name, out var known) ? Functions.If(IsPresent(equation), known.Score, none) : none;
        }

        var seen = laws.LoadingsOf(equation.Name).Where(entry => !laws.All[entry.Key].IsHidden).ToList();
        Node[] loadings = [.. seen.Select(entry => At(entry.Value))];
        var error = Matrices.Dot(loadings, [.. seen.Select(entry => shocks[entry.Key])]) / Matrices.Dot(loadings, loadings).Apply(Op.Sqrt);
        return Functions.If(IsPresent(equation), error, none);
    });

    /// <summary>The draws of missing cells have a density too, whose slope the weight divides by.</summary>
    public Node LogDensity()
    {
        Node Term(Observation equation) => equation.Conditional.Distribution is { } law
            ? At(law.LogDensity(equation.Left))
            : implied.GetValueOrDefault(equation.Name).LogDensity ?? graph.Zero;
        var logSlope = At(equations.Observed.LogSlope - (cells.Count == 0 ? graph.Zero : Blocks.LogSlope(cells)));
        return Each.Aggregate(logSlope, (sum, equation) => sum + Functions.If(IsPresent(equation), Term(equation), graph.Zero));
    }

    private static bool IsImplied(Observation equation) => equation.Site.Law is null && Dependencies.AreRandom(equation.Site.Arguments);

    private Node IsPresent(Observation equation) => equations.Missing.IsPresent(equation.Source);

    private Balance CellOf(Observation equation) => new(equation.Site, graph.Read(equation.Source), equation.Conditional.Draw())
    {
        Cell = (IsPresent(equation), graph.Read(new Variable(equation.Source.Name, VariableKind.Observed))),
    };

    /// <summary>Each moved shock. The equations are taken in turn, each less its regression on those before (Gram and Schmidt).</summary>
    private Dictionary<Node, Node> Condition(Observation[] lawless)
    {
        Node[] rights = [.. lawless.Select(equation => shared(equation.Mean))];
        var unknowns = AffineShocks(rights);
        var affine = new Affine(unknowns.Contains);
        Node[] moved = [.. unknowns];
        var earlier = new List<(Node[] Direction, Node Score)>();
        foreach (var (equation, right) in lawless.Zip(rights))
        {
            var form = affine.Split(right)!;
            if (form.IsConstant || cells.Exists(cell => Dependencies.InPeriod([right]).Contains(cell.Unknown)))
            {
                Obstacle = $"{equations.Source.Name}, line {equation.Site.Place.Line}: {equation.Name} has no law of its own, and "
                    + (form.IsConstant ? "is not linear in a normal shock of its period" : "reads a series with missing cells");
                return [];
            }

            var (slopes, error) = (unknowns.Select(form.SlopeOf).ToArray(), shared(equation.Left) - form.Constant);
            foreach (var (other, otherScore) in earlier)
            {
                var overlap = Matrices.Dot(slopes, other);
                (slopes, error) = ([.. slopes.Zip(other, (own, part) => own - Matrices.Times(overlap, part))], error - (overlap * otherScore));
            }

            var sd = Matrices.Dot(slopes, slopes).Apply(Op.Sqrt);
            var score = Functions.If(IsPresent(equation), error / sd, graph.Zero);
            var direction = Array.ConvertAll(slopes, slope => Functions.If(IsPresent(equation), slope / sd, graph.Zero));
            var shortfall = score - Matrices.Dot(direction, moved);
            moved = [.. moved.Zip(direction, (shock, part) => shock + (part * shortfall))];
            earlier.Add((direction, score));
            implied[equation.Name] = (score, (-0.5 * score * score) - (sd.Apply(Op.Log) + LogRootTwoPi));
        }

        return unknowns.Zip(moved).ToDictionary();
    }

    /// <summary>Hidden shocks in which the nodes are jointly affine. The later lines come first, as they are the nearer to the data.</summary>
    private List<Node> AffineShocks(Node[] nodes)
    {
        var (read, chosen) = (Dependencies.InPeriod(nodes), new List<Node>());
        foreach (var shock in laws.Shocks.Where((shock, law) => laws.All[law].IsHidden && read.Contains(shock)).Reverse())
        {
            var affine = new Affine(node => node == shock || chosen.Contains(node));
            if (Array.TrueForAll(nodes, node => affine.Split(node) is not null))
            {
                chosen.Add(shock);
            }
        }

        return chosen;
    }
}
