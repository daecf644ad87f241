namespace Ham.Models.Language;

/// <summary>The variables that come from the data in a fit, and from the path in a simulation.</summary>
internal sealed class MarketVariables(Declarations file)
{
    public Variable Price { get; } = new("p", VariableKind.Price);

    public Variable Return { get; } = new("r", VariableKind.Return);

    public Variable Trend { get; } = new("trend", VariableKind.Trend);

    public Variable Fundamental { get; } = new("fundamental", VariableKind.Fundamental);

    public Variable Dividend { get; } = new("dividend", VariableKind.Dividend);

    public Variable RemovedTrend { get; } = new("the removed trend", VariableKind.RemovedTrend);

    /// <summary>The columns that the file names, those that it explains first.</summary>
    public IReadOnlyList<Variable> Series { get; } =
    [
        .. file.Named<SeriesStatement>().Select(series => new Variable(series.Name, series.IsObserved ? VariableKind.Observed : VariableKind.Series)),
    ];

    /// <summary>The columns that a system explains; none for a market.</summary>
    public IReadOnlyList<Variable> Observed => field ??= [.. Series.Where(series => series.Kind == VariableKind.Observed)];

    /// <summary>What a simulation yields, and an <c>initial</c> line may start.</summary>
    public IReadOnlyList<Variable> Explained => file.IsSystem ? Observed : [Price];

    /// <summary>Those that a file can name.</summary>
    public IEnumerable<Variable> Named => file.IsSystem ? Series : [Price, Return, Trend, Fundamental, Dividend, .. Series];
}
