namespace Ham.Abstractions;

/// <summary>A sample's fits in order, the best first, for programs to read. A value that does not exist is NaN.</summary>
public sealed class ModelRanking
{
    /// <summary>Whether the rows lie after the windows that the estimates come from.</summary>
    public required bool OutOfSample { get; init; }

    /// <summary>The number of rows that all the fits share.</summary>
    public required int Rows { get; init; }

    /// <summary>Each fit.</summary>
    public required IReadOnlyList<RankedModel> Models { get; init; }

    /// <summary>Each pair of fits.</summary>
    public required IReadOnlyList<RankedPair> Pairs { get; init; }
}

/// <summary>One fit of a <see cref="ModelRanking"/>. Likelihoods are of the log price.</summary>
public sealed class RankedModel
{
    /// <summary>The model's label, with the estimator's where the model has several fits.</summary>
    public required string Label { get; init; }

    /// <summary>The sum of the rows' log densities.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>Akaike's criterion.</summary>
    public required double Aic { get; init; }

    /// <summary>Schwarz's criterion.</summary>
    public required double Bic { get; init; }

    /// <summary>The log evidence, on the fit's own rows.</summary>
    public required double LogEvidence { get; init; }

    /// <summary>The root mean squared error of the return.</summary>
    public required double Rmse { get; init; }

    /// <summary>Its p-value in the model confidence set on log densities.</summary>
    public required double ConfidenceSetP { get; init; }

    /// <summary>Its p-value in the model confidence set on squared errors.</summary>
    public required double SquaredErrorSetP { get; init; }

    /// <summary>The codes of the ranking's warnings that concern it.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }
}

/// <summary>Two fits of a <see cref="ModelRanking"/>. A positive statistic favours the first.</summary>
public sealed class RankedPair
{
    /// <summary>The first one's label.</summary>
    public required string First { get; init; }

    /// <summary>The second one's label.</summary>
    public required string Second { get; init; }

    /// <summary>Vuong's statistic, on log densities.</summary>
    public required double Vuong { get; init; }

    /// <summary>Its two-sided p-value, which a nested pair lacks.</summary>
    public required double PValue { get; init; }

    /// <summary>The same statistic on squared errors.</summary>
    public required double DieboldMariano { get; init; }

    /// <summary>Its two-sided p-value, which a nested pair lacks.</summary>
    public required double DieboldMarianoP { get; init; }

    /// <summary>Whether one model can reproduce the other's fit.</summary>
    public required bool Nested { get; init; }
}
