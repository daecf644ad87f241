using System.Text;

namespace Ham.Engine;

/// <summary>Simulated markets as data.</summary>
internal static class Simulations
{
    public const int MaximumPeriods = 1_000_000;

    /// <summary>Dates are months from 1900, or days where the months would pass the year 9999.</summary>
    private const int MostMonths = 96_000;

    public static MarketData Run(ConfiguredModel model, IReadOnlyList<double> theta, SampleSettings settings, int periods, SeededRandom random, CancellationToken cancellation = default)
    {
        if (model.Model is not ISimulatedModel simulator)
        {
            throw new HamException($"Model '{model.Model.Name}' has no simulator.");
        }

        var market = simulator.Simulate(new SimulationRequest
        {
            Theta = model.Expand([.. theta]),
            Options = model.Options,
            Periods = periods,
            Random = random,
            MovingAverage = settings.MovingAverage,
            Conventions = settings.Conventions,
            Cancellation = cancellation,
        });
        if (market.Price.Count != periods || market.Fundamental.Count != periods || !market.Price.Concat(market.Fundamental).All(value => Math.Abs(value) < 700))
        {
            throw new HamException($"The simulator of model '{model.Model.Name}' did not give {periods} finite prices and fundamentals; try fewer periods or smaller shocks.");
        }

        return ToData(market);
    }

    public static MarketData ToData(SimulatedMarket market)
    {
        var periods = market.Price.Count;
        var frequency = periods <= MostMonths ? Frequency.Monthly : Frequency.Daily;
        var start = frequency.PeriodOf(new DateOnly(1900, 1, 1));
        return new MarketData
        {
            Source = "the simulated market",
            Frequency = frequency,
            Dates = [.. Enumerable.Range(start, periods).Select(period => frequency.StartOf(period))],
            Price = [.. market.Price.Select(Math.Exp)],
            Fundamental = [.. market.Fundamental.Select(Math.Exp)],
        };
    }

    public static string ToCsv(MarketData data)
    {
        var text = new StringBuilder("date,price,fundamental\n");
        for (var t = 0; t < data.Length; t++)
        {
            text.Append($"{data.DateAt(t)},{data.Price[t]:R},{data.Fundamental![t]:R}\n");
        }

        return text.ToString();
    }
}
