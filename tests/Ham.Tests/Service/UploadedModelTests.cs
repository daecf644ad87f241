using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ham.Host;
using Json.Schema;

namespace Ham.Tests;

public sealed class UploadedModelTests : ServiceTests
{
    private const string Carry = "series rate\nparameter a in [-1, 1]\nparameter s in [0.001, 1]\nr ~ normal(a * rate[t-1], s)\n";
    private const string Drift = "parameter m in [-1, 1]\nparameter s in [0.001, 1]\nr ~ normal(m, s)\n";
    private const string Mistaken = "parameter m in [-1, 1]\nr = m + mispelt\n";

    private static string Prices => File.ReadAllText(Files.SimulatedMarket);

    private static string Rates =>
        string.Join('\n', DataReader.Read(new(Files.SimulatedMarket)).Dates.Select((date, t) => $"{date:O},{(t % 7) - 3}").Prepend("date,GS10"));

    [Fact]
    public void A_study_travels_with_its_model_and_series_files_and_outlasts_its_server()
    {
        Scratch.Write("models/carry.ham", Carry);
        Scratch.Write("drift.ham", Drift);
        Scratch.Write("more/rates.csv", Rates);
        Scratch.Write("prices.csv", Prices);
        var study = $$"""
            data: {file: prices.csv, series: {rate: {file: more/rates.csv}, again: {file: prices.csv, column: price} } }
            models: [{name: models/carry.ham}, {name: mine, source: {{JsonSerializer.Serialize(Drift)}} }]
            estimators: [held, {name: nls, starts: 2}]
            samples: [{name: one}, {name: two, models: drift}]
            """;
        string id;
        using (var first = new Server(Scratch["store"], Plugins))
        {
            id = Command.Ham("jobs", "submit", Scratch.Write("study.yaml", study), "--server", first.Url).Expect(0).Output.Trim();
            first.Process.Kill();
        }

        Unruly.Release();
        var expected = LocalResults(study, Plugins);
        File.Delete(Scratch["models/carry.ham"]);
        using var second = new Server(Scratch["store"], Plugins);
        second.AwaitEnd(id);

        Assert.Equal(expected, second.Results(id));
        Command.Ham("jobs", "fetch", id, "--out", Scratch["fetched"], "--server", second.Url).Expect(0);
        Assert.Equal(Carry, File.ReadAllText(Scratch["fetched/input/carry.ham"]));
        Assert.Equal(Rates, File.ReadAllText(Scratch["fetched/input/rates.csv"]));
    }

    [Fact]
    public void A_study_has_only_its_uploads_and_learns_where_its_models_are_wrong()
    {
        using var server = new Server(Scratch["store"]);
        string Refusal(string data, string models, params (string Field, string Name, string Text)[] files)
        {
            using var form = Server.Form($"{{data: {data}, models: [{models}], estimators: [nls]}}");
            Array.ForEach(files, file => form.Add(new StringContent(file.Text), file.Field, file.Name));
            var (status, body) = server.Send(HttpMethod.Post, "jobs", form);
            Assert.Equal(HttpStatusCode.BadRequest, status);
            return (string)JsonNode.Parse(body)!["detail"]!;
        }

        const string Plain = "prices.csv";
        var (model, rates) = (Scratch.Write("drift.ham", Drift), Scratch.Write("rates.csv", Rates));
        string WithRate(string file) => $"{{file: prices.csv, series: {{rate: {{file: '{file}'}}}}}}";
        (string, string, string) drift = ("model", "drift.ham", Drift), carry = ("model", "carry.ham", Carry);

        AssertPointsAtMistake(Refusal(Plain, "bad.ham", ("model", "bad.ham", Mistaken)));
        AssertPointsAtMistake(Refusal(Plain, $"{{name: bad, source: {JsonSerializer.Serialize(Mistaken)}}}"));
        Assert.Contains("there is no model file", Refusal(Plain, $"'{model}'"));
        Assert.Contains("there is no model '", Refusal(Plain, $"'{Path.ChangeExtension(model, null)}'"));
        Assert.Contains("only its uploaded data", Refusal(WithRate(rates), "carry.ham", carry));
        Assert.Contains("upload it as a second data file", Refusal(WithRate("rates.csv"), "carry.ham", carry));
        Assert.Contains("no column 'rate' for the series rate", Refusal(Plain, "carry.ham", carry));
        Assert.Contains("does not use the uploaded model file 'drift.ham'", Refusal(Plain, "chartist", drift));
        Assert.Contains("Two model files are named 'drift.ham'", Refusal(Plain, "drift.ham", drift, drift));
        Assert.Contains("would be one upload", Refusal(Plain, "a/drift.ham, {name: b/drift.ham, label: b}", drift));
        Assert.Contains("limit of 256 parts", Refusal(Plain, "drift.ham", [.. Enumerable.Repeat(drift, 300)]));

        Scratch.Write("bad.ham", Mistaken);
        Scratch.Write("prices.csv", Prices);
        var study = Scratch.Write("study.yaml", Server.SmallStudy.Replace("chartist", "bad.ham"));
        AssertPointsAtMistake(Command.Ham("jobs", "submit", study, "--server", server.Url).Expect(2).Error);
    }

