using System.Collections.Immutable;

namespace Ham.Engine;

/// <summary>Samples of a system, on which to try it.</summary>
internal static class MadeUpSystem
{
    /// <summary>Periods that a simulation is given to leave its start.</summary>
    private const int WarmUp = 100;

    /// <summary>Rows that the model's simulator makes at <paramref name="theta"/>. What it cannot simulate is made up.</summary>
    public static Sample Simulate(ConfiguredModel model, double[] theta, int seed, int rows)
    {
        var periods = WarmUp + Lags(model) + rows;
        var path = model.SimulateData(new SimulationRequest
        {
            Theta = model.Expand(theta),
            Options = model.Options,
            Periods = periods,
            Random = new SeededRandom(seed),
            Data = model.Parts.NeedOfData() is null ? null : Unrelated(model, seed, periods),
        });
        return model.Model.SeriesNames.FirstOrDefault(name => !path.Series.ContainsKey(name)) is { } lacking
            ? throw new HamException($"The simulator of model '{model.Model.Name}' did not give its series {lacking}.")
            : Rows(path.Series, periods - rows, periods);
    }

    /// <summary>Data of the model's own size and sign if it can make them. If not, the rule of recovery says why.</summary>
    public static Sample Plausible(ConfiguredModel model, int seed, int rows)
    {
        try
        {
            return Simulate(model, Trial.Typical(model), seed, rows);
        }
        catch (HamException)
        {
            return Unrelated(model, seed, rows);
        }
    }

    /// <summary>Series that belong to no model.</summary>
    public static Sample Unrelated(ConfiguredModel model, int seed, int rows)
    {
        var (random, periods) = (new SeededRandom(seed).Derive("made up"), Lags(model) + rows);
        var series = model.Model.SeriesNames.Distinct().ToDictionary(name => name, IReadOnlyList<double> (_) => MadeUpMarket.Rate(random, periods));
        return Rows(series, periods - rows, periods);
    }

    private static int Lags(ConfiguredModel model) => model.Parts.Lags?.Invoke(new SampleSettings(Conventions.Stated).MovingAverage) ?? 0;

    private static Sample Rows(IReadOnlyDictionary<string, IReadOnlyList<double>> series, int first, int end)
    {
        var rows = Enumerable.Range(first, end - first);
        var columns = series.ToDictionary(column => column.Key, column => rows.Select(row => column.Value[row]).ToImmutableArray());
        return Samples.OfSeries([.. rows.Select(DateOnly.FromDateTime(DateTime.UnixEpoch).AddDays)], columns) with
        {
            EarlierRows = count => first == 0 ? null : Rows(series, Math.Max(0, first - count), first),
        };
    }
}
