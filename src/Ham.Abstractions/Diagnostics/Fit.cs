using System.Collections.ObjectModel;

namespace Ham.Abstractions;

/// <summary>A model's return and fraction in each row of a sample.</summary>
/// <param name="BurnIn">The first rows, which only warm up the model's state.</param>
/// <param name="Return">The model's return; NaN in a row that has none.</param>
/// <param name="FractionName">Whose share the fraction is; null where the model has none.</param>
/// <param name="Fraction">The fraction; null where the model has none.</param>
public sealed record FittedSeries(int BurnIn, IReadOnlyList<double> Return, string? FractionName, IReadOnlyList<double>? Fraction)
{
    /// <summary>The model's further series, by name, each with a value for every row.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs
    {
        get => field ?? ReadOnlyDictionary<string, IReadOnlyList<double>>.Empty;
        init;
    }

    /// <summary>A system's equations, each with a value for every row; none for a market.</summary>
    public IReadOnlyList<FittedEquation> Equations
    {
        get => field ?? [];
        init;
    }

    /// <summary>Evaluates a model on a sample.</summary>
    public static FittedSeries Of(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta)
    {
        var function = model.CreateReturns(sample);
        var (returns, fraction) = (new double[sample.Length], new double[sample.Length]);
        function.Evaluate([.. theta], returns, fraction);
        var outputs = function.Outputs([.. theta]);
        if (outputs.FirstOrDefault(output => output.Value?.Count != sample.Length).Key is { } name)
        {
            throw new HamException($"The output '{name}' of model '{model.Model.Name}' must have a value for each of the {sample.Length} rows.");
        }

        return new FittedSeries(function.BurnIn, returns, function.FractionName, function.FractionName is null ? null : fraction)
        {
            Outputs = outputs,
            Equations = function.Equations([.. theta]),
        };
    }

    /// <summary>The rows of a sample on which fits can be compared: those in which each is past its burn-in and has a return.</summary>
    public static int[] SharedRows(Sample sample, IReadOnlyList<FittedSeries> fits)
    {
        var burnIn = fits.Select(fit => fit.BurnIn).DefaultIfEmpty().Max();
        var counted = sample.EachGroup.SelectMany(group => Enumerable.Range(group.Start, group.Rows.Length).Skip(burnIn));
        return [.. counted.Where(t => fits.All(fit => double.IsFinite(fit.Return[t])))];
    }
}

/// <summary>A successful fit, with all that is needed to repeat it on other data or settings.</summary>
public sealed record Fit
{
    /// <summary>The study's name for the model and the estimator, such as "full by xmm".</summary>
    public required string Label { get; init; }

    /// <summary>The study's name for the model alone.</summary>
    public string ModelLabel { get => field ?? Label; init; }

    /// <summary>The estimator.</summary>
    public required IEstimator Estimator { get; init; }

    /// <summary>What it was asked.</summary>
    public required EstimationProblem Problem { get; init; }

    /// <summary>What it answered.</summary>
    public required Estimate Estimate { get; init; }

    /// <summary>
    /// The model at the estimate; null for a model with no equation for the return. Its rows are those of the problem's sample,
    /// except that an <see cref="ISampleDiagnostic"/> gets it on the rows of the sample that it is handed.
    /// </summary>
    public FittedSeries? Series { get; init; }

    /// <summary>The problem with <paramref name="starts"/> searches, the first of them from this fit's lowest minima.</summary>
    public EstimationProblem Warm(int starts) => Problem with
    {
        At = null,
        Starts = starts,
        AdaptiveStarts = false,
        OmitsPaths = true,
        StartingPoints = [Estimate.Values, .. (Estimate.Search?.Minima ?? []).Skip(1).Take(starts - 1).Select(minimum => minimum.Values)],
    };
}