    [Theory]
    [InlineData("data:\n  file: &f d/p.csv\n  dividend-file: *f\n  series: {a: {file: *f}}\n")]
    [InlineData("data:\n  file: >-\n    d/p.csv\n  dividend-file: './d/p.csv' # d/p.csv\n  series:\n    a: {file: d/p.csv}\n")]
    [InlineData("data: {series: {a: {file: d/p.csv}}, dividend-file: \"d\\\\p.csv\", file: d/p.csv}")]
    public void A_parcel_names_its_files_bare(string yaml)
    {
        var parcel = StudyParcel.Pack(Scratch.Write("study.yaml", yaml), null, Studies.Catalog);

        var data = DataBinder.Peek(YamlNodes.Parse(parcel.Text, ""));
        Assert.Equal(("p.csv", "p.csv", "p.csv"), (data.File, data.JoinedFile, data.Series[0].File));
        Assert.Equal([Scratch["d/p.csv"]], parcel.DataFiles);
    }

    [Fact]
    public void A_file_is_not_sent_where_it_would_also_replace_another_model()
    {
        Scratch.Write("mine/chartist.ham", Drift);
        var study = Scratch.Write("study.yaml", "models: [chartist, {name: mine/chartist.ham, label: mine}]");

        Assert.Contains("rename the file", Assert.Throws<HamException>(() => StudyParcel.Pack(study, null, Studies.Catalog)).Message);
    }

    [Theory]
    [InlineData("""{"models": ["models/my.ham", {"name": "my.ham", "fix": {"a": 1}, "window": 3}]}""", true)]
    [InlineData("""{"models": {"name": "mine", "source": "r = 0"}}""", true)]
    [InlineData("""{"models": "brock-hommes", "data": {"series": {"a": "GS10", "b": {"file": "b.csv", "column": "x"}}}}""", true)]
    [InlineData("""{"models": ["myham"]}""", false)]
    [InlineData("""{"data": {"series": {"a": {"colum": "x"}}}}""", false)]
    public void The_schema_knows_model_files_and_series(string study, bool isValid)
    {
        var schema = JsonSchema.FromText(StudySchema.Create(Studies.Catalog).ToJsonString());

        Assert.Equal(isValid, schema.Evaluate(JsonDocument.Parse(study).RootElement).IsValid);
    }

    private static void AssertPointsAtMistake(string message)
    {
        Assert.Contains("bad.ham:2:9:", message);
        var lines = message.Split('\n');
        var quoted = Array.FindIndex(lines, line => line.Contains("r = m + mispelt"));
        Assert.Equal(lines[quoted].IndexOf("mispelt", StringComparison.Ordinal), lines[quoted + 1].IndexOf('^'));
    }
}
