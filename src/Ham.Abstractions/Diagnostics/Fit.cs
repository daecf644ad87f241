namespace Ham.Abstractions;

/// <summary>A model's return and fraction in each row of a sample.</summary>
/// <param name="BurnIn">The first rows, which only warm up the model's state.</param>
/// <param name="Return">The model's return.</param>
/// <param name="FractionName">Whose share the fraction is; null where the model has none.</param>
/// <param name="Fraction">The fraction; null where the model has none.</param>
public sealed record FittedSeries(int BurnIn, IReadOnlyList<double> Return, string? FractionName, IReadOnlyList<double>? Fraction)
{
    /// <summary>Evaluates a model on a sample.</summary>
    public static FittedSeries Of(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta)
    {
        var function = model.CreateReturns(sample);
        var (returns, fraction) = (new double[sample.Length], new double[sample.Length]);
        function.Evaluate([.. theta], returns, fraction);
        return new FittedSeries(function.BurnIn, returns, function.FractionName, function.FractionName is null ? null : fraction);
    }
}

/// <summary>A successful fit, with all that is needed to repeat it on other data or settings.</summary>
public sealed record Fit
{
    /// <summary>The study's name for the model and the estimator, such as "full by xmm".</summary>
    public required string Label { get; init; }

    /// <summary>The estimator.</summary>
    public required IEstimator Estimator { get; init; }

    /// <summary>What it was asked.</summary>
    public required EstimationProblem Problem { get; init; }

    /// <summary>What it answered.</summary>
    public required Estimate Estimate { get; init; }

    /// <summary>The model at the estimate; null for a model with no equation for the return.</summary>
    public FittedSeries? Series { get; init; }

    /// <summary>The problem with <paramref name="starts"/> searches, the first of them from this fit's lowest minima.</summary>
    public EstimationProblem Warm(int starts) => Problem with
    {
        At = null,
        Starts = starts,
        StartingPoints = [Estimate.Values, .. (Estimate.Search?.Minima ?? []).Skip(1).Take(starts - 1).Select(minimum => minimum.Values)],
    };
}
