namespace Ham.Models.Language;

/// <summary>The variables that come from the data in a fit, and from the path in a simulation.</summary>
internal sealed class MarketVariables(IEnumerable<string> seriesNames)
{
    public Variable Price { get; } = new("p", VariableKind.Price);

    public Variable Return { get; } = new("r", VariableKind.Return);

    public Variable Trend { get; } = new("trend", VariableKind.Trend);

    public Variable Fundamental { get; } = new("fundamental", VariableKind.Fundamental);

    public Variable Dividend { get; } = new("dividend", VariableKind.Dividend);

    public Variable RemovedTrend { get; } = new("the removed trend", VariableKind.RemovedTrend);

    public IReadOnlyList<Variable> Series { get; } = [.. seriesNames.Select(name => new Variable(name, VariableKind.Series))];

    /// <summary>Those that a file can name.</summary>
    public IEnumerable<Variable> Named => [Price, Return, Trend, Fundamental, Dividend, .. Series];
}
