using System.Text;

namespace Ham.Engine;

/// <summary>Simulated markets as data.</summary>
internal static class Simulations
{
    public const int MaximumPeriods = 1_000_000;

    /// <summary>Dates are months from 1900, or days where the months would pass the year 9999.</summary>
    private const int MostMonths = 96_000;

    /// <summary>A model with no parameters needs no <c>at</c> to say what is true.</summary>
    public static ModelEntry WithTruth(ModelEntry entry) => entry.Model.Parameters.Count == 0 ? entry with { At = [] } : entry;

    public static string? RefuseWithoutData(ConfiguredModel model) => (model.Model as ISimulatedModel)?.RefuseWithoutData(model.Options);

    public static MarketData Run(
        ConfiguredModel model, IReadOnlyList<double> theta, SampleSettings settings, int periods, SeededRandom random, CancellationToken cancellation = default) =>
        ToData(RunPath(model, theta, settings, periods, random, data: null, cancellation));

    /// <summary>The path in logs. <paramref name="data"/> gives the model what it cannot simulate.</summary>
    public static SimulatedMarket RunPath(
        ConfiguredModel model, IReadOnlyList<double> theta, SampleSettings settings, int periods, SeededRandom random, Sample? data, CancellationToken cancellation)
    {
        if (model.Model is not ISimulatedModel simulator)
        {
            throw new HamException($"Model '{model.Model.Name}' has no simulator.");
        }

        if (data is null && RefuseWithoutData(model) is { } need)
        {
            throw new HamException(need);
        }

        var market = simulator.Simulate(new SimulationRequest
        {
            Theta = model.Expand([.. theta]),
            Options = model.Options,
            Periods = periods,
            Random = random,
            MovingAverage = settings.MovingAverage,
            Conventions = settings.Conventions,
            Data = data,
            Cancellation = cancellation,
        });
        if (market.Price.Count != periods || market.Fundamental.Count != periods || !market.Price.Concat(market.Fundamental).All(value => Math.Abs(value) < 700))
        {
            throw new HamException($"The simulator of model '{model.Model.Name}' did not give {periods} finite prices and fundamentals; try fewer periods or smaller shocks.");
        }

        IReadOnlyList<double>[] optional = [market.RemovedTrend, market.Dividend];
        if (optional.Where(column => column.Count > 0).Concat(market.Series.Values).Any(column => column.Count != periods || !column.All(double.IsFinite)))
        {
            throw new HamException($"The simulator of model '{model.Model.Name}' did not give {periods} finite values of each of its series.");
        }

        if (!Levels(market.Price, market).Concat(Levels(market.Fundamental, market)).All(double.IsNormal))
        {
            throw new HamException($"Over {periods} periods the data's trend takes the price out of the range of numbers; try fewer periods.");
        }

        return market;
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
            Price = Levels(market.Price, market),
            Fundamental = Levels(market.Fundamental, market),
            Dividend = market.Dividend.Count == 0 ? null : [.. market.Dividend],
            Series = market.Series.ToDictionary(series => series.Key, series => series.Value.ToArray()),
        };
    }

    public static string ToCsv(MarketData data)
    {
        List<(string Name, double[] Values)> columns =
        [
            ("price", data.Price),
            ("fundamental", data.Fundamental!),
            .. data.Dividend is { } dividend ? [("dividend", dividend)] : Array.Empty<(string, double[])>(),
            .. data.Series.Select(series => (series.Key, series.Value)),
        ];
        var text = new StringBuilder("date,").AppendJoin(',', columns.Select(column => Quoted(column.Name))).Append('\n');
        for (var t = 0; t < data.Length; t++)
        {
            text.Append(data.DateAt(t));
            foreach (var (_, values) in columns)
            {
                text.Append($",{values[t]:R}");
            }

            text.Append('\n');
        }

        return text.ToString();
    }

    /// <summary>The fundamental gets the price's trend too, which keeps the gap between them as it was simulated.</summary>
    private static double[] Levels(IReadOnlyList<double> logs, SimulatedMarket market) =>
        [.. logs.Select((value, t) => Math.Exp(market.RemovedTrend.Count == 0 ? value : value + market.RemovedTrend[t]))];

    private static string Quoted(string name) => name.AsSpan().ContainsAny(",\"\r\n") ? $"\"{name.Replace("\"", "\"\"")}\"" : name;
}
