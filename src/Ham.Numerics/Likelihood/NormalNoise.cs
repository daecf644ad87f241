using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The log density of a model that gives only a return R, with r - R normal. The noise's standard deviation is the model's own
/// parameter for it or, where it has none, the root mean square of the errors on the calibration rows, which maximises the likelihood.
/// </summary>
internal sealed class NormalNoise : IDifferentiableMoments
{
    /// <summary>Central differences over this share of a parameter's scale are good to about ten digits, as a Hessian from them needs.</summary>
    private const double Step = 1e-5;

    private readonly ConfiguredModel model;
    private readonly IReturnFunction function;
    private readonly Sample sample;
    private readonly double[] fitted, fraction;
    private readonly int noise;
    private readonly NormalNoise? calibration;
    private readonly SeriesMatrix above, below;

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
        (above, below) = (new SeriesMatrix(1, Length), new SeriesMatrix(1, Length));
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

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        double[] point = [.. theta];
        foreach (var (j, parameter) in model.Parameters.Index())
        {
            var step = Step * parameter.Scale(theta[j]);
            var (high, low) = (Math.Min(theta[j] + step, parameter.Upper), Math.Max(theta[j] - step, parameter.Lower));
            point[j] = high;
            Evaluate(point, above);
            point[j] = low;
            Evaluate(point, below);
            point[j] = theta[j];
            Series.AddScaled(below[0], -1, above[0]);
            gradient[j] = Series.Dot(weights[0], above[0]) / (high - low);
        }
    }

    /// <summary>The root mean square of the errors.</summary>
    public double Sd(ReadOnlySpan<double> theta)
    {
        WriteErrors(theta, above[0]);
        return RootMeanSquare(above[0]);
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
