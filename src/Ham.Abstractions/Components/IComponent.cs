namespace Ham.Abstractions;

/// <summary>
/// Something that a study can name. One instance serves all threads, so it must not change after construction.
/// </summary>
public interface IComponent
{
    /// <summary>The name used in studies and on the command line: lower-case letters, digits and hyphens.</summary>
    string Name { get; }

    /// <summary>One line for <c>ham plugins list</c>.</summary>
    string Description => "";

    /// <summary>The options that users may set. Validation, help and the study schema come from this list.</summary>
    IReadOnlyList<OptionSpec> Options => [];

    /// <summary>
    /// Whether an estimator, a diagnostic or a check is written against <see cref="ModelParts"/>, and so takes systems and panels.
    /// The host hands any other only one price.
    /// </summary>
    bool TakesAnyData => false;
}
