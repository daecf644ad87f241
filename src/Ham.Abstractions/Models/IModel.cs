namespace Ham.Abstractions;

/// <summary>
/// A model of asset prices. What it can do is told by the other interfaces that it implements:
/// <see cref="IReturnModel"/>, <see cref="IMomentModel"/> and <see cref="ISimulatedModel"/>.
/// </summary>
public interface IModel : IComponent
{
    /// <summary>Whether the model is meaningless without a fundamental that moves.</summary>
    bool NeedsFundamental => false;

    /// <summary>Whether the model reads <see cref="Sample.Dividend"/>.</summary>
    bool NeedsDividend => false;

    /// <summary>The further columns of the data that the model reads from <see cref="Sample.Series"/>.</summary>
    IReadOnlyList<string> SeriesNames => [];

    /// <summary>The names of the estimators to use where the user names none, the best first; empty to leave it to the host.</summary>
    IReadOnlyList<string> PreferredEstimators => [];

    /// <summary>The parameters, in the order in which every <c>theta</c> holds them.</summary>
    IReadOnlyList<Parameter> GetParameters(OptionValues options);

    /// <summary>Values, by name, for parameters that the data gives directly. Searches start from them.</summary>
    IReadOnlyDictionary<string, double> SuggestStart(Sample sample, OptionValues options) => new Dictionary<string, double>();

    /// <summary>Where and when the model first gives no number at <paramref name="theta"/>, as a sentence; null if it cannot tell.</summary>
    string? ExplainUndefined(Sample sample, OptionValues options, IReadOnlyList<double> theta) => null;

    /// <summary>Facts for <c>ham models check</c>, each a line such as "reads: p[t-3], fundamental[t-3]".</summary>
    IReadOnlyList<string> Describe(OptionValues options) => [];
}
