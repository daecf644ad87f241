namespace Ham.Abstractions;

/// <summary>
/// An <see cref="ISampleDiagnostic"/> or an <see cref="IWindowComparison"/> that sets a study's fits beside standard ones.
/// The host makes those that the study lacks, and hands them over with the rest. One that cannot be made is left out, with a warning.
/// </summary>
public interface INeedsBenchmarks : IDiagnostic
{
    /// <summary>The names of each benchmark's model and estimator, which run with their defaults.</summary>
    IReadOnlyList<(string Model, string Estimator)> Benchmarks(OptionValues options);
}
