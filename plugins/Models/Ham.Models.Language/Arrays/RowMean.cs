namespace Ham.Models.Language;

/// <summary>One aggregate of a model with arrays, from a pass of its own over the rows. It belongs to one thread.</summary>
internal sealed class RowMean
{
    private readonly IRows rows;
    private readonly SeriesMatrix values, weights;
    private readonly bool isOfArrays, isOverOtherRows;

    /// <param name="purpose">Names it among the model's plans.</param>
    public RowMean(CompiledModel model, string purpose, Node aggregate, Sample sample, bool withGradient)
    {
        // An aggregate of plain nodes is a series that plain rows give. One of arrays is the mean of its input's own rows.
        isOfArrays = ArrayRows.IsNeededFor(aggregate);
        var over = isOfArrays ? sample.Calibration : sample;
        if (over.Groups.Count != sample.Groups.Count && model.Parameters.Any(parameter => parameter.ByGroup))
        {
            throw new HamException(
                $"{model.Equations.Source.Name}, line {aggregate.Place.Line}: a mean over a panel's rows of a long array cannot be had for one "
                + "group alone where parameters differ by group. Put a parameter or a constant in its place.");
        }

        rows = model.Rows(purpose, () => [isOfArrays ? aggregate.Inputs[0] : aggregate], over, withGradient);
        var length = over.CountedRows(model.Equations.BurnIn);
        (values, weights) = (new SeriesMatrix(1, length), new SeriesMatrix(1, length));
        isOverOtherRows = !ReferenceEquals(over, sample);
    }

    public bool HasGradient => rows.HasGradient && !isOverOtherRows;

    public double At(ReadOnlySpan<double> theta)
    {
        rows.Evaluate(theta, values);
        return isOfArrays ? Series.Mean(values[0]) : values[0][0];
    }

    /// <summary>Adds the aggregate's gradient at the point last evaluated, times its adjoint.</summary>
    public void AddGradient(double adjoint, Span<double> gradient)
    {
        var own = new double[gradient.Length];
        weights[0].Fill(1.0 / weights.Length);
        rows.Gradient(weights, own);
        Series.AddScaled(own, adjoint, gradient);
    }
}
