namespace Ham.Models.Language;

/// <summary>The market's equation as translated: a law and its arguments, or with no law the one expression.</summary>
internal sealed record MarketLine(string Name, Place Place, Node Observed, Law? Law, Node[] Arguments)
{
    public Node[] Parts => [Observed, .. Arguments];

    /// <summary>Solves the equation for the return.</summary>
    public MarketEquation Solve(Func<Node, Node> resolve, MarketVariables data)
    {
        var (graph, observed, arguments) = (Observed.Graph, resolve(Observed), Array.ConvertAll(Arguments, argument => resolve(argument)));
        graph.Place = Place;
        var (currentPrice, currentReturn) = (graph.Read(data.Price), graph.Read(data.Return));
        var unknown = graph.Read(new Variable("the return", VariableKind.Placeholder));
        var priceAtUnknown = graph.Read(data.Price, 1) + unknown;
        var ofUnknown = Substitute(observed, new() { [currentReturn] = unknown, [currentPrice] = priceAtUnknown });
        Node SlopeOf(Node part) => Substitute(Derivative.Of(part, unknown), new() { [unknown] = currentReturn, [priceAtUnknown] = currentPrice });
        var slope = SlopeOf(ofUnknown);
        if (slope is { Op: Op.Constant, Value: <= 0 })
        {
            throw new Mistake(Place, Messages.FallsWithPrice(Name));
        }

        var distribution = Law?.Build(arguments);
        var (mean, logJacobian) = (distribution?.Mean ?? arguments[0], slope.Apply(Op.Log));
        return new MarketEquation(
            observed,
            mean,
            distribution?.Variance,
            distribution is null ? null : distribution.LogDensity(observed) + logJacobian,
            LogJacobian: SlopeOf(WithFixedUnits(ofUnknown, unknown)).Apply(Op.Abs).Apply(Op.Log),
            FittedReturn: Inverse.Solve(ofUnknown, unknown, mean),
            NextReturn: Inverse.Solve(ofUnknown, unknown, distribution?.Simulated(Name) ?? mean));
    }

    /// <summary>
    /// The outermost part of y whose slope holds no parameter: 100 * r, of (100 * r - mu) / s. Likelihoods in units that move
    /// with a parameter could not be compared. The return itself serves where there is no such part.
    /// </summary>
    private static Node WithFixedUnits(Node observed, Node unknown)
    {
        const int DeepestPart = 16;
        var dependents = Derivative.Dependents(Walk.InputsFirst([observed], node => node.IsAggregate ? [] : node.Inputs), unknown);
        var part = observed;
        for (var depth = 0; Dependencies.Parameters(Derivative.Of(part, unknown)).Count > 0; depth++)
        {
            part = depth < DeepestPart && Array.FindAll(part.Inputs, dependents.Contains) is [var inner] ? inner : unknown;
        }

        return part;
    }

    /// <summary>An aggregate counts as a constant, so it is left as it is.</summary>
    private static Node Substitute(Node node, Dictionary<Node, Node> replacements) =>
        new Rewriter(node.Graph, part => part.IsAggregate ? part : replacements.GetValueOrDefault(part)).Rewrite(node);
}
