using Ham.Numerics;

namespace Ham.Engine;

/// <summary>How well a model tracks its own observed variable, where that is not the return.</summary>
/// <param name="OwnErrors">False where its errors are a multiple of the return's, as those of the log price are.</param>
internal sealed record ObservedFit(double RSquared, bool OwnErrors)
{
    /// <summary>A correlation this near 1 is that of one series in two units.</summary>
    private const double Rounding = 1e-9;

    public static ObservedFit? Of(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta, FittedSeries series)
    {
        if (model.Parts.LeftSide(sample, model.Expand([.. theta])) is not { } observed)
        {
            return null;
        }

        if (observed.Count != sample.Length)
        {
            throw new HamException($"The observed variable of model '{model.Model.Name}' must have a value for each of the {sample.Length} rows.");
        }

        var rows = FittedSeries.SharedRows(sample, [series]);
        if (rows.Length == 0 || AreAlike(rows, t => observed[t], t => sample.Return[t]))
        {
            return null;
        }

        var function = model.CreateErrors(sample);
        var errors = new SeriesMatrix(1, function.Length);
        function.Evaluate([.. theta], errors);
        var first = sample.Length - function.Length;
        var scored = Array.FindAll(rows, t => t >= first);
        if (AreAlike(scored, t => errors[0][t - first], t => observed[t]) && HoldsParameter(model, sample, theta, observed))
        {
            // The left side is itself the residual, as in (r - mu) / s ~ normal(0, 1), so there is nothing of it to explain.
            return null;
        }

        var total = Math.Pow(Series.StandardDeviation([.. observed.Skip(first)]), 2) * (function.Length - 1);
        var rSquared = 1 - (Series.Dot(errors[0], errors[0]) / total);
        var areOfReturn = AreAlike(scored, t => errors[0][t - first], t => sample.Return[t] - series.Return[t]);
        return double.IsFinite(rSquared) ? new(rSquared, OwnErrors: !areOfReturn) : null;
    }

    private static bool HoldsParameter(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta, IReadOnlyList<double> observed)
    {
        const double Nudge = 1.001;
        return !model.Parts.LeftSide(sample, model.Expand([.. theta.Select(value => Nudge * value)]))!.SequenceEqual(observed);
    }

    private static bool AreAlike(int[] rows, Converter<int, double> one, Converter<int, double> other) =>
        Descriptive.Correlation(Array.ConvertAll(rows, one), Array.ConvertAll(rows, other)) > 1 - Rounding;
}
