namespace Ham.Models.Language;

/// <summary>
/// The root mean square of each of <see cref="ProcessSites.Measured"/> over the fit's rows, or over the group's own where
/// it has parameters of its own. It belongs to one thread.
/// </summary>
internal sealed class MeasuredSds
{
    private readonly int parameters, count, burnIn;
    private readonly Sample sample;
    private readonly IRows? errors;

    public MeasuredSds(CompiledModel model, Sample group)
    {
        var measured = model.Equations.Process!.Measured;
        (parameters, count, burnIn) = (model.Parameters.Count, measured.Count, model.Equations.BurnIn);
        sample = model.Parameters.Any(parameter => parameter.ByGroup) && group.Calibration.IsPanel ? group : group.Calibration;
        errors = count == 0 ? null : model.Rows("the measured errors", () => measured.Values, sample);
    }

    /// <summary>Fills the series of <paramref name="theta"/> that follow the file's parameters.</summary>
    public void Fill(SeriesMatrix theta)
    {
        double[]? last = null;
        for (var lane = 0; errors is not null && lane < theta.Length; lane++)
        {
            double[] point = [.. Enumerable.Range(0, parameters).Select(j => theta[j][lane])];
            var isNew = last is null || !point.SequenceEqual(last);
            if (isNew)
            {
                errors.Evaluate(last = point);
            }

            for (var i = 0; i < count; i++)
            {
                theta[parameters + i][lane] = isNew ? RootMeanSquare(errors[i]) : theta[parameters + i][lane - 1];
            }
        }
    }

    private double RootMeanSquare(ReadOnlySpan<double> series) =>
        Math.Sqrt(sample.Counted(burnIn, series).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average(error => error * error));
}
