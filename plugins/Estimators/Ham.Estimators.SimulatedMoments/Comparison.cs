namespace Ham.Estimators.SimulatedMoments;

/// <summary>Each statistic, data against model.</summary>
internal static class Comparison
{
    private const double LowShare = 0.05, HighShare = 0.95;

    public static Table Table(SimulationSummary summary, int samples, bool isMarket, bool areObserved) => new(
        "statistics",
        $"Statistics{(isMarket && areObserved ? " of the returns," : "")} in the data and in the model",
        ["statistic", "data", "std. error", "model", "model sd", "difference / std. error"],
        [.. summary.Statistics.Select(row => new Cell[] { row.Name, row.Data, row.StdError, row.Model, row.ModelSd, (row.Model - row.Data) / row.StdError })])
    {
        Notes =
        [
            (!isMarket ? "" : areObserved ? "Returns are in percent. " : "Returns are in percent, and named series in their own units. ")
            + $"Standard errors come from the block bootstrap. The model's mean and sd are over {samples} samples of the data's length, on fresh shocks.",
        ],
    };

    /// <summary>The statistics differ in size, so each is shown as its distance from the data's value.</summary>
    public static Figure Figure(SimulationSummary summary, double[][] samples)
    {
        var rows = summary.Statistics;
        double[] positions = [.. Enumerable.Range(0, rows.Count).Select(i => (double)i)], ends = [-0.5, rows.Count - 0.5];
        double[] Distances(Func<int, double> value) => [.. rows.Select((row, i) => (value(i) - row.Data) / row.StdError)];
        double[] Quantiles(double share) => Distances(i => samples.Select(sample => sample[i]).Order().ElementAt((int)(share * (samples.Length - 1))));
        Layer[] layers =
        [
            new(LayerKind.Band, "data: 95% interval", ends, [-Normal.Z95, -Normal.Z95]) { Upper = [Normal.Z95, Normal.Z95] },
            new(LayerKind.Guide, "", ends, [0, 0]),
            new(LayerKind.Ranges, "model: 90% of samples", positions, Quantiles(LowShare)) { Upper = Quantiles(HighShare) },
            new(LayerKind.Points, "model: mean", positions, Distances(i => rows[i].Model)),
        ];
        return new Figure("statistics", "Each statistic of the model against the data's", layers)
        {
            Categories = [.. rows.Select(row => row.Name)],
            XLabel = "statistic",
            YLabel = "standard errors from the data",
        };
    }
}
