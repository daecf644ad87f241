namespace Ham.Abstractions;

/// <summary>
/// A test or a description of data or fits. It implements <see cref="IFitDiagnostic"/>, <see cref="ISampleDiagnostic"/>
/// or several such interfaces, and returns data that the reports draw.
/// </summary>
public interface IDiagnostic : IComponent;

/// <summary>A diagnostic that runs once for each successful fit.</summary>
public interface IFitDiagnostic : IDiagnostic
{
    /// <summary>Why it cannot apply to a fit of this problem; null if it may. Asked before any work starts.</summary>
    string? Refuse(EstimationProblem problem, OptionValues options) => null;

    /// <summary>Examines one fit.</summary>
    Findings Run(Fit fit, OptionValues options, WorkContext context);
}

/// <summary>A diagnostic that runs once for each sample.</summary>
public interface ISampleDiagnostic : IDiagnostic
{
    /// <summary>Examines a sample and the successful fits on it, of which there may be none.</summary>
    Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context);
}

/// <summary>What a diagnostic found.</summary>
public sealed record Findings
{
    /// <summary>Why the diagnostic does not apply; null where it does.</summary>
    public string? NotApplicable { get; init; }

    /// <summary>Its answer in a sentence or two, for the findings that open the report.</summary>
    public string? Answer { get; init; }

    /// <summary>Its tables.</summary>
    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>An order of the sample's fits. With one, the tables go to the terminal too, and to the top of the report.</summary>
    public ModelRanking? Ranking { get; init; }

    /// <summary>Its figures.</summary>
    public IReadOnlyList<Figure> Figures { get; init; } = [];

    /// <summary>Its warnings. Each is shown beside the rows whose first cell is in <see cref="Warning.Parameters"/>, or beside all.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
