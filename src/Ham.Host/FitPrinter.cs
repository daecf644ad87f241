using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Host;

/// <summary>One finished fit, in each form that <c>ham fit</c> prints.</summary>
internal sealed class FitPrinter(SampleResults sample, MarketData read)
{
    private FitResult Fit { get; } = sample.Fits().Single();

    private IReadOnlyList<FitMeasures> Measures => field ??= [.. sample.Measures()];

    public void Text(TerminalWriter writer)
    {
        TerminalReport.Fit(writer, Fit, sample.Parameters, Measures);
        DiagnosticReport.Write(writer, Fit.Diagnostics ?? []);
    }

    public string Json(bool withDetails)
    {
        var fit = Fit with { Series = null, Paths = null };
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
        var rows = sample.RowsCounted(Fit);
        JsonNode? Fitted(IReadOnlyList<double>? values) =>
            values is null or [] ? null : new JsonArray([.. rows.Select(t => double.IsFinite(values[t]) ? (JsonNode)values[t] : null)]);
        JsonNode Date(double day) => data.Numbered ? (JsonNode)day : $"{DateTime.UnixEpoch.AddDays(day):yyyy-MM-dd}";
        var outputs = new JsonObject();
        foreach (var (name, values) in Fit.Series?.Outputs ?? new Dictionary<string, IReadOnlyList<double>>())
        {
            outputs[name] = Fitted(values);
        }

        using var summary = new StringWriter { NewLine = "\n" };
        Text(new TerminalWriter(summary, isTerminal: false));
        var details = new JsonObject
        {
            ["dates"] = new JsonArray([.. rows.Select(t => Date(data.Days[t]))]),
            ["return"] = Fitted(data.Return),
            ["fitted"] = data.Return.Count == 0 ? null : Fitted(Fit.Series?.Return),
            ["fraction"] = Fitted(Fit.Series?.Fraction),
            ["outputs"] = outputs,
            ["findings"] = new JsonArray([.. FitFindings.Of([Fit], Measures).Select(finding => (JsonNode)finding.Text)]),
            ["summary"] = summary.ToString(),
        };
        if (Fit.Paths is { } paths)
        {
            JsonNode? Band(PathBand? band) => band is null ? null : new JsonObject
            {
                ["mean"] = Fitted(band.Mean),
                ["sd"] = Fitted(band.Sd),
                ["lower"] = Fitted(band.Lower),
                ["upper"] = Fitted(band.Upper),
            };
            JsonNode Both(HiddenPath path) => new JsonObject { ["filtered"] = Band(path.Filtered), ["smoothed"] = Band(path.Smoothed) };
            details["paths"] = new JsonObject(paths.Select(path => KeyValuePair.Create(path.Key, (JsonNode?)Both(path.Value))));
        }

        if (data.Groups is { } groups)
        {
            string[] groupOfRow = [.. groups.SelectMany(group => Enumerable.Repeat(group.Name, group.Rows))];
            details["groups"] = new JsonArray([.. rows.Select(t => (JsonNode)groupOfRow[t])]);
        }

        if (data.Observed is { } observed)
        {
            details["observed"] = new JsonObject(observed.Select(series => KeyValuePair.Create(series.Key, Fitted(series.Value))));
            details["equations"] = new JsonArray([.. (Fit.Series?.Equations ?? []).Select(equation =>
                new JsonObject { ["name"] = equation.Name, ["actual"] = Fitted(equation.Actual), ["expected"] = Fitted(equation.Expected) })]);
        }

        foreach (var (key, value) in ClientDetails.Of(sample.Finished[0], read))
        {
            details[key] = value;
        }

        return details;
    }
}
