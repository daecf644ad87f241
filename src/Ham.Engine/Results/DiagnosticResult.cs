using System.Text.Json.Serialization;

namespace Ham.Engine;

internal enum DiagnosticStatus
{
    Ok,
    Skipped,
    Failed,
}

/// <summary>One diagnostic on one sample or fit. <see cref="Model"/> and <see cref="Estimator"/> are the fit's labels, and null for a sample.</summary>
internal sealed record DiagnosticResult(string Name, string Label, string Sample, string? Model, string? Estimator, DiagnosticStatus Status, string? Reason)
{
    /// <inheritdoc cref="Findings.Answer"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Answer { get; init; }

    public required IReadOnlyList<Table> Tables { get; init; }

    public required IReadOnlyList<Figure> Figures { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }
}
