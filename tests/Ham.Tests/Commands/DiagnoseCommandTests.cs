using System.Text.Json.Nodes;
using Ham.Host;
using Microsoft.Extensions.DependencyInjection;

namespace Ham.Tests;

public sealed class DiagnoseCommandTests : IDisposable
{
    private const string Echo = "parameter phi in [-1, 1]\nparameter sigma in [0.001, 1] typical 0.02\nr ~ normal(phi * r[t-3], sigma)\n";
    private const string Pairs = "models: [echo.ham, random-walk]\nestimators: [{name: ml, starts: 2}]\n";

    private readonly Scratch scratch = new();

    public DiagnoseCommandTests()
    {
        scratch.Write("market.csv", File.ReadAllBytes(Released("study/market.csv")));
        scratch.Write("echo.ham", Echo);
    }

    private string[] Fit => ["fit", scratch["market.csv"], "--model", scratch["echo.ham"], "--starts", "2"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Diagnosing_saved_results_gives_what_the_study_would_have_given()
    {
        var whole = Read(RunStudy("whole.json", "diagnostics: [dickey-fuller, fit-summary, ranking]"));
        var later = RunStudy("later/results.json", "diagnostics: [dickey-fuller]");

        var printed = InProcess.Ham("diagnose", later, "fit-summary", "ranking").Expect(0).Output;

        Assert.All((string[])["diagnostics", "rankings", "fits", "findings"], key => AssertSame(whole[key], Read(later)[key]));
        AssertSame(whole["provenance"]!["study"], Read(later)["provenance"]!["study"]);
        Assert.Contains("Moments of the real and the fitted returns", printed);
        Assert.Contains("Ranking", File.ReadAllText(scratch["later/report.html"]));
    }

    [Fact]
    public void A_fit_is_diagnosed_alike_at_once_and_from_its_json()
    {
        string[] options = ["--set", "counterfactual.change=phi=0,sigma=0.01,counterfactual.paths=20", "--set", "counterfactual.label=calm"];
        var atOnce = InProcess.Ham([.. Fit, "--json", "--diagnose", "fit-summary,counterfactual", "--diagnose", "ranking", .. options]).Json;
        var saved = scratch.Write("fit.json", InProcess.Ham([.. Fit, "--json"]).Expect(0).Output);

        var later = InProcess.Ham(["diagnose", saved, "fit-summary", "counterfactual", "ranking", "--data", scratch["market.csv"], "--json", .. options]).Json;

        AssertSame(atOnce, later);
        AssertSame(later, Read(saved));
        var calm = later["diagnostics"]!.AsArray().Single(result => (string)result!["label"]! == "calm")!;
        Assert.Matches("phi ?= ?0, sigma ?= ?0.01", (string)calm["answer"]!);
        Assert.Contains("== fit-summary ==", InProcess.Ham([.. Fit, "--diagnose", "fit-summary"]).Expect(0).Output);
    }

    [Fact]
    public void The_saved_estimate_is_used_and_not_found_again()
    {
        var fit = InProcess.Ham([.. Fit, "--json"]).Json;
        fit["parameters"]![0]!["estimate"] = 0.75;
        var saved = scratch.Write("fit.json", fit.ToJsonString());

        InProcess.Ham("diagnose", saved, "fit-summary", "--data", scratch["market.csv"], "--out", scratch["out"]).Expect(0);

        var results = ResultsFile.Read(scratch["out/results.json"]);
        Assert.Equal(0.75 * results.Samples[0].Return[^4], results.Fits[0].Series!.Return[^1], 1e-12);
        AssertSame(fit, Read(saved));
    }

    [Fact]
    public void Other_data_are_refused_and_an_edited_model_file_changes_nothing()
    {
        var (study, fit) = (RunStudy("out/saved.json", ""), scratch.Write("fit.json", InProcess.Ham([.. Fit, "--json"]).Expect(0).Output));
        var expected = InProcess.Ham("diagnose", study, "fit-summary", "--json").Json;
        scratch.Write("echo.ham", Echo.Replace("t-3", "t-1"));
        AssertSame(expected, InProcess.Ham("diagnose", study, "fit-summary", "--json").Json);

        var lines = File.ReadAllLines(scratch["market.csv"]);
        scratch.Write("moved.csv", File.ReadAllBytes(scratch["market.csv"]));
        lines[50] = lines[50][..8] + lines[51][8..];
        File.WriteAllLines(scratch["market.csv"], lines);

        Assert.Contains("market.csv is not the data of", Refusal("diagnose", study, "fit-summary"));
        Assert.Contains("some date or number differs", Refusal("diagnose", fit, "fit-summary", "--data", scratch["market.csv"]));
        Assert.Contains("Give the data with --data FILE", Refusal("diagnose", fit, "fit-summary"));
        Assert.Contains("Leave the flag out", Refusal("diagnose", study, "fit-summary", "--data", scratch["moved.csv"], "--price", "fundamental"));
        AssertSame(expected, InProcess.Ham("diagnose", study, "fit-summary", "--data", scratch["moved.csv"], "--json").Json);
    }

    [Fact]
    public void A_model_that_no_longer_gives_the_saved_values_is_refused()
    {
        var study = RunStudy("out/saved.json", "");
        File.WriteAllText(study, File.ReadAllText(study).Replace("phi * r[t-3]", "-phi * r[t-3]"));

        Assert.Contains("no longer gives the saved fitted values", Refusal("diagnose", study, "fit-summary"));
    }

    [Fact]
    public void A_diagnostic_with_other_options_is_added_beside_the_saved_one_and_a_repeat_is_not()
    {
        var study = RunStudy("out/saved.json", "diagnostics: [fit-summary]");

        InProcess.Ham("diagnose", study, "fit-summary").Expect(0);
        InProcess.Ham("diagnose", study, "fit-summary", "--set", "fit-summary.models=echo").Expect(0);

        var counts = ResultsFile.Read(study).Diagnostics.CountBy(result => result.Label);
        Assert.Equal([new("fit-summary", 3), new("fit-summary-2", 2)], counts);
    }

    [Theory]
    [InlineData("there is no diagnostic 'rankng'", "rankng")]
    [InlineData("there is no option 'lgs'", "ranking", "--set", "ranking.lgs=2")]
    [InlineData("is refused: it needs a sample with windows", "out-of-sample")]
    public void A_mistake_leaves_the_results_as_they_were(string expected, params string[] words)
    {
        var study = RunStudy("out/saved.json", "");
        var before = File.ReadAllBytes(study);

        Assert.Contains(expected, Refusal(["diagnose", study, .. words]));
        Assert.Equal(before, File.ReadAllBytes(study));
    }

    [Theory]
    [InlineData("1.1/results.json.gz", "lacks the 'draws' of random-walk by bayes")]
    [InlineData("study/results.json", "Added to")]
    public void Results_of_a_release_are_diagnosed_and_lose_nothing(string name, string said)
    {
        var content = name.EndsWith(".gz", StringComparison.Ordinal) ? ReleasedFileTests.Unpack(Released(name)) : File.ReadAllBytes(Released(name));
        var saved = scratch.Write("old/saved.json", content);

        var outcome = InProcess.Ham("diagnose", saved, "fit-summary", "--set", "label=added").Expect(0);

        Assert.Contains(said, outcome.Error);
        Assert.Contains(ResultsFile.Read(saved).Diagnostics, result => result is { Label: "added", Status: DiagnosticStatus.Ok, Tables.Count: > 0 });
        var before = JsonNode.Parse(content)!.AsObject();

        // The sentences are derived afresh whenever the file is written.
        before.Remove("findings");
        before.Remove("findingsEvidence");
        AssertHolds(before, Read(saved));
    }

    [Fact]
    public void Every_fit_that_the_second_release_saved_has_a_forecast_and_residuals()
    {
        var saved = scratch.Write("old/saved.json", ReleasedFileTests.Unpack(Released("1.1/results.json.gz")));

        InProcess.Ham("diagnose", saved, "forecast", "residuals", "--set", "forecast.paths=64,forecast.particles=64,residuals.particles=64").Expect(0);

        var results = ResultsFile.Read(saved);
        var added = results.Diagnostics.Where(result => result.Name != "ranking").ToList();
        Assert.Equal(8, added.Count);
        Assert.All(added, result => Assert.Equal(result.Name, result.Tables[0].Name));
    }

    [Fact]
    public void A_fit_that_a_release_printed_says_what_it_lacks()
    {
        var fit = JsonNode.Parse(ReleasedFileTests.Unpack(Released("1.1/results.json.gz")))!["fits"]![0]!;

        Assert.Contains("lacks 'origin'", Refusal("diagnose", scratch.Write("fit.json", fit.ToJsonString()), "fit-summary"));
    }

    [Fact]
    public void Intervals_at_another_level_are_of_the_fits_own_kind()
    {
        const double Normal90 = 1.6448536269514722, Student90On11 = 1.7958848187036691;
        string[] panel = [Path.Combine(Files.Root, "examples", "simulated-lab.csv"), "--group", "market", "--set", "std-errors=cluster"];
        var level = scratch.Write("level.ham", "observed price\nparameter a in [0, 2]\nprice ~ normal(a * price[t-1], 1)");
        string[] byGroup = ["fit", .. panel, "--model", level, "--starts", "2"];
        foreach (var (words, critical) in new[] { (Fit, Normal90), (byGroup, Student90On11) })
        {
            var fit = InProcess.Ham([.. words, "--json", "--derived", words == byGroup ? "twice=2*a" : "twice=2*phi"]).Json;
            var first = fit["parameters"]![0]!;

            var rows = InProcess.Ham("intervals", scratch.Write("fit.json", fit.ToJsonString()), "--level", "0.9", "--json").Json.AsArray();

            Assert.Equal((double)first["estimate"]! + (critical * (double)first["stdError"]!), (double)rows[0]!["upper"]!, 1e-9);
            Assert.Equal(2 * (double)rows[0]!["upper"]!, (double)rows[^1]!["upper"]!, 1e-6);
            first["upper"] = (double)first["upper"]! + 0.01;
            Assert.Contains("intervals of its own kind", Refusal("intervals", scratch.Write("fit.json", fit.ToJsonString()), "--level", "0.9"));
        }
    }

    private static string Released(string name) => Path.Combine(Files.Root, "tests", "released", name);

    private static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllText(path))!;

