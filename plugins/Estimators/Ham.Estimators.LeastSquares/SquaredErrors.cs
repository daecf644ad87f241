namespace Ham.Estimators.LeastSquares;

/// <summary>N log(Σ e² / N) over all equations: it has the minimum of the sum of squares, and its differences are on a χ² scale.</summary>
internal sealed class SquaredErrors : ILogOfSum
{
    /// <summary>The mean square that rounding alone leaves, which keeps the logarithm finite when a model fits exactly.</summary>
    private const double Floor = 1e-28;

    private readonly IDifferentiableMoments function;
    private readonly SeriesMatrix weights;
    private double meanSquare;

    public SquaredErrors(ConfiguredModel model, Sample sample)
    {
        function = model.Parts.Errors.Exists ? model.CreateErrors(sample) : new ReturnErrors(model, sample);
        var equations = function.Moments.Count;
        (Errors, weights) = (new SeriesMatrix(equations, function.Length), new SeriesMatrix(equations, function.Length));
    }

    /// <summary>The errors after the burn-in, at the point of the last <see cref="Value"/>.</summary>
    public SeriesMatrix Errors { get; }

    public IMomentFunction Function => function;

    double ILogOfSum.Count => Cells;

    private double Cells => (double)Errors.Count * Errors.Length;

    /// <summary>The sum of products over all equations and rows.</summary>
    public static double Dot(SeriesMatrix left, SeriesMatrix right)
    {
        double sum = 0;
        for (var i = 0; i < left.Count; i++)
        {
            sum += Series.Dot(left[i], right[i]);
        }

        return sum;
    }

    public double Value(ReadOnlySpan<double> theta)
    {
        Evaluate(theta, Errors);
        meanSquare = (Dot(Errors, Errors) / Cells) + Floor;
        return Cells * Math.Log(meanSquare);
    }

    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        for (var i = 0; i < Errors.Count; i++)
        {
            Series.Affine(Errors[i], 2 / meanSquare, 0, weights[i]);
        }

        function.Gradient(theta, weights, gradient);
    }

    public double[] ByGroup()
    {
        double Squares(Range rows) => Enumerable.Range(0, Errors.Count).Sum(i => Series.Dot(Errors[i][rows], Errors[i][rows]));
        var end = 0;
        return [.. function.GroupLengths.Select(length => Squares(end..(end += length)))];
    }

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix errors) => function.Evaluate(theta, errors);
}
