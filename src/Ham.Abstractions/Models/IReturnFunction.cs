namespace Ham.Abstractions;

/// <summary>A model's return on one sample. It may keep buffers, so it belongs to one thread.</summary>
public interface IReturnFunction
{
    /// <summary>The first rows, which only warm up the model's state and count in no criterion.</summary>
    int BurnIn => 0;

    /// <summary>Whose share of the market the fraction is, such as "chartists"; null where the model has none.</summary>
    string? FractionName => null;

    /// <summary>Writes the return and the fraction of every row of the sample.</summary>
    void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction);

    /// <summary>Further series for the results, by name, each with a value for every row of the sample.</summary>
    IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(ReadOnlySpan<double> theta) => new Dictionary<string, IReadOnlyList<double>>();
}
