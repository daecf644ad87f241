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
        var slope = Substitute(Derivative.Of(ofUnknown, unknown), new() { [unknown] = currentReturn, [priceAtUnknown] = currentPrice });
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
            logJacobian,
            FittedReturn: Inverse.Solve(ofUnknown, unknown, mean),
            NextReturn: Inverse.Solve(ofUnknown, unknown, distribution?.Simulated(Name) ?? mean));
    }

    /// <summary>An aggregate counts as a constant, so it is left as it is.</summary>
    private static Node Substitute(Node node, Dictionary<Node, Node> replacements) =>
        new Rewriter(node.Graph, part => part.IsAggregate ? part : replacements.GetValueOrDefault(part)).Rewrite(node);
}
