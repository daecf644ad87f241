namespace Ham.Abstractions;

/// <summary>One statistic, in the data and in the fitted model's simulations.</summary>
/// <param name="Name">As the user names it, such as <c>hill:0.05</c>.</param>
/// <param name="Data">Its value in the data.</param>
/// <param name="StdError">That value's standard error.</param>
/// <param name="Model">Its mean over simulated samples.</param>
/// <param name="ModelSd">Its standard deviation over them.</param>
public sealed record MatchedStatistic(string Name, double Data, double StdError, double Model, double ModelSd);

/// <summary>How a fitted model's simulations compare with the data.</summary>
/// <param name="Acceptance">The share of simulated samples whose own J is below the 95% quantile of the bootstrap draws' J.</param>
/// <param name="Statistics">The statistics that were matched.</param>
public sealed record SimulationSummary(double Acceptance, IReadOnlyList<MatchedStatistic> Statistics);
