namespace Ham.Abstractions;

/// <summary>A diagnostic that runs once on a sample with windows, and sees every model and estimator.</summary>
public interface IWindowComparison : IDiagnostic
{
    /// <summary>Examines the windows of each model and estimator. All have the same windows, oldest first.</summary>
    Findings Compare(IReadOnlyList<IReadOnlyList<Window>> fits, OptionValues options, WorkContext context);
}
