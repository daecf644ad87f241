namespace Ham.Abstractions;

/// <summary>One equation of a system, with a value for every row of the sample. A value that does not exist is NaN.</summary>
/// <param name="Name">Its left side.</param>
/// <param name="Actual">The left side in the data.</param>
/// <param name="Expected">What the model expects of it from the past alone, with every equation's error at its mean.</param>
public sealed record FittedEquation(string Name, IReadOnlyList<double> Actual, IReadOnlyList<double> Expected);

/// <summary>A model's return, or a system's fitted values, on one sample. It may keep buffers, so it belongs to one thread.</summary>
public interface IReturnFunction
{
    /// <summary>The first rows of each group, which only warm up the model's state and count in no criterion.</summary>
    int BurnIn => 0;

    /// <summary>Whose share of the market the fraction is, such as "chartists"; null where the model has none.</summary>
    string? FractionName => null;

    /// <summary>Writes the return and the fraction of every row of the sample. A system's return is NaN.</summary>
    void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction);

    /// <summary>A system's equations; none for a market.</summary>
    IReadOnlyList<FittedEquation> Equations(ReadOnlySpan<double> theta) => [];

    /// <summary>Further series for the results, by name, each with a value for every row of the sample.</summary>
    IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(ReadOnlySpan<double> theta) => new Dictionary<string, IReadOnlyList<double>>();
}
