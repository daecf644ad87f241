using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ham.Host;
using Ham.Service;

namespace Ham.Tests;

/// <summary><c>ham run</c> on a job's archive gives the job's results.</summary>
[Collection(nameof(SharedService))]
[Slow]
public sealed class ArchiveTests(SharedService service) : IDisposable
{
    private const string Drift = "parameter m in [-1, 1]\nparameter s in [0.001, 1]\nr ~ normal(m, s)\n";
    private const string Carry = "series rate\nseries other\nparameter a in [-1, 1]\nparameter s in [0.001, 1]\nr ~ normal(a * (rate[t-1] - other[t-2]), s)\n";

    private const string OddStudy = """
        # Folders and odd names
        data:
          file: data/prices.csv
          fundamental-file: prices (1).csv
          series:
            rate: {file: ../taux/prices.csv}
            other: {file: 'données/利率 #2.csv'}
        models: [a/mine.ham, {name: b/mine.ham, label: other}, modèles/dérive (2)]
        estimators: [{name: nls, starts: 2}]
        """;

    private readonly Scratch scratch = new();

    public static TheoryData<string> ExampleNames => [.. Examples.All.Select(example => example.Name)];

    private static string Prices => File.ReadAllText(Files.SimulatedMarket);

    private static (string Field, string Path, string Text)[] OddFiles =>
    [
        ("data", "data/prices.csv", Prices),
        ("data", "prices (1).csv", Prices),
        ("data", "../taux/prices.csv", Rates(7)),
        ("data", "données/利率 #2.csv", Rates(5)),
        ("model", "a/mine.ham", Carry),
        ("model", "b/mine.ham", Drift),
        ("model", "modèles/dérive (2).ham", Drift),
    ];

    private Server Server => service.Server;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void An_examples_archive_runs(string name)
    {
        var example = Examples.All.Single(example => example.Name == name);
        (string, string, string) Served(string field, string file) => (field, file, Server.Send(HttpMethod.Get, $"examples/{file}").Body);

        var id = Submit([Served("study", example.Study), .. example.Models.Select(file => Served("model", file)), Served("data", example.Data[0])]);

        AssertArchiveRuns(id, example.Study);
        Assert.Equal(example.Data[0], (string?)Server.Job(id)["data"]);
    }

    [Fact]
    public void Folders_and_odd_names_survive_the_form()
    {
        var id = Submit([("study", "my study.yaml", OddStudy), .. OddFiles]);

        AssertArchiveRuns(id, "my study.yaml");
        Assert.StartsWith("# Folders and odd names", File.ReadAllText(scratch["archive/input/my study.yaml"]));
        Assert.Equal(OddStudy, File.ReadAllText(scratch["archive/submitted/my study.yaml"]));
    }

    [Fact]
    public void Folders_and_odd_names_survive_the_terminal_and_give_the_estimates_of_a_local_run()
    {
        Array.ForEach(OddFiles, file => scratch.Write($"work/{file.Path}", file.Text));
        var study = scratch.Write("work/study.yaml", OddStudy);

        var id = Post(StudyParcel.Pack(study, null, Studies.Catalog).ToForm());

        AssertArchiveRuns(id, "study.yaml");
        var local = StudyFile.Load(study, Studies.Catalog);
        var expected = Studies.Run(new StudyPlan(local, DataReader.Read(local.DataToRead()), Studies.Catalog));
        Assert.Equal(Estimates(expected), Estimates(ResultsFile.Parse(Server.Results(id), "")));
    }

    [Fact]
    public void A_posteriors_draws_reach_its_diagnostics_through_the_store()
    {
        const string Study = """
            data: prices.csv
            samples: [{name: short, to: 1915}]
            models: [drift.ham]
            estimators: [{name: bayes, draws: 200}]
            diagnostics:
              - fit-summary
              - ranking
              - residuals
              - {name: forecast, paths: 100}
              - {name: impulse-response, paths: 20}
              - {name: counterfactual, change: m=0, paths: 20}
            """;

        var id = Submit([("study", "study.yaml", Study), ("model", "drift.ham", Drift), ("data", "prices.csv", Prices)]);

        AssertArchiveRuns(id, "study.yaml");
        var draws = JsonNode.Parse(Server.Results(id))!["fits"]![0]!["draws"]!;
        Assert.Equal(4 * 200 * sizeof(double), Convert.FromBase64String((string)draws["values"]!["m"]!).Length);
    }

