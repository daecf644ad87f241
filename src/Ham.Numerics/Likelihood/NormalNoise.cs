using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The log density of a model that gives only a return R, with r - R normal. The noise's standard deviation is the model's own
/// parameter for it or, where it has none, the root mean square of the errors on the calibration rows, which maximises the likelihood.
/// </summary>
internal sealed class NormalNoise : IDifferentiableMoments
{
    private readonly ConfiguredModel model;
    private readonly IReturnFunction function;
    private readonly Sample sample;
    private readonly double[] fitted, fraction;
    private readonly int noise;
    private readonly NormalNoise? calibration;
    private readonly double[] scratch;
    private readonly WeightedDifferences differences;

    public NormalNoise(ConfiguredModel model, Sample sample)
    {
        (this.model, function) = (model, model.CreateReturns(sample));
        (this.sample, fitted, fraction) = (sample, new double[sample.Length], new double[sample.Length]);
        (Length, GroupLengths) = (sample.CountedRows(function.BurnIn), sample.CountedLengths(function.BurnIn));
        if (Length <= 0)
        {
            throw new HamException($"the sample is too short: the model spends {function.BurnIn} rows on burn-in, and there are {sample.Length}; widen the dates");
        }

        noise = model.AllParameters.ToList().FindIndex(parameter => parameter.IsNoiseSd);
        calibration = noise >= 0 || ReferenceEquals(sample.Calibration, sample) ? null : new NormalNoise(model, sample.Calibration);
        scratch = new double[Length];
        differences = new WeightedDifferences(model.Parameters, 1, Length, Evaluate);
    }

    public IReadOnlyList<Moment> Moments { get; } = [new("g1", "the log density")];

    public int Length { get; }

    public IReadOnlyList<int> GroupLengths { get; }

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        var errors = values[0];
        WriteErrors(theta, errors);
        var sd = noise >= 0 ? model.Expand(theta)[noise] : calibration?.Sd(theta) ?? RootMeanSquare(errors);
        var (constant, weight) = (-Math.Log(sd * Math.Sqrt(2 * Math.PI)), -0.5 / (sd * sd));
        foreach (ref var error in errors)
        {
            error = constant + (weight * error * error);
        }
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient) => differences.CentralGradient(theta, weights, gradient);

    /// <summary>The root mean square of the errors.</summary>
    public double Sd(ReadOnlySpan<double> theta)
    {
        WriteErrors(theta, scratch);
        return RootMeanSquare(scratch);
    }

    private static double RootMeanSquare(ReadOnlySpan<double> errors) => Math.Sqrt(Series.Dot(errors, errors) / errors.Length);

    private void WriteErrors(ReadOnlySpan<double> theta, Span<double> errors)
    {
        function.Evaluate(theta, fitted, fraction);
        Series.Affine(fitted, -1, 0, fitted);
        Series.AddScaled(sample.Return.AsSpan(), 1, fitted);
        sample.CopyCounted(function.BurnIn, fitted, errors);
    }
}