    private static string Refusal(params string[] words) => InProcess.Ham(words).Expect(2).Error;

    private static void AssertSame(JsonNode? expected, JsonNode? actual)
    {
        AssertHolds(expected, actual);
        AssertHolds(actual, expected);
    }

    /// <summary>Every value of the part is at its place in the whole, which may have more fields and longer lists.</summary>
    private static void AssertHolds(JsonNode? part, JsonNode? whole)
    {
        var children = part switch
        {
            JsonObject map when whole is JsonObject => map.Select(pair => (pair.Value, whole[pair.Key])),
            JsonArray list when whole is JsonArray longer && longer.Count >= list.Count => list.Zip(longer),
            _ => null,
        };
        Assert.True(children is not null || JsonNode.DeepEquals(part, whole), $"{part?.GetPath()} differs.");
        foreach (var (child, other) in children ?? [])
        {
            AssertHolds(child, other);
        }
    }

    /// <summary>A report is slow to draw, and a file has none unless it is named results.json.</summary>
    private string RunStudy(string file, string diagnostics)
    {
        using var services = new ServiceCollection().AddHam(new CommandOptions { Quiet = true, KeptPlugins = InProcess.Plugins }).BuildServiceProvider();
        var session = services.GetRequiredService<Session>();
        var plan = StudyExecution.Plan(StudyFile.Load(scratch.Write("study.yaml", $"data: market.csv\n{Pairs}{diagnostics}"), session.Catalog), session);
        return scratch.Write(file, ResultsFile.ToBytes(plan.Assemble(StudyExecution.Run(plan, session))));
    }
}
