namespace Ham.Estimators.LeastSquares;

/// <summary>r - R after the burn-in, for a model that has no errors of its own. The gradient is by differences.</summary>
internal sealed class ReturnErrors : IDifferentiableMoments
{
    private readonly IReturnFunction function;
    private readonly double[] real, returns, fraction;
    private readonly WeightedDifferences differences;
    private SeriesMatrix? latest;

    public ReturnErrors(ConfiguredModel model, Sample sample)
    {
        function = model.CreateReturns(sample);
        (real, returns, fraction) = ([.. sample.Return], new double[sample.Length], new double[sample.Length]);
        differences = new WeightedDifferences(model.Parameters, 1, Length, Write);
    }

    public IReadOnlyList<Moment> Moments { get; } = [new("error", "the return less the model's")];

    public int Length => real.Length - function.BurnIn;

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values) => Write(theta, latest = values);

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient) =>
        differences.Gradient(theta, weights, gradient, known: latest);

    private void Write(ReadOnlySpan<double> theta, SeriesMatrix errors)
    {
        function.Evaluate(theta, returns, fraction);
        real.AsSpan(function.BurnIn).CopyTo(errors[0]);
        Series.AddScaled(returns.AsSpan(function.BurnIn), -1, errors[0]);
    }
}
