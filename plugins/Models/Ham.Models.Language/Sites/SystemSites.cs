namespace Ham.Models.Language;

/// <summary>Turns a system's sites into its density, its means and its draws.</summary>
/// <param name="sites">One for each of <paramref name="observed"/>, resolved.</param>
/// <param name="resolve">Brings any other node of the file to the form of the sites.</param>
internal sealed class SystemSites(
    Site[] sites, IReadOnlyList<Variable> observed, Correlations correlations, MissingCells missing, Func<Node, Node> resolve)
{
    private readonly Graph graph = sites[0].Left.Graph;

    /// <summary>Replaces each read of a missing cell by its draw. It is known after <see cref="Solve"/>.</summary>
    public Func<Node, Node> Fill { get; private set; } = node => node;

    /// <exception cref="Mistake">A loop cannot be solved.</exception>
    public Observations Solve(IReadOnlyList<Parameter> parameters)
    {
        var blocks = Blocks.Of(Balances(site => site.Arguments.Aggregate((sum, argument) => sum + argument)));
        var atCentres = Balances(site => site.CentrePlace is { } centre ? site.Arguments[centre] : graph.Zero);
        blocks.ForEach(block => LoopRules.Require(atCentres.FindAll(balance => block.Exists(member => member.Site == balance.Site)), parameters));

        var latent = observed.Where(IsLatent).ToHashSet();
        var equations = Observe(latent);
        var logSlope = Blocks.LogSlope(WithCells(atCentres, series => !latent.Contains(series)));
        if (latent.Count > 0)
        {
            var cells = new LatentCells([.. equations.Where(equation => latent.Contains(equation.Source))], missing);
            Fill = cells.Fill;
            logSlope = Fill(logSlope - Blocks.LogSlope(cells.Balances));
            equations = [.. equations.Select(equation => equation.Rewritten(Fill))];
        }

        return new Observations(equations)
        {
            LogDensity = Array.TrueForAll(sites, site => site.Law is not null) ? equations.Select(LogDensity).Aggregate((a, b) => a + b) + logSlope : null,
            LogSlope = logSlope,
            LogJacobian = LogJacobian(),
            FittedReturn = graph.Constant(double.NaN),
            Next = BlockSolver.Solve(Balances(site => correlations.Draw(site, resolve))).ToDictionary(pair => pair.Key.Variable!, pair => pair.Value),
            Loops = [.. blocks.Where(Blocks.IsLoop).Select(block => block.Select(balance => balance.Site).ToArray())],
            Latent = [.. observed.Where(latent.Contains).Select(series => series.Name)],
        };
    }

    private static Node LogDensity(Observation equation) =>
        Functions.If(equation.IsPresent, equation.Conditional.Distribution!.LogDensity(equation.Left), equation.Left.Graph.Zero);

    private List<Balance> Balances(Func<Site, Node> right) =>
    [
        .. sites.Select((site, i) =>
        {
            graph.Place = site.Place;
            return new Balance(site, graph.Read(observed[i]), right(site));
        }),
    ];

    /// <summary>A missing cell has no slope: in its row, the equation gives way to one whose slope is 1.</summary>
    private List<Balance> WithCells(List<Balance> balances, Func<Variable, bool> applies) => balances.ConvertAll(balance =>
    {
        var series = balance.Unknown.Variable!;
        return missing.HasGaps(series) && applies(series) ? balance with { Cell = (1 - missing.IsPresent(series), graph.Zero) } : balance;
    });

    private bool IsLatent(Variable series, int place)
    {
        var otherLefts = sites.Where((_, i) => i != place).Select(site => site.Left);
        var others = sites.SelectMany(site => site.Arguments).Concat(otherLefts).Concat(correlations.Values.Select(resolve));
        return missing.HasGaps(series) && LatentCells.IsRead(series, sites[place], others);
    }

    private Observation[] Observe(HashSet<Variable> latent)
    {
        Node Counts(Site site) => observed[Array.IndexOf(sites, site)] is var series && latent.Contains(series) ? graph.One : missing.IsPresent(series);
        var conditional = correlations.Condition(sites, resolve, Counts);
        var atMeans = BlockSolver.Solve(Balances(site => site.Mean));
        var expected = new Rewriter(graph, node => node.IsAggregate ? node : null, redirect: atMeans.GetValueOrDefault);
        return
        [
            .. sites.Select((site, i) =>
            {
                graph.Place = site.Place;
                var isPresent = missing.IsPresent(observed[i]);
                return new Observation(site, observed[i], conditional[i], isPresent, site.Mean, site.Distribution?.Variance, expected.Rewrite(site.Mean));
            }),
        ];
    }

    /// <summary>The units of the left sides. A left side whose slope moves with a parameter keeps the data's own.</summary>
    private Node LogJacobian()
    {
        Balance InFixedUnits(Balance balance) =>
            balance with { Site = balance.Site with { Left = Units.Fixed(balance.Left, balance.Unknown) } };
        return Blocks.LogSlope(WithCells(Balances(_ => graph.Zero).ConvertAll(InFixedUnits), _ => true));
    }
}
