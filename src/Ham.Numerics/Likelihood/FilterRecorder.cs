using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Keeps what one run of a filter saw in each row.</summary>
internal sealed class FilterRecorder(IParticleStep step, int rows, int particles)
{
    private readonly BandRecorder[] paths = [.. step.OutputNames.Select(_ => new BandRecorder(rows, particles))];
    private readonly (double[] Actual, double[] Expected)[] equations =
        [.. step.EquationNames.Select(_ => (BandRecorder.Unknown(rows), BandRecorder.Unknown(rows)))];

    public StepOutputs Outputs { get; } = new(step, particles);

    public int BurnIn => step.BurnIn;

    public double[] LogDensity { get; } = BandRecorder.Unknown(rows);

    /// <summary>The expected return, before the row's price is seen.</summary>
    public double[] Forecast { get; } = BandRecorder.Unknown(rows);

    /// <summary>The number of equally weighted particles that would carry as much information.</summary>
    public double[] Effective { get; } = BandRecorder.Unknown(rows);

    /// <summary>The share of the weight that went to particles whose density was no number.</summary>
    public double[] Undefined { get; } = new double[rows];

    /// <summary>What the model says of the first such particle; null if nothing.</summary>
    public string? Cause { get; set; }

    /// <summary>Each output, given the rows so far.</summary>
    public IEnumerable<(string Name, PathBand Band)> Paths => step.OutputNames.Zip(paths.Select(path => path.Band));

    public IEnumerable<FittedEquation> Equations =>
        step.EquationNames.Zip(equations, (name, values) => new FittedEquation(name, values.Actual, values.Expected));

    /// <summary>The row in which every weight was zero; null if there was none.</summary>
    public int? FailedRow { get; private set; }

    /// <summary>Where a particle that still had weight first had an infinite output; null if none had.</summary>
    public (int Row, string Name)? Overflow { get; private set; }

    public void Fail(int row) => (FailedRow, LogDensity[row]) = (row, double.NegativeInfinity);

    public void BeforeWeighting(int row, ReadOnlySpan<double> weights)
    {
        Forecast[row] = BandRecorder.Mean(Outputs.ExpectedReturn, weights);
        foreach (var (i, (actual, expected)) in equations.Index())
        {
            (actual[row], expected[row]) = (BandRecorder.Mean(Outputs.Left(i), weights), BandRecorder.Mean(Outputs.Expected(i), weights));
        }
    }

    public void CountUndefined(int row, ReadOnlySpan<double> earlierWeights, ReadOnlySpan<double> logWeights)
    {
        if (double.IsNaN(Series.Mean(logWeights)))
        {
            Undefined[row] = Share(earlierWeights, logWeights, double.IsNaN);
        }
    }

    public void AfterWeighting(int row, ReadOnlySpan<double> weights, double logDensity, double effective)
    {
        (LogDensity[row], Effective[row]) = (logDensity, effective);
        foreach (var (i, path) in paths.Index())
        {
            var values = Outputs.Named(i);
            path.Record(row, values, weights);
            if (Overflow is null && !double.IsFinite(Series.Mean(values)) && Share(weights, values, double.IsInfinity) > 0)
            {
                Overflow = (row, step.OutputNames[i]);
            }
        }
    }

    private static double Share(ReadOnlySpan<double> weights, ReadOnlySpan<double> values, Func<double, bool> holds)
    {
        double part = 0, mass = 0;
        for (var i = 0; i < values.Length; i++)
        {
            (part, mass) = (part + (holds(values[i]) ? weights[i] : 0), mass + weights[i]);
        }

        return part / mass;
    }
}
