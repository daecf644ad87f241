namespace Ham.Models.Language;

/// <summary>
/// The law of a period's normal shocks given its data, where the equations' errors are affine in them: the optimal proposal of
/// Doucet, Godsill and Andrieu (2000). The caller holds the graph's lock.
/// </summary>
internal sealed class Guidance
{
    private readonly Equations equations;

    public Guidance(Equations equations)
    {
        this.equations = equations;
        var observed = equations.Observed;
        var read = Dependencies.InPeriod([observed.LogSlope, .. observed.Each.SelectMany(equation => equation.Conditional.Parts)]);
        var shocks = read.Where(Dependencies.IsShock).ToList();
        var normal = shocks.FindAll(shock => shock.Variable!.Kind == VariableKind.NormalShock);

        // Without a law there is no other filter, so any shock that stands in the way is drawn blindly, and the rest are guided.
        Shocks = observed.LogDensity is not null ? normal : normal.Aggregate(
            new List<Node>(), (chosen, shock) => Obstacle([.. chosen, shock]) is null ? [.. chosen, shock] : chosen);
        WhyNot = Obstacle(Shocks) ?? NoDensity(normal) ?? NothingToGuide(shocks);
    }

    /// <summary>The shocks that are drawn given the data.</summary>
    public List<Node> Shocks { get; }

    /// <summary>Why there is no guided filter, naming the line; null if there is one.</summary>
    public string? WhyNot { get; }

    /// <summary>
    /// The data's predictive log density, and each shock as a function of its own blind draw. The equations are taken in turn, by
    /// Potter's square-root update, which also holds for one that has no error of its own.
    /// </summary>
    /// <param name="counts">1 in a row whose data count, and 0 in the burn-in.</param>
    public (Node LogDensity, Dictionary<Node, Node> Draws) Condition(Node counts)
    {
        var (graph, affine) = (equations.Graph, new Affine(Shocks.Contains));
        var mean = Shocks.Select(_ => graph.Zero).ToArray();
        var root = Shocks.Select(row => Shocks.Select(column => row == column ? graph.One : graph.Zero).ToArray()).ToArray();
        var logDensity = equations.Observed.LogSlope;
        foreach (var equation in equations.Observed.Each)
        {
            var site = equation.Conditional;
            graph.Place = site.Place;
            Node WherePresent(Node value, double otherwise) =>
                value.Is(otherwise) ? value : Functions.If(equation.IsPresent * counts, value, graph.Constant(otherwise));
            if (!IsGuided(site) || affine.Split(ErrorOf(site))! is not { IsConstant: false } error)
            {
                logDensity += WherePresent(site.Distribution!.LogDensity(site.Left), 0);
                continue;
            }

            Node[] slopes = [.. Shocks.Select(shock => WherePresent(error.SlopeOf(shock), 0))];
            Node[] loadings = [.. Shocks.Select((_, j) => Matrices.Dot(slopes, [.. root.Select(row => row[j])]))];
            var ownSd = WherePresent(site.IsNormal ? site.Arguments[1] : graph.Zero, 1);
            var variance = Matrices.Dot(loadings, loadings) + Matrices.Times(ownSd, ownSd);
            var surprise = WherePresent(error.Constant, 0) + Matrices.Dot(slopes, mean);
            var (scaled, shrink) = (surprise / variance, 1 / (variance + Matrices.Times(ownSd, variance.Apply(Op.Sqrt))));
            logDensity += WherePresent(-0.5 * ((surprise * scaled) + (2 * Math.PI * variance).Apply(Op.Log)), 0);

            var covariances = Array.ConvertAll(root, row => Matrices.Dot(row, loadings));
            Node Shrunk(int i, int j) => root[i][j] - Matrices.Times(Matrices.Times(covariances[i], shrink), loadings[j]);
            mean = [.. mean.Select((own, i) => own - Matrices.Times(covariances[i], scaled))];
            root = [.. root.Select((row, i) => row.Select((_, j) => Shrunk(i, j)).ToArray())];
        }

        return (logDensity, Shocks.Index().ToDictionary(shock => shock.Item, shock => mean[shock.Index] + Matrices.Dot(root[shock.Index], [.. Shocks])));
    }

    private static bool IsGuided(Site site) => site.IsNormal || site.Law is null;

    private static Node ErrorOf(Site site) => site.Left - site.Arguments[0];

    private string? Obstacle(List<Node> shocks)
    {
        var affine = new Affine(shocks.Contains);
        Node? ShockIn(params Node[] nodes) => Dependencies.InPeriod(nodes).FirstOrDefault(shocks.Contains);
        foreach (var site in equations.Observed.Each.Select(equation => equation.Conditional))
        {
            if (!IsGuided(site) && ShockIn(site.Parts) is { } read)
            {
                return $"line {site.Place.Line} reads this period's {read.Variable!.Name} in a law that is not normal";
            }

            if (site.IsNormal && ShockIn(site.Arguments[1]) is { } inSd)
            {
                return $"the sd on line {site.Place.Line} depends on this period's {inSd.Variable!.Name}";
            }

            if (IsGuided(site) && affine.Obstacle(ErrorOf(site)) is { } bend)
            {
                return $"line {bend.Place.Line} is not affine in this period's {ShockIn(bend)!.Variable!.Name}";
            }
        }

        return ShockIn(equations.Observed.LogSlope) is { } inSlope
            ? $"the slope of line {equations.Observed.LogSlope.Place.Line} in the data depends on this period's {inSlope.Variable!.Name}"
            : null;
    }

    /// <summary>An equation with no law has a density only through a shock that no other such equation has used up.</summary>
    private string? NoDensity(List<Node> normal)
    {
        var (affine, used) = (new Affine(Shocks.Contains), new HashSet<Node>());
        var lawless = equations.Observed.Each.Select(equation => equation.Conditional).Where(site => site.Law is null);
        var ownShocks = lawless.Select(site => (Site: site, Shocks: affine.Split(ErrorOf(site))!.Slopes.Keys.ToList()));
        foreach (var (index, (site, shocks)) in ownShocks.OrderBy(own => own.Shocks.Count).Index())
        {
            used.UnionWith(shocks);
            if (shocks.Count == 0 || used.Count <= index)
            {
                return Obstacle(normal) ?? $"line {site.Place.Line} has neither a law nor a normal shock of its own in this period";
            }
        }

        return null;
    }

    private string? NothingToGuide(List<Node> shocks)
    {
        var other = equations.Observed.Each.FirstOrDefault(equation => !IsGuided(equation.Site));
        return Shocks.Count > 0 ? null
            : shocks is [var shock, ..] ? $"the law of {shock.Variable!.Name} on line {shock.Place.Line} is not normal"
            : other is not null ? $"the law on line {other.Site.Place.Line} is not normal"
            : null;
    }
}
