namespace Ham.Engine;

/// <summary>Markets that belong to no model: a wandering fundamental, and a price that strays from it and comes back.</summary>
internal static class MadeUpMarket
{
    /// <summary>The size of a dividend yield or an interest rate. It is positive and below one, which suits most equations.</summary>
    private const double TypicalRate = 0.04;

    /// <summary>A market with the dividend and the further series that <paramref name="model"/> reads.</summary>
    public static MarketData Create(int seed, int periods, IModel? model = null)
    {
        var (random, price, fundamental) = (new SeededRandom(seed), new double[periods], new double[periods]);
        var (level, gap) = (4.0, 0.0);
        for (var t = 0; t < periods; t++)
        {
            (level, gap) = (level + (0.015 * random.NextNormal()), (0.95 * gap) + (0.04 * random.NextNormal()));
            (price[t], fundamental[t]) = (level + gap, level);
        }

        return Simulations.ToData(new SimulatedMarket(price, fundamental)
        {
            Dividend = model is { NeedsDividend: true } ? Array.ConvertAll(fundamental, value => TypicalRate * Math.Exp(value)) : [],
            Series = (model?.SeriesNames ?? []).ToDictionary(name => name, IReadOnlyList<double> (_) => Rate(random, periods)),
        });
    }

    public static double[] Rate(SeededRandom random, int periods)
    {
        var (rate, deviation) = (new double[periods], 0.0);
        for (var t = 0; t < periods; t++)
        {
            deviation = (0.9 * deviation) + (0.1 * random.NextNormal());
            rate[t] = TypicalRate * Math.Exp(deviation);
        }

        return rate;
    }
}
