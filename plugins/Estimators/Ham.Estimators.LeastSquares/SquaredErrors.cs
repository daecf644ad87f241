namespace Ham.Estimators.LeastSquares;

/// <summary>T log(Σ e² / T): it has the minimum of the sum of squares, and its differences are on a χ² scale.</summary>
internal sealed class SquaredErrors : IObjective
{
    /// <summary>The mean square that rounding alone leaves, which keeps the logarithm finite when a model fits exactly.</summary>
    private const double Floor = 1e-28;

    private readonly IDifferentiableMoments function;
    private readonly SeriesMatrix weights;
    private double meanSquare;

    public SquaredErrors(ConfiguredModel model, Sample sample)
    {
        function = model.Parts.Errors.Exists ? model.CreateErrors(sample) : new ReturnErrors(model, sample);
        (Errors, weights) = (new SeriesMatrix(1, function.Length), new SeriesMatrix(1, function.Length));
    }

    /// <summary>The errors after the burn-in, at the point of the last <see cref="Value"/>.</summary>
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
        function.Gradient(theta, weights, gradient);
    }

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix errors) => function.Evaluate(theta, errors);
}
