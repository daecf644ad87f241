namespace Ham.Models.Language;

/// <summary>Solves a market's one equation for the return.</summary>
internal static class MarketSite
{
    /// <param name="site">The equation, resolved.</param>
    /// <param name="resolve">Brings any other node of the file to the form of the site.</param>
    public static Observations Solve(Site site, MarketVariables data, Correlations correlations, Func<Node, Node> resolve)
    {
        var graph = site.Left.Graph;
        graph.Place = site.Place;
        var (currentPrice, currentReturn) = (graph.Read(data.Price), graph.Read(data.Return));
        var unknown = graph.Read(new Variable("the return", VariableKind.Placeholder));
        var priceAtUnknown = graph.Read(data.Price, 1) + unknown;
        var ofUnknown = Rewriter.Substitute(site.Left, new() { [currentReturn] = unknown, [currentPrice] = priceAtUnknown });
        Node SlopeOf(Node part) =>
            Rewriter.Substitute(Derivative.Of(part, unknown), new() { [unknown] = currentReturn, [priceAtUnknown] = currentPrice });
        var slope = SlopeOf(ofUnknown);
        if (slope is { Op: Op.Constant, Value: <= 0 })
        {
            throw new Mistake(site.Place, Messages.FallsWithPrice(site.Name));
        }

        var conditional = correlations.Condition([site], resolve, _ => graph.One)[0];
        var (mean, logSlope) = (site.Mean, slope.Apply(Op.Log));
        return new([new Observation(site, data.Return, conditional, IsPresent: graph.One, mean, site.Distribution?.Variance, Expected: mean)])
        {
            LogDensity = conditional.Distribution is { } law ? law.LogDensity(site.Left) + logSlope : null,
            LogSlope = logSlope,
            LogJacobian = SlopeOf(Units.Fixed(ofUnknown, unknown)).Apply(Op.Abs).Apply(Op.Log),
            FittedReturn = Inverse.Solve(ofUnknown, unknown, mean),
            Next = new Dictionary<Variable, Node> { [data.Return] = Inverse.Solve(ofUnknown, unknown, correlations.Draw(site, resolve)) },
        };
    }
}
