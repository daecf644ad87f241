namespace Ham.Abstractions;

/// <summary>A number that follows from the parameters, such as a half-life.</summary>
/// <param name="Name">The name in results. One that each group of a panel has for itself is named as in <c>target[IBM]</c>.</param>
public sealed record DerivedQuantity(string Name)
{
    /// <inheritdoc cref="Parameter.Symbol"/>
    public string? Symbol { get; init; }
}

/// <summary>Derived quantities on one sample, from which they take any means. It belongs to one thread.</summary>
public interface IDerivedQuantities
{
    /// <summary>The quantities, in the order of their values.</summary>
    IReadOnlyList<DerivedQuantity> Quantities { get; }

    /// <summary>Writes each quantity's value. <paramref name="theta"/> holds all the parameters, the fixed ones too.</summary>
    void Evaluate(ReadOnlySpan<double> theta, Span<double> values);
}

/// <summary>A language in which users can write derived quantities for any model.</summary>
public interface IDerivedLanguage : IComponent
{
    /// <summary>The quantities of <paramref name="definitions"/>, each as in <c>half_life = log(0.5) / log(phi)</c>, without the model's own.</summary>
    /// <exception cref="HamException">A definition has mistakes.</exception>
    Func<Sample, IDerivedQuantities> ReadDerived(IReadOnlyList<string> definitions, IModel model, OptionValues options);
}
