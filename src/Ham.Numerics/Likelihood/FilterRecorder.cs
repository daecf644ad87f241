using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A series as the filter sees it, given the rows so far: its mean, and a band that holds 90% of its weight.</summary>
internal sealed record FilteredPath(string Name, double[] Mean, double[] Lower, double[] Upper);

/// <summary>Keeps what one run of a filter saw in each row.</summary>
internal sealed class FilterRecorder(IReadOnlyList<string> names, int rows, int particles)
{
    private const double Tail = 0.05;

    private readonly double[] sorted = new double[particles], sortedWeights = new double[particles];

    /// <summary>Each particle's expected return, and then each output.</summary>
    public SeriesMatrix Outputs { get; } = new(1 + names.Count, particles);

    public double[] LogDensity { get; } = Unknown(rows);

    /// <summary>The expected return, before the row's price is seen.</summary>
    public double[] Forecast { get; } = Unknown(rows);

    /// <summary>The number of equally weighted particles that would carry as much information.</summary>
    public double[] Effective { get; } = Unknown(rows);

    /// <summary>The share of the weight that went to particles whose density was no number.</summary>
    public double[] Undefined { get; } = new double[rows];

    /// <summary>What the model says of the first such particle; null if nothing.</summary>
    public string? Cause { get; set; }

    public FilteredPath[] Paths { get; } = [.. names.Select(name => new FilteredPath(name, Unknown(rows), Unknown(rows), Unknown(rows)))];

    /// <summary>The row in which every weight was zero; null if there was none.</summary>
    public int? FailedRow { get; private set; }

    public void Fail(int row) => (FailedRow, LogDensity[row]) = (row, double.NegativeInfinity);

    public void BeforeWeighting(int row, ReadOnlySpan<double> weights) => Forecast[row] = Mean(Outputs[0], weights);

    public void CountUndefined(int row, ReadOnlySpan<double> earlierWeights, ReadOnlySpan<double> logWeights)
    {
        double lost = 0, mass = 0;
        for (var i = 0; i < logWeights.Length; i++)
        {
            (lost, mass) = (lost + (double.IsNaN(logWeights[i]) ? earlierWeights[i] : 0), mass + earlierWeights[i]);
        }

        Undefined[row] = lost / mass;
    }

    public void AfterWeighting(int row, ReadOnlySpan<double> weights, double logDensity, double effective)
    {
        (LogDensity[row], Effective[row]) = (logDensity, effective);
        foreach (var (index, path) in Paths.Index())
        {
            Outputs[1 + index].CopyTo(sorted);
            weights.CopyTo(sortedWeights);
            Array.Sort(sorted, sortedWeights);
            (path.Mean[row], path.Lower[row], path.Upper[row]) = (Mean(sorted, sortedWeights), Quantile(Tail), Quantile(1 - Tail));
        }
    }

    private static double[] Unknown(int rows) => [.. Enumerable.Repeat(double.NaN, rows)];

    private static double Mean(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double sum = 0, mass = 0;
        for (var i = 0; i < values.Length; i++)
        {
            if (weights[i] > 0 && double.IsFinite(values[i]))
            {
                (sum, mass) = (sum + (weights[i] * values[i]), mass + weights[i]);
            }
        }

        return sum / mass;
    }

    private double Quantile(double share)
    {
        var (left, i) = (share * Series.Mean(sortedWeights) * particles, 0);
        for (; i < particles - 1 && left > sortedWeights[i]; i++)
        {
            left -= sortedWeights[i];
        }

        return sorted[i];
    }
}
