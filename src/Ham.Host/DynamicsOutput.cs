using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Host;

/// <summary>What <c>ham dynamics</c> found, for the terminal, as JSON and as the results of a study with no fits.</summary>
internal sealed class DynamicsOutput(ModelEntry entry, SampleSettings settings, ModelDynamics dynamics)
{
    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = ResultJson.Format.Options.Encoder,
    };

    private IEnumerable<(string Name, double Value)> Point => entry.Model.Parameters.Select(parameter => parameter.Name).Zip(entry.At!);

    private string Title => $"The dynamics of {entry.Label} at {string.Join(", ", Point.Select(pair => $"{pair.Name} = {pair.Value:G6}"))}";

    public void Print(TerminalWriter writer)
    {
        writer.Paragraph(Title);
        writer.Line();
        foreach (var table in dynamics.Findings.Tables)
        {
            TerminalReport.Table(writer, table);
        }

        foreach (var warning in dynamics.Findings.Warnings)
        {
            writer.Paragraph($"{warning.Code}: {warning.Message}");
            writer.Line();
        }
    }

    public string ToJson()
    {
        var fields = new
        {
            FormatVersion,
            Model = entry.Label,
            Parameters = Point.ToDictionary(),
            dynamics.Attractor,
            dynamics.Period,
            dynamics.Lyapunov,
            dynamics.Variable,
            dynamics.SteadyStates,
            dynamics.Varied,
            dynamics.StabilityChanges,
            dynamics.Findings.Warnings,
        };
        return JsonSerializer.Serialize(fields, Json);
    }

    public StudyResults ToResults(IDiagnostic diagnostic, SimulationData? source, PluginCatalog catalog)
    {
        var conventions = ConventionKeys.ToNames(settings).Select(pair => (pair.Key, (JsonNode?)pair.Value));
        var study = ResolvedStudy.Map(
            ("version", Study.FormatVersion),
            ("title", Title),
            ("conventions", ResolvedStudy.Map([.. conventions])),
            ("moving-average", settings.MovingAverage),
            ("from", source?.Span.From?.ToString()),
            ("to", source?.Span.To?.ToString()),
            ("detrend", source is not null && settings.Detrend ? "linear" : "none"),
            ("models", new JsonArray(ResolvedStudy.Model(entry))));
        var spec = source?.Spec.For(entry.Model);
        var data = spec is null ? null : DataProvenances.Of(spec, DataReader.Read(spec));
        var plugins = new IComponent?[] { entry.Model.Model, diagnostic, settings.Alignment }.OfType<IComponent>()
            .Select(catalog.PluginOf).Distinct();
        var versions = plugins.Select(plugin => new PluginVersion(plugin.Name, plugin.Version, plugin.Sha256));
        var result = new DiagnosticResult(diagnostic.Name, diagnostic.Name, entry.Label, null, null, DiagnosticStatus.Ok, null)
        {
            Answer = dynamics.Findings.Answer,
            Tables = dynamics.Findings.Tables,
            Figures = dynamics.Findings.Figures,
            Warnings = dynamics.Findings.Warnings,
        };
        return new StudyResults
        {
            Complete = true,
            Provenance = new Provenance(study, data, Seed: 1, LoadedPlugin.VersionOf(typeof(StudyPlan).Assembly), [.. versions]),
            Fits = [],
            Comparison = [],
            Diagnostics = [result],
            MonteCarlo = [],
            Samples = [],
        };
    }
}
