namespace Ham.Abstractions;

/// <summary>A hidden series' law in each row of a sample, with NaN in a row that has none.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Sd">Its standard deviation.</param>
/// <param name="Lower">Its 5% quantile.</param>
/// <param name="Upper">Its 95% quantile.</param>
public sealed record PathBand(IReadOnlyList<double> Mean, IReadOnlyList<double> Sd, IReadOnlyList<double> Lower, IReadOnlyList<double> Upper);

/// <summary>What the data say of a hidden series, at the estimate.</summary>
/// <param name="Filtered">Given the data up to each row.</param>
/// <param name="Smoothed">Given all the data; null where no smoother ran.</param>
public sealed record HiddenPath(PathBand Filtered, PathBand? Smoothed);
