namespace Ham.Abstractions;

/// <summary>One time series of a panel.</summary>
/// <param name="Name">Its value in the group column. It is users' text.</param>
/// <param name="Start">The panel's row at which it starts.</param>
/// <param name="Rows">Its rows, with their own lags and trends. Their calibration is the whole panel's.</param>
public sealed record SampleGroup(string Name, int Start, Sample Rows);
