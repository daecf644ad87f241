namespace Ham.Abstractions;

/// <summary>How an estimation ended.</summary>
public enum FitStatus
{
    /// <summary>There is an estimate.</summary>
    Ok,

    /// <summary>No parameter value satisfies the estimator's constraints: a finding about the model, not an error.</summary>
    Infeasible,

    /// <summary>The estimate could not be computed.</summary>
    Failed,
}

/// <summary>A test of a hypothesis.</summary>
/// <param name="Name">The statistic's usual symbol, such as J.</param>
/// <param name="Statistic">Its value.</param>
/// <param name="Df">Its degrees of freedom.</param>
/// <param name="PValue">Its p-value; null with no degrees of freedom.</param>
public sealed record TestStatistic(string Name, double Statistic, int Df, double? PValue);

/// <summary>A point at which local searches ended.</summary>
/// <param name="Values">The free parameters.</param>
/// <param name="Criterion">The criterion, on a scale on which differences between points are χ².</param>
/// <param name="Starts">How many searches ended there.</param>
public sealed record LocalMinimum(IReadOnlyList<double> Values, double Criterion, int Starts);

/// <summary>What a search did.</summary>
/// <param name="Starts">The number of local searches.</param>
/// <param name="Evaluations">The number of times that the criterion was computed.</param>
/// <param name="Converged">Whether the best point is a stationary one.</param>
/// <param name="Minima">The distinct local minima, lowest first.</param>
public sealed record SearchSummary(int Starts, long Evaluations, bool Converged, IReadOnlyList<LocalMinimum> Minima);

/// <summary>An estimator's answer.</summary>
public sealed record Estimate
{
    /// <summary>How the estimation ended.</summary>
    public FitStatus Status { get; init; }

    /// <summary>Why there is no estimate, where there is none.</summary>
    public string? Reason { get; init; }

    /// <summary>The free parameters' estimates.</summary>
    public IReadOnlyList<double> Values { get; init; } = [];

    /// <summary>Their covariance matrix, by rows, with NaN for an entry that does not exist; empty where none does.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; init; } = [];

    /// <summary>The test of the model's specification, if the estimator has one.</summary>
    public TestStatistic? Test { get; init; }

    /// <summary>The sum of squared errors, for an estimator that minimises it.</summary>
    public double? SumOfSquares { get; init; }

    /// <summary>The data against the model's simulations, for an estimator that matches them.</summary>
    public SimulationSummary? Simulation { get; init; }

    /// <summary>The likelihood, for an estimator that uses it.</summary>
    public LikelihoodSummary? Likelihood { get; init; }

    /// <summary>
    /// Each free parameter's 95% interval, with both ends NaN where it is the estimate ± 1.96 standard errors; empty where all are.
    /// </summary>
    public IReadOnlyList<(double Lower, double Upper)> Intervals { get; init; } = [];

    /// <summary>Draws of the free parameters, from a posterior or a bootstrap; null for none.</summary>
    public ParameterDraws? Draws { get; init; }

    /// <summary>Whether the estimates are a posterior's means. One that comes without its draws is known by its evidence.</summary>
    public bool IsPosterior => Draws is { } draws ? draws.Kind == DrawKind.Posterior : Likelihood?.IsOfPosterior == true;

    /// <summary>The fitted series of a model that has none without the estimator, as a filter's forecasts are.</summary>
    public FittedSeries? Series { get; init; }

    /// <summary>What the search did; null where there was none.</summary>
    public SearchSummary? Search { get; init; }

    /// <summary>The moments used, for an estimator that uses moments.</summary>
    public MomentSet? Moments { get; init; }

    /// <summary>How serial correlation was allowed for, so that diagnostics can do the same.</summary>
    public LagWindow? Window { get; init; }

    /// <summary>The value used for each tuning option that the estimator worked out from the data.</summary>
    public IReadOnlyDictionary<string, double> Tuning { get; init; } = new Dictionary<string, double>();

    /// <summary>Each method that the estimator chose for itself, as a sampler is. Results list them with the <see cref="Tuning"/>.</summary>
    public IReadOnlyDictionary<string, string> Choices { get; init; } = new Dictionary<string, string>();

    /// <summary>The filtered and smoothed paths of hidden series, by name.</summary>
    public IReadOnlyDictionary<string, HiddenPath> Paths { get; init; } = new Dictionary<string, HiddenPath>();

    /// <summary>The estimator's options as it applied them, where the model left it no choice; null if as they were given.</summary>
    public OptionValues? AppliedOptions { get; init; }

    /// <summary>Numerical or statistical trouble.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Further output, which the reports show as it is.</summary>
    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>Figures, which the reports draw beside the fit.</summary>
    public IReadOnlyList<Figure> Figures { get; init; } = [];

    /// <summary>The standard error of free parameter <paramref name="index"/>; NaN where it does not exist.</summary>
    public double StandardError(int index) => Covariance.Count == 0 ? double.NaN : Math.Sqrt(Covariance[index][index]);
}
