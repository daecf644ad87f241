using System.Collections.Immutable;
using System.Globalization;

namespace Ham.Tests;

/// <summary>Samples of named series, for systems that are compiled in this process.</summary>
internal static class Systems
{
    /// <summary>The columns' rows from <paramref name="first"/> on, with the earlier ones as their past.</summary>
    public static Sample Rows(IReadOnlyDictionary<string, double[]> columns, int first = 0, int? end = null)
    {
        var rows = first..(end ?? columns.Values.First().Length);
        var dates = Enumerable.Range(first, rows.End.Value - first).Select(row => new DateOnly(2000, 1, 1).AddDays(row));
        var sample = Samples.OfSeries([.. dates], columns.ToDictionary(column => column.Key, column => column.Value[rows].ToImmutableArray()));
        return sample with { EarlierRows = count => first == 0 ? null : Rows(columns, Math.Max(0, first - count), first) };
    }

    public static Dictionary<string, double[]> Noise(int rows, int seed, params string[] names)
    {
        var random = new SeededRandom(seed);
        return names.ToDictionary(name => name, _ => Enumerable.Range(0, rows).Select(_ => random.NextNormal()).ToArray());
    }

    /// <summary>A shared file's columns. A cell that is no number is NaN.</summary>
    public static Dictionary<string, double[]> Peer(string name)
    {
        static double Number(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        var lines = File.ReadAllLines(Files.Shared($"data/peers/{name}.csv")).Select(line => line.Split(',')).ToList();
        return lines[0].Index().ToDictionary(head => head.Item, head => lines.Skip(1).Select(line => Number(line[head.Index])).ToArray());
    }

    public static double LogLikelihood(string text, Sample sample, params double[] theta) =>
        Texts.CompileAny(text).Configured().CreateLogDensity(sample).Values(theta)[0].Sum();

    public static IReadOnlyDictionary<string, IReadOnlyList<double>> Simulate(string text, int periods, params double[] theta)
    {
        var model = Texts.CompileAny(text);
        return ModelParts.Of(model).Simulator.Create(Texts.Request(model, periods, theta)).Series;
    }
}
