using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Ham.Engine;

internal sealed record PluginVersion(string Name, string Version, string Sha256);

internal sealed record DataProvenance(
    string File, string Sha256, string? JoinedSha256, string Frequency, IReadOnlyDictionary<string, string> Columns, IReadOnlyList<string> Notes)
{
    /// <summary>The hash of the file of each series that has its own, by the series' name; null if none has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? SeriesSha256 { get; init; }
}

internal sealed record Provenance(JsonObject Study, DataProvenance? Data, long Seed, string HostVersion, IReadOnlyList<PluginVersion> Plugins);

/// <summary>A sample's series, in logs and after detrending, kept so that reports can be redrawn without the data.</summary>
internal sealed record SampleSeries(string Name, bool Detrended, IReadOnlyList<double> Days, IReadOnlyList<double> Price, IReadOnlyList<double> Fundamental, IReadOnlyList<double> Return)
{
    /// <summary>The series that its systems explain, as they were read. With no market among its models, the price's lists are empty.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, IReadOnlyList<double>>? Observed { get; init; }

    /// <summary>A panel's groups, whose rows stand end to end in every list here and in each fit's series.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<GroupRows>? Groups { get; init; }

    /// <summary>Whether the days are the numbers of periods.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Numbered { get; init; }
}

/// <summary>Where one group of a panel stands in a sample's lists, counted from 0.</summary>
internal sealed record GroupRows(string Name, int Start, int Rows);

/// <summary>The contents of results.json.</summary>
internal sealed record StudyResults
{
    public const int CurrentVersion = 1;

    public int FormatVersion { get; init; } = CurrentVersion;

    /// <summary>False where the run was stopped, and only the finished tasks are here.</summary>
    public bool Complete { get; init; }

    /// <summary>The sentences that open the report. They are written for programs, and derived afresh when the file is read.</summary>
    public IReadOnlyList<string> Findings => StudyFindings.Of(this).ConvertAll(finding => finding.Text);

    /// <summary>For each finding, the field of this file that bears it out.</summary>
    public IReadOnlyList<string> FindingsEvidence =>
        StudyFindings.Of(this).ConvertAll(finding => JsonNamingPolicy.CamelCase.ConvertName($"{finding.Evidence}"));

    public required Provenance Provenance { get; init; }

    public required IReadOnlyList<FitResult> Fits { get; init; }

    public required IReadOnlyList<FitMeasures> Comparison { get; init; }

    /// <summary>Older files lack the field, which the reader then sets to null.</summary>
    public IReadOnlyList<RankingResult> Rankings
    {
        get => field ?? [];
        init;
    }

    public required IReadOnlyList<DiagnosticResult> Diagnostics { get; init; }

    public required IReadOnlyList<MonteCarloResult> MonteCarlo { get; init; }

    public ReferenceResult? Reference { get; init; }

    public required IReadOnlyList<SampleSeries> Samples { get; init; }

    public bool IsRanking(DiagnosticResult result) => Rankings.Any(ranking => ranking.IsFrom(result));
}
