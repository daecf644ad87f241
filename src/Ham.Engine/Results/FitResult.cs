using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Ham.Engine;

internal sealed record SampleInfo(string Name, string From, string To, int Observations)
{
    /// <summary>For a window, the name of the sample that it is one of.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? WindowOf { get; init; }

    /// <summary>For a panel, the number of groups that were fitted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Groups { get; init; }

    /// <summary>Whether linear trends were removed from the logs. Older files do not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Detrended { get; init; }
}

/// <summary>A parameter's estimate with its 95% interval. NaN is written as null.</summary>
internal sealed record ParameterResult(string Name, double Estimate, double StdError, double Lower, double Upper, bool AtBound, bool Fixed)
{
    /// <inheritdoc cref="Parameter.Symbol"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Symbol { get; init; }

    /// <summary>For a parameter by group, the name that it was declared under.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Family { get; init; }

    /// <inheritdoc cref="Parameter.Group"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Group { get; init; }

    /// <summary>Whether the estimator gave the interval, which is otherwise Wald's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool OwnInterval { get; init; }

    /// <summary>The bounds of a free parameter. Older files have them in the study alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LowerBound { get; init; }

    /// <inheritdoc cref="LowerBound"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? UpperBound { get; init; }

    /// <summary>Marks the row of a <see cref="DerivedResult"/>.</summary>
    [JsonIgnore]
    public bool IsDerived { get; init; }
}

internal sealed record MinimumResult(double Criterion, int Starts, Dictionary<string, double> Parameters);

internal sealed record SearchResult(int Starts, long Evaluations, bool Converged, int DistinctMinima, IReadOnlyList<MinimumResult> LocalMinima);

/// <summary>One model, by one estimator, on one sample. It holds no timing or path, so equal inputs give equal bytes.</summary>
internal sealed record FitResult
{
    public int FormatVersion { get; init; } = StudyResults.CurrentVersion;

    public required string Model { get; init; }

    public required string Estimator { get; init; }

    public required string Label { get; init; }

    public required string EstimatorLabel { get; init; }

    /// <inheritdoc cref="IEstimator.Method"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Method { get; init; }

    /// <summary>Whether a diagnostic added it, and the study does not list it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Benchmark { get; init; }

    public FitStatus Status { get; init; }

    public string? Reason { get; init; }

    /// <summary>The columns that a system explains; null for a market.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? ObservedSeries { get; init; }

    public required SampleInfo Sample { get; init; }

    public required IReadOnlyDictionary<string, string> Conventions { get; init; }

    public required JsonObject ModelOptions { get; init; }

    public required JsonObject EstimatorOptions { get; init; }

    public IReadOnlyList<ParameterResult> Parameters { get; init; } = [];

    /// <summary>Null where the model and its entry derive nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DerivedResult>? Derived { get; init; }

    public TestStatistic? Test { get; init; }

    public double? SumOfSquares { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ObservedFit? Observed { get; init; }

    public LikelihoodSummary? Likelihood { get; init; }

    public SimulationSummary? Simulation { get; init; }

    public required SearchResult Search { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>By name, why a check of the fit was not made; null if all were.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? SkippedChecks { get; init; }

    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; init; } = [];

    /// <summary>Takes the place of <see cref="Covariance"/> for a panel with many parameters by group.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public GroupCovariance? GroupCovariance { get; init; }

    public MomentSet? Moments { get; init; }

    public LagWindow? LagWindow { get; init; }

    /// <summary>The estimator's tuning constants, which are numbers, and its choices of method, which are words.</summary>
    [JsonPropertyName("tuning")]
    public required IReadOnlyDictionary<string, Cell> TuningAndChoices { get; init; }

    [JsonIgnore]
    public IReadOnlyDictionary<string, double> Tuning =>
        TuningAndChoices.Where(entry => entry.Value.Text is null).ToDictionary(entry => entry.Key, entry => entry.Value.Number ?? double.NaN);

    [JsonIgnore]
    public IReadOnlyDictionary<string, string> Choices =>
        TuningAndChoices.Where(entry => entry.Value.Text is not null).ToDictionary(entry => entry.Key, entry => entry.Value.Text!);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DrawsResult? Draws { get; init; }

    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>Older files lack the field, which the reader then sets to null.</summary>
    public IReadOnlyList<Figure> Figures
    {
        get => field ?? [];
        init;
    }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FittedSeries? Series { get; init; }

    /// <summary>The hidden series in each of the sample's rows; null where there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, HiddenPath>? Paths { get; init; }

    /// <summary>This and the two lists below are those of a fit that is printed alone. A study's results hold them for all its fits.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FitOrigin? Origin { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DiagnosticResult>? Diagnostics { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RankingResult>? Rankings { get; init; }

    /// <summary>Whether the estimates are a posterior's means, with its standard deviations and quantiles.</summary>
    [JsonIgnore]
    public bool IsPosterior => Draws is { } draws ? draws.Kind == DrawKind.Posterior : Likelihood?.IsOfPosterior == true;

    /// <summary>Older files do not mark a posterior's intervals.</summary>
    public bool HasOwnInterval(ParameterResult parameter) => parameter.OwnInterval || (IsPosterior && parameter is { Fixed: false, LowerBound: null });

    public FitResult With(FitOrigin? origin, IReadOnlyList<DiagnosticResult> diagnostics, IReadOnlyList<RankingResult> rankings) =>
        this with { Origin = origin, Diagnostics = diagnostics.Count == 0 ? null : diagnostics, Rankings = rankings.Count == 0 ? null : rankings };

    /// <summary>The fit as a table of estimates shows it, with a row for each derived quantity after the parameters.</summary>
    public FitResult WithDerivedRows() =>
        Derived is null ? this : this with { Parameters = [.. Parameters, .. Derived.Select(quantity => quantity.AsRow())], Derived = null };

    /// <summary>The fit as a brief sample or a window keeps it.</summary>
    public FitResult InBrief() => this with { Series = null, Paths = null, Tables = [], Figures = [], Draws = Draws?.WithoutValues() };
}
