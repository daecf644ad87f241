namespace Ham.Estimators.LeastSquares;

/// <summary>r - R after each group's burn-in, for a model that has no errors of its own. The gradient is by differences.</summary>
internal sealed class ReturnErrors : IDifferentiableMoments
{
    private readonly IReturnFunction function;
    private readonly double[] real, returns, fraction;
    private readonly WeightedDifferences differences;
    private readonly int[] firstRows, lengths;
    private SeriesMatrix? latest;

    public ReturnErrors(ConfiguredModel model, Sample sample)
    {
        function = model.CreateReturns(sample);
        (real, returns, fraction) = ([.. sample.Return], new double[sample.Length], new double[sample.Length]);
        firstRows = [.. sample.EachGroup.Select(group => group.Start + function.BurnIn)];
        lengths = Rows(sample, function);
        Length = lengths.Sum();
        differences = new WeightedDifferences(model.Parameters, 1, Length, Write);
    }

    public IReadOnlyList<Moment> Moments { get; } = [new("error", "the return less the model's")];

    public int Length { get; }

    public IReadOnlyList<int> GroupLengths => lengths;

    /// <summary>The rows that count in each group.</summary>
    public static int[] Rows(Sample sample, IReturnFunction function) => [.. sample.EachGroup.Select(group => group.Rows.Length - function.BurnIn)];

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values) => Write(theta, latest = values);

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient) =>
        differences.Gradient(theta, weights, gradient, known: latest);

    private void Write(ReadOnlySpan<double> theta, SeriesMatrix errors)
    {
        function.Evaluate(theta, returns, fraction);
        var rest = errors[0];
        for (var g = 0; g < lengths.Length; g++)
        {
            var own = rest[..lengths[g]];
            real.AsSpan(firstRows[g], own.Length).CopyTo(own);
            Series.AddScaled(returns.AsSpan(firstRows[g], own.Length), -1, own);
            rest = rest[own.Length..];
        }
    }
}
