using Ham.Numerics;

namespace Ham.Reporting;

/// <summary>A figure for each of a model's outputs. The elements of an indexed one share it.</summary>
internal static class OutputFigures
{
    /// <summary>Shares sum to 1 within this.</summary>
    private const double Rounding = 1e-6;

    private static readonly double[] FanLevels = [0.05, 0.25, 0.5, 0.75, 0.95];

    /// <summary>From a line for each series, under the series' name.</summary>
    public static IEnumerable<Chart> Of(IEnumerable<Layer> lines) =>
        lines.GroupBy(line => IndexedOutputs.OutputOf(line.Label)).Select(output => Draw(output.Key, [.. output]));

    /// <summary>The middle 90% and 50% round the median, from the values at each level.</summary>
    public static Layer[] Fan(IReadOnlyList<double> x, Func<double, IReadOnlyList<double>> quantile) =>
    [
        new(LayerKind.Band, "5% to 95%", x, quantile(0.05)) { Upper = quantile(0.95) },
        new(LayerKind.Band, "25% to 75%", x, quantile(0.25)) { Upper = quantile(0.75) },
        new(LayerKind.Line, "median", x, quantile(0.5)),
    ];

    private static Chart Draw(string name, List<Layer> lines)
    {
        Figure Titled(string subject, IReadOnlyList<Layer> layers) =>
            new($"output-{name}", $"The model's {subject}, at the estimate", layers) { XAxis = AxisKind.Date, YLabel = name };
        Layer? Quantile(double level) => lines.Find(line => line.Label == $"{name}[{100 * level:0}%]");
        if (Array.TrueForAll(FanLevels, level => Quantile(level) is not null))
        {
            return Titled($"{name} across its elements", Fan(lines[0].X, level => Quantile(level)!.Y));
        }

        return AreShares(lines) ? new Chart(Titled($"{name}, stacked", Stacked(lines))) { IsStacked = true } : Titled(name, lines);
    }

    private static bool AreShares(List<Layer> lines)
    {
        var rows = Enumerable.Range(0, lines[0].Y.Count).Where(t => lines.TrueForAll(line => double.IsFinite(line.Y[t]))).ToList();
        bool IsWhole(int t) => lines.TrueForAll(line => line.Y[t] >= -Rounding) && Math.Abs(lines.Sum(line => line.Y[t]) - 1) <= Rounding;
        return lines.Count > 1 && rows.Count > 0 && rows.TrueForAll(IsWhole);
    }

    private static List<Layer> Stacked(List<Layer> shares)
    {
        var bands = new List<Layer>();
        foreach (var share in shares)
        {
            var floor = bands.Count == 0 ? new double[share.Y.Count] : bands[^1].Upper!;
            bands.Add(new(LayerKind.Band, share.Label, share.X, floor) { Upper = [.. floor.Zip(share.Y, (below, own) => below + own)] });
        }

        return bands;
    }
}