    [Fact]
    public void A_panel_of_a_system_with_numbered_time_and_empty_cells_gets_a_starter_and_a_preview_and_runs()
    {
        const string Model = "observed x, y\nparameter a in [-1, 1]\nparameter s in [0.01, 9]\nx ~ normal(a * x[t-1], s)\ny ~ normal(a * x, s)\n";
        static string Row(int lab, int t) => $"lab {lab},{t},{(t * t * lab % 7) - 3},{(t == 9 ? "" : $"{(t * lab % 5) - 2}")}\n";
        var rows = Enumerable.Range(1, 3).SelectMany(lab => Enumerable.Range(1, 30).Select(t => Row(lab, t)));
        (string, string, string)[] files = [("model", "pair.ham", Model), ("data", "labs, all.csv", $"the lab,period,x,y\n{string.Concat(rows)}")];

        var study = Answer<Starter>("starter", files).Study;
        var preview = Answer<Checked>("check", [("study", "study.yaml", study), .. files]).Data!;

        Assert.Contains("group: the lab", study);
        Assert.Equal(["group", "period", "x", "y"], preview.Header);
        Assert.Equal<string?[]>(["lab 3", "30", "2", "-2"], preview.Cells[^1]);
        Assert.Contains("Empty cells: 3 of y.", preview.Remarks);
        AssertArchiveRuns(Submit([("study", "study.yaml", study), .. files]), "study.yaml");
    }

    /// <summary>The files are named as 81cf17e and 46d93ba stored them.</summary>
    [Theory]
    [InlineData("data: prices (1).csv\nmodels: [models/my (2).ham]")]
    [InlineData("models: my (2)")]
    [InlineData("data: {price: price}\nsamples: [{models: [{name: ./my (2).ham}]}]")]
    [InlineData("data:\nmodels: [{name: &m 'm/my (2).ham'}]\ntitle: *m")]
    [InlineData("data: {file: other.csv, fundamental-file: ../prices (1).csv}\nmodels: my (2).ham")]
    public void An_earlier_releases_job_gets_a_study_that_finds_its_files(string yaml)
    {
        static JobFile Stored(string role, string name, string text) => new(role, name, System.Text.Encoding.UTF8.GetBytes(text));
        List<JobFile> inputs =
            [Stored("study", "s.yaml", $"{yaml}\nestimators: nls"), Stored("data", "prices _1_.csv", Prices), Stored("model:my _2_.ham", "my _2_.ham", Drift)];

        ReportFolder.Write(scratch.Root, [.. ArchivedInputs.Of(inputs)]);

        var study = StudyFile.Load(scratch["input/s.yaml"], Studies.Catalog);
        Assert.Equal(612, DataReader.Read(study.DataToRead()).Length);
        Assert.Equal(Drift, study.Samples[0].Models[0].Source!.Text);
        Assert.Equal(yaml.Contains("title") ? "m/my (2).ham" : null, study.Title);
    }

    [Fact]
    public void One_upload_does_not_stand_for_two_paths()
    {
        const string Study = "{data: {file: a/p.csv, fundamental-file: b/p.csv}, models: chartist, estimators: nls}";

        var check = Answer<Checked>("check", [("study", "study.yaml", Study), ("data", "a/p.csv", Prices)]);

        Assert.Equal(["b/p.csv"], check.Missing);
        Assert.Contains("b/p.csv", Assert.Single(check.Mistakes).Message);
    }

    private static string Rates(int cycle) =>
        string.Join('\n', DataReader.Read(new(Files.SimulatedMarket)).Dates.Select((date, t) => $"{date:O},{(t % cycle) - 3}").Prepend("date,GS10"));

    private static string Estimates(StudyResults results) => JsonSerializer.Serialize(results.Fits.Select(fit => fit.Parameters));

    private static MultipartFormDataContent Form((string Field, string Name, string Text)[] files)
    {
        var form = new MultipartFormDataContent();
        Array.ForEach(files, file => form.Add(new StringContent(file.Text), file.Field, file.Name));
        return form;
    }

    private T Answer<T>(string route, (string, string, string)[] files) =>
        JsonSerializer.Deserialize<T>(Server.Send(HttpMethod.Post, route, Form(files)).Body, JsonSerializerOptions.Web)!;

    private string Submit((string, string, string)[] files) => Post(Form(files));

    private string Post(HttpContent form)
    {
        var (status, body) = Server.Send(HttpMethod.Post, "jobs", form);
        Assert.True(status == HttpStatusCode.Accepted, body);
        return (string)JsonNode.Parse(body)!["id"]!;
    }

    private void AssertArchiveRuns(string id, string study)
    {
        Server.AwaitEnd(id);
        using var client = new JobsClient(Server.Url, null, CancellationToken.None);
        ReportFolder.Write(scratch["archive"], JobArchive.Read(client.Send(HttpMethod.Get, JobsClient.PathOf(id, "/archive"))));

        InProcess.Ham("run", scratch[$"archive/input/{study}"], "--out", scratch["again"], "--threads", "1").Expect(0);

        Assert.Equal(Server.Results(id), File.ReadAllText(scratch["again/results.json"]));
    }
}
