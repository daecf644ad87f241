using System.Text.Json.Serialization;

namespace Ham.Abstractions;

/// <summary>The likelihood at an estimate. All but <paramref name="OfPrice"/> are in the observed variable's units, as articles print them.</summary>
/// <param name="Value">The log likelihood.</param>
/// <param name="Error">Its Monte Carlo standard error; null where it is exact.</param>
/// <param name="OfPrice">The log likelihood of the log price, which compares across models.</param>
/// <param name="Aic">Akaike's criterion.</param>
/// <param name="Bic">Schwarz's criterion.</param>
/// <param name="LogEvidence">The log of the likelihood's mean over the prior; null without a prior.</param>
public sealed record LikelihoodSummary(double Value, double? Error, double OfPrice, double Aic, double Bic, double? LogEvidence)
{
    /// <summary>The log likelihood of the data, which compares across models: of a system's observed columns, or of a market's log price.</summary>
    public double OfData => OfPrice;

    /// <summary>The Monte Carlo standard error of <see cref="LogEvidence"/>.</summary>
    public double? LogEvidenceError { get; init; }

    /// <summary>Whether it is a posterior's, with no evidence because a prior has no finite weight.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ImproperPrior { get; init; }

    /// <summary>Whether it has what only a posterior's has: an evidence, or the reason why there is none.</summary>
    [JsonIgnore]
    public bool IsOfPosterior => LogEvidence is not null || ImproperPrior;

    /// <summary>The rows that it is the likelihood of: the sample's last, after any burn-in.</summary>
    public int Rows { get; init; }
}
