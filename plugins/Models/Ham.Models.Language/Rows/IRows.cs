namespace Ham.Models.Language;

/// <summary>Some series of a model, down the rows of one sample. It belongs to one thread.</summary>
internal interface IRows
{
    /// <summary>How a <c>theta</c> is laid out.</summary>
    GroupParameters Parameters { get; }

    /// <summary>Whether <see cref="Gradient"/> holds.</summary>
    bool HasGradient { get; }

    /// <summary>An output in every row, after <see cref="Evaluate(ReadOnlySpan{double})"/>.</summary>
    ReadOnlySpan<double> this[int output] { get; }

    void Evaluate(ReadOnlySpan<double> theta);

    /// <summary>Evaluates with the same values in every group, given as the file declares them.</summary>
    void EvaluateAlike(double[] own) => Evaluate([.. Enumerable.Range(0, Parameters.Count).Select(place => own[Parameters.DeclaredAt(place)])]);

    /// <summary>Writes each output's rows after the burn-in to <paramref name="values"/>. An evaluator is used in only one of the two ways.</summary>
    void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values);

    /// <summary>The gradient of Σ weights · outputs over the rows after the burn-in, at the point last evaluated.</summary>
    void Gradient(SeriesMatrix weights, Span<double> gradient);
}
