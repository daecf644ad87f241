namespace Ham.Estimators.LeastSquares;

/// <summary>T log(Σ (r - R)² / T): it has the minimum of the sum of squares, and its differences are on a χ² scale.</summary>
internal sealed class SquaredErrors : IObjective
{
    /// <summary>The mean square that rounding alone leaves, which keeps the logarithm finite when a model fits exactly.</summary>
    private const double Floor = 1e-28;

    private readonly IReturnFunction function;
    private readonly double[] real, returns, fraction;
    private readonly SeriesMatrix weights;
    private readonly WeightedDifferences differences;
    private double meanSquare;

    public SquaredErrors(ConfiguredModel model, Sample sample)
    {
        function = model.CreateReturns(sample);
        (real, returns, fraction) = ([.. sample.Return], new double[sample.Length], new double[sample.Length]);
        (Errors, weights) = (new SeriesMatrix(1, sample.Length - function.BurnIn), new SeriesMatrix(1, sample.Length - function.BurnIn));
        differences = new WeightedDifferences(model.Parameters, 1, Errors.Length, Evaluate);
    }

    /// <summary>r - R after the burn-in, at the point of the last <see cref="Value"/>.</summary>
    public SeriesMatrix Errors { get; }

    public double Value(ReadOnlySpan<double> theta)
    {
        Evaluate(theta, Errors);
        meanSquare = (Series.Dot(Errors[0], Errors[0]) / Errors.Length) + Floor;
        return Errors.Length * Math.Log(meanSquare);
    }

    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        Series.Affine(Errors[0], 2 / meanSquare, 0, weights[0]);
        differences.Gradient(theta, weights, gradient, known: Errors);
    }

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix errors)
    {
        function.Evaluate(theta, returns, fraction);
        real.AsSpan(function.BurnIn).CopyTo(errors[0]);
        Series.AddScaled(returns.AsSpan(function.BurnIn), -1, errors[0]);
    }
}
