using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Host;

/// <summary>One finished fit, in each form that <c>ham fit</c> prints.</summary>
internal sealed class FitPrinter(SampleResults sample, IReadOnlyList<Parameter> parameters)
{
    /// <summary>There is none if the run was interrupted.</summary>
    private FitResult Fit { get; } = sample.Fits().SingleOrDefault() ?? throw new OperationCanceledException();

    private IReadOnlyList<FitMeasures> Measures => field ??= [.. sample.Measures()];

    public void Text(TerminalWriter writer) => TerminalReport.Fit(writer, Fit, parameters, Measures);

    public string Json(bool withDetails)
    {
        var fit = Fit with { Series = null };
        if (!withDetails)
        {
            return JsonSerializer.Serialize(fit, ResultJson.Format.FitResult);
        }

        var whole = JsonSerializer.SerializeToNode(fit, ResultJson.Format.FitResult)!;
        whole["details"] = Details();
        return whole.ToJsonString(ResultJson.Format.Options);
    }

    /// <summary>What a client needs, so that it computes nothing itself.</summary>
    private JsonObject Details()
    {
        var data = sample.Series();
        var rows = Fit.Sample.Observations;
        JsonNode? Fitted(IReadOnlyList<double>? values) =>
            values is null ? null : new JsonArray([.. values.TakeLast(rows).Select(value => double.IsFinite(value) ? (JsonNode)value : null)]);
        var outputs = new JsonObject();
        foreach (var (name, values) in Fit.Series?.Outputs ?? new Dictionary<string, IReadOnlyList<double>>())
        {
            outputs[name] = Fitted(values);
        }

        using var summary = new StringWriter { NewLine = "\n" };
        Text(new TerminalWriter(summary, isTerminal: false));
        return new JsonObject
        {
            ["dates"] = new JsonArray([.. data.Days.TakeLast(rows).Select(day => (JsonNode)$"{DateTime.UnixEpoch.AddDays(day):yyyy-MM-dd}")]),
            ["return"] = Fitted(data.Return),
            ["fitted"] = Fitted(Fit.Series?.Return),
            ["fraction"] = Fitted(Fit.Series?.Fraction),
            ["outputs"] = outputs,
            ["findings"] = new JsonArray([.. FitFindings.Of([Fit], Measures).Select(finding => (JsonNode)finding.Text)]),
            ["summary"] = summary.ToString(),
        };
    }
}
