namespace Ham.Abstractions;

/// <summary>One of a sample's rolling or expanding windows.</summary>
/// <param name="Sample">The window's rows.</param>
/// <param name="Fit">The fit on them; null if it has no estimate.</param>
/// <param name="Continued">
/// The same rows and then those up to the next window's end, with trends and scales from this window alone.
/// Null under an alignment that looks ahead.
/// </param>
public sealed record Window(Sample Sample, Fit? Fit, Sample? Continued);

/// <summary>A diagnostic that runs once for each model and estimator on a sample with windows.</summary>
public interface IWindowDiagnostic : IDiagnostic
{
    /// <summary>Examines the windows, oldest first.</summary>
    Findings Run(IReadOnlyList<Window> windows, OptionValues options, WorkContext context);
}
