using System.Text;

namespace Ham.Engine;

/// <summary>Simulated markets, systems and panels as data.</summary>
internal static class Simulations
{
    public const int MaximumPeriods = 1_000_000, MaximumGroups = 100_000;

    /// <summary>Dates are months from 1900, or days where the months would pass the year 9999.</summary>
    private const int MostMonths = 96_000;

    /// <summary>The exponential of a log price beyond this is near the end of the range of numbers.</summary>
    private const double LargestLog = 700;

    /// <summary>A model with no parameters needs no <c>at</c> to say what is true.</summary>
    public static ModelEntry WithTruth(ModelEntry entry) => entry.Model.Parameters.Count == 0 ? entry with { At = [] } : entry;

    public static string? RefuseWithoutData(ConfiguredModel model) => model.Parts.NeedOfData();

    /// <summary>A simulated panel's groups are numbered from 1.</summary>
    public static IReadOnlyList<string> NamesOfGroups(int? count) => [.. Enumerable.Range(1, count ?? 0).Select(number => $"{number}")];

    public static void CheckSize(long periods, long? groups, string place, Mistakes mistakes)
    {
        if (periods * groups > Limits.Rows)
        {
            mistakes.Add(place, $"{groups:N0} groups of {periods:N0} periods pass the limit of {Limits.Rows:N0} rows.");
        }
    }

    public static MarketData Run(
        ConfiguredModel model, IReadOnlyList<double> theta, SampleSettings settings, int periods, SeededRandom random, CancellationToken cancellation = default) =>
        ToData(RunPath(model, theta, settings, periods, random, data: null, cancellation));

    /// <summary>The path in logs. <paramref name="data"/> gives the model what it cannot simulate.</summary>
    public static SimulatedMarket RunPath(
        ConfiguredModel model, IReadOnlyList<double> theta, SampleSettings settings, int periods, SeededRandom random, Sample? data, CancellationToken cancellation) =>
        RunAt(model, model.Expand([.. theta]), settings, periods, random, data, cancellation);

    /// <summary>A path for each group, with shocks of its own, at the entry's <c>at</c>. The entry has been expanded over those groups.</summary>
    /// <param name="data">A panel of those groups, or one series for them all.</param>
    public static List<SimulatedMarket> RunGroups(
        ModelEntry entry, SampleSettings settings, int periods, SeededRandom random, IReadOnlyList<string> groups, Sample? data, CancellationToken cancellation)
    {
        var model = entry.Model;
        var declared = model.Model.GetParameters(model.Options);
        var (layout, theta) = (new GroupParameters(declared, groups.Count), model.Expand([.. entry.At!]));
        var paths = new List<SimulatedMarket>();
        foreach (var (g, name) in groups.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var own = new double[declared.Count];
            layout.Select(theta, g, own);
            var rows = data is { IsPanel: true } ? data.Groups[g].Rows : data;
            paths.Add(RunAt(model, own, settings, periods, random.Derive($"group {name}"), rows, cancellation));
        }

        return paths;
    }

    public static MarketData ToPanel(IReadOnlyList<string> groups, IReadOnlyList<SimulatedMarket> paths) =>
        MarketData.Stack([.. groups.Zip(paths, (name, path) => new DataGroup(name, ToData(path)))]);

    /// <param name="theta">All the parameters of one series.</param>
    private static SimulatedMarket RunAt(
        ConfiguredModel model, double[] theta, SampleSettings settings, int periods, SeededRandom random, Sample? data, CancellationToken cancellation)
    {
        if (!model.Parts.Simulator.Exists)
        {
            throw new HamException($"Model '{model.Model.Name}' has no simulator.");
        }

        if (data is null && RefuseWithoutData(model) is { } need)
        {
            throw new HamException(need);
        }

        var market = model.SimulateData(new SimulationRequest
        {
            Theta = theta,
            Options = model.Options,
            Periods = periods,
            Random = random,
            MovingAverage = settings.MovingAverage,
            Conventions = settings.Conventions,
            Data = data,
            Cancellation = cancellation,
        });
        if (market.Price.Concat(market.Fundamental).Any(value => Math.Abs(value) >= LargestLog))
        {
            throw new HamException($"The simulator of model '{model.Model.Name}' did not give {periods} finite prices and fundamentals; try fewer periods or smaller shocks.");
        }

        if (!Levels(market.Price, market).Concat(Levels(market.Fundamental, market)).All(double.IsNormal))
        {
            throw new HamException($"Over {periods} periods the data's trend takes the price out of the range of numbers; try fewer periods.");
        }

        return market;
    }

    public static MarketData ToData(SimulatedMarket market)
    {
        var periods = market.Price.Count > 0 ? market.Price.Count : market.Series.Values.First().Count;
        var frequency = periods <= MostMonths ? Frequency.Monthly : Frequency.Daily;
        var start = frequency.PeriodOf(new DateOnly(1900, 1, 1));
        return new MarketData
        {
            Source = "the simulated market",
            Frequency = frequency,
            Dates = [.. Enumerable.Range(start, periods).Select(period => frequency.StartOf(period))],
            Price = Levels(market.Price, market),
            Fundamental = market.Price.Count == 0 ? null : Levels(market.Fundamental, market),
            Dividend = market.Dividend.Count == 0 ? null : [.. market.Dividend],
            Series = market.Series.ToDictionary(series => series.Key, series => series.Value.ToArray()),
        };
    }

    public static string ToCsv(MarketData data)
    {
        List<(string Name, double[] Values)> columns =
        [
            .. data.HasPrice ? [("price", data.Price), ("fundamental", data.Fundamental!)] : Array.Empty<(string, double[])>(),
            .. data.Dividend is { } dividend ? [("dividend", dividend)] : Array.Empty<(string, double[])>(),
            .. data.Series.Select(series => (series.Key, series.Value)),
        ];
        var text = new StringBuilder(data.IsPanel ? "group,date," : "date,").AppendJoin(',', columns.Select(column => Quoted(column.Name))).Append('\n');
        string[] groupOfRow = [.. data.Groups.SelectMany(group => Enumerable.Repeat($"{Quoted(group.Name)},", group.Data.Length))];
        for (var t = 0; t < data.Length; t++)
        {
            text.Append(data.IsPanel ? groupOfRow[t] : "");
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
