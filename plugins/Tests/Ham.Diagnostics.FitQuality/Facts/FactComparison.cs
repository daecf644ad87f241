using MathNet.Numerics.Statistics;

namespace Ham.Diagnostics.FitQuality;

/// <summary>One statistic of the data, and its median and band over the simulated paths.</summary>
internal sealed record FactBand(double Data, double Median, double Lower, double Upper)
{
    public bool IsOutside => Data < Lower || Data > Upper;

    public string Side => Data < Lower ? "below" : "above";
}

/// <summary>Sets the data's facts against those of simulated paths.</summary>
internal sealed class FactComparison(ReturnFacts data, IReadOnlyList<ReturnFacts> simulated, double level)
{
    public const string Missed = "facts-missed";

    /// <summary>The lags of |r| that get a row of the table, besides the last. The figure has them all.</summary>
    private static readonly int[] TabledLags = [1, 5, 10, 25, 50, 100];

    private int Lags => data.Autocorrelations.Length;

    private string Percent => $"{100 * level:0.#}%";

    private List<(string Name, FactBand Band)> Rows => field ??=
    [
        ("standard deviation", Band(facts => facts.Spread)),
        ("kurtosis", Band(facts => facts.Kurtosis)),
        ("Hill index", Band(facts => facts.HillIndex)),
        ("autocorrelation of r at lag 1", Band(facts => facts.Autocorrelations[0])),
        .. TabledLags.Where(lag => lag < Lags).Append(Lags)
            .Select(lag => ($"autocorrelation of |r| at lag {lag}", Band(facts => facts.AbsoluteAutocorrelations[lag - 1]))),
        ("mean autocorrelation of |r|", Band(facts => facts.AbsoluteAutocorrelations.Average())),
    ];

    public Table ToTable(IEnumerable<string> notes)
    {
        static Cell[] Cells(string name, FactBand band) =>
            [name, band.Data, band.Median, band.Lower, band.Upper, band.IsOutside ? band.Side : "inside"];
        return new(
            "facts",
            $"The data against pointwise {Percent} bands from the fitted model",
            ["statistic", "data", "simulated median", "lower", "upper", "the data are"],
            [.. Rows.Select(row => Cells(row.Name, row.Band))])
        {
            Notes = [.. notes],
        };
    }

    public Figure[] ToFigures(double[] tailShares)
    {
        double[] lags = [.. Enumerable.Range(1, Lags).Select(lag => (double)lag)];
        return
        [
            new("tails", "The tails of the returns, on log scales", Layers(tailShares, facts => facts.Tail))
            {
                XAxis = AxisKind.Log,
                XLabel = "share of periods with |r| at least this large",
                YLabel = "log10 of |r| / sd",
            },
            new("autocorrelation", "Autocorrelations of the returns", Layers(lags, facts => facts.Autocorrelations))
            {
                XLabel = "lag, in periods",
                YLabel = "autocorrelation of r",
            },
            new("absolute-autocorrelation", "Autocorrelations of the absolute returns", Layers(lags, facts => facts.AbsoluteAutocorrelations))
            {
                XLabel = "lag, in periods",
                YLabel = "autocorrelation of |r|",
            },
        ];
    }

    public Warning? ToWarning()
    {
        var missed = Rows.FindAll(row => row.Band.IsOutside);
        if (missed.Count == 0)
        {
            return null;
        }

        var list = string.Join("; ", missed.Select(row => $"{row.Name} ({row.Band.Side})"));
        var message = $"The data are outside the model's {Percent} band for {missed.Count} of {Rows.Count} statistics: {list}. "
            + "Each band holds for one statistic and takes the estimate as true, so this is no joint test: "
            + $"a true model would miss about {(1 - level) * Rows.Count:0.0#} of them on average, and related ones together.";
        return new Warning(Missed, message) { Parameters = [.. missed.Select(row => row.Name)] };
    }

    private FactBand Band(Func<ReturnFacts, double> statistic)
    {
        // With 199 draws, this definition makes the 2.5% and 97.5% quantiles the 5th and the 195th.
        double[] values = [.. simulated.Select(statistic).Order()];
        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(values, share, QuantileDefinition.R6);
        return new FactBand(statistic(data), Quantile(0.5), Quantile((1 - level) / 2), Quantile((1 + level) / 2));
    }

    private Layer[] Layers(double[] positions, Func<ReturnFacts, double[]> curve)
    {
        var bands = positions.Select((_, i) => Band(facts => curve(facts)[i])).ToList();
        return
        [
            new(LayerKind.Band, $"pointwise {Percent} band", positions, bands.ConvertAll(band => band.Lower))
            {
                Upper = bands.ConvertAll(band => band.Upper),
            },
            new(LayerKind.Line, "simulated median", positions, bands.ConvertAll(band => band.Median)),
            new(LayerKind.Points, "data", positions, curve(data)),
        ];
    }
}
