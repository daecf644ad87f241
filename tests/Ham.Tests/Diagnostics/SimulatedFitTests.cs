using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Ham.Host;
using Ham.Reporting;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>What results, reports and diagnostics make of a fit by simulated moments.</summary>
[Slow]
public sealed class SimulatedFitTests
{
    private const string Source = """
        model ar "Returns that follow an AR(1)"
        parameter rho in [-0.9, 0.9] typical 0.3
        parameter sigma in [0.004, 0.03] typical 0.01
        move = r
        initial move = 0
        r ~ normal(rho * move[t-1], sigma)
        """;

    private const string Smm = "{name: smm, statistics: [sd, 'acf:1'], warm-up: 20, paths: 32, block-size: 20, starts: 10}";

    private static readonly string Model = $"{{name: ar, source: {JsonSerializer.Serialize(Source)}}}";

    private static readonly Lazy<(StudyResults Results, ILookup<string, double> Shares)> Examined = new(() => Run(
        $"{{models: [{Model}], estimators: [{Smm}, nls], diagnostics: [robust-intervals, sensitivity], detrend: none}}"));

    private static StudyResults Results => Examined.Value.Results;

    [Fact]
    public void AFitsFigureIsStoredAndDrawnWithItsCategories()
    {
        var stored = ResultsFile.Parse(Encoding.UTF8.GetString(ResultsFile.ToBytes(Results)), "results.json");
        var files = ReportFiles.Render(stored).ToDictionary(file => file.Path, file => Encoding.UTF8.GetString(file.Content));

        var texts = XElement.Parse(files["figures/all-ar-smm-statistics.svg"]).Descendants().Select(element => element.Value).ToList();
        Assert.Contains("sd", texts);
        Assert.Contains("acf:1", texts);
        Assert.Contains(stored.Fits[0].Figures.Single().Title, files["report.html"]);
        Assert.Contains(ResultTables.SimulatedRanking, files["report.html"]);
        Assert.Contains("acceptance", files["tables/comparison.csv"].Split('\n')[0]);
    }

    [Fact]
    public void ResultsWithoutFiguresOpenAndBrokenRangesAreRefused()
    {
        var json = JsonNode.Parse(ResultsFile.ToBytes(Results))!;
        var ranges = json["fits"]![0]!["figures"]![0]!["layers"]!.AsArray().Single(layer => (string?)layer!["kind"] == "ranges")!;
        ranges["upper"] = null;
        Assert.Contains("upper edge", Assert.Throws<HamException>(() => ResultsFile.Parse(json.ToJsonString(), "results.json")).Message);

        json["fits"]![0]!.AsObject().Remove("figures");
        Assert.Empty(ResultsFile.Parse(json.ToJsonString(), "results.json").Fits[0].Figures);
    }

    [Fact]
    public void TheTerminalShowsEachEstimatorsOwnMeasures()
    {
        var simulated = Print(writer => TerminalReport.Fit(writer, Results.Fits[0]));
        var acceptance = $"{Results.Fits[0].Simulation!.Acceptance:F3}";
        Assert.Contains("acf:1", simulated);
        Assert.Contains($"Acceptance = {acceptance}", simulated);
        Assert.Contains("The search's criterion is", simulated);
        Assert.Contains($"Sum of squares = {Results.Fits[1].SumOfSquares:G6}", Print(writer => TerminalReport.Fit(writer, Results.Fits[1])));
        Assert.Contains(acceptance, Print(writer => TerminalReport.Study(writer, Results)));
    }

    /// <summary>Where two statistics are near linear in two parameters, the projected set is the estimate ± √χ²(2) standard errors.</summary>
    [Theory]
    [InlineData("rho")]
    [InlineData("sigma")]
    public void ARobustSetIsTheProjectedEllipseWhenTheModelIsWellIdentified(string name)
    {
        var table = Finding("robust-intervals").Tables.Single();
        var parameter = Results.Fits[0].Parameter(name);
        var (lower, upper) = (table.Number(name, "robust lower"), table.Number(name, "robust upper"));

        Assert.Equal("closed", table.Cell(name, "robust set").Text);
        Assert.InRange(parameter.Estimate, lower, upper);
        Assert.InRange((upper - lower) / (2 * parameter.StdError * Math.Sqrt(5.991)), 0.9, 1.1);
    }

    [Fact]
    public void SensitivityTriesEachOtherBootstrap()
    {
        var table = Finding("sensitivity").Tables.Single();

        Assert.Equal(
            ["as fitted", "bootstrap: franke-westerhoff", "bootstrap: stationary", "half block-size", "twice block-size"],
            table.Rows.Select(row => row[0].Text));
        Assert.Equal(40, table.Number("twice block-size", "value"));
        Assert.All(table.Rows, row => Assert.InRange(table.Number(row[0].Text!, "acceptance"), 0.5, 1));
    }

    [Theory]
    [InlineData("ar by smm on all")]
    [InlineData("robust-intervals of ar by smm on all")]
    [InlineData("sensitivity of ar by smm on all")]
    public void ALongTaskTellsItsProgress(string title)
    {
        var shares = Examined.Value.Shares[title].Distinct().ToList();

        Assert.True(shares.Count >= 3, $"{shares.Count} shares");
        Assert.All(shares, share => Assert.InRange(share, 0, 1));
    }

    [Fact]
    public void TheBarAddsRunningTasksSharesToTheFinishedOnes()
    {
        using var progress = new ProgressLine(2, ProgressStyle.None);
        progress.Report("first", "a", 0.5);
        progress.Report("first", "a", 0.2);
        progress.Report("second", "b", double.NaN);
        Assert.Equal("[#####               ] 0/2", progress.Bar());

        progress.Advance("first", "a");
        progress.Report("second", "b", 0.5);
        Assert.Equal("[###############     ] 1/2", progress.Bar());
    }

    [Fact]
    public void EveryOtherDiagnosticWorksOrSaysWhyNotAndBriefFitsKeepNoFigure()
    {
        var names = Studies.Catalog.All<IDiagnostic>().Select(diagnostic => diagnostic.Name)
            .Except(["robust-intervals", "sensitivity", "markov-switching", "out-of-sample"]);
        var models = $"{Model}, {{name: full, noise: true, fix: {{sigma_mu: 0.03, tau: 0.15, alpha: 1.5, sigma_e: 0.01}}}}";
        var study = $"{{models: [{models}], estimators: [{Smm}], diagnostics: [{string.Join(", ", names)}], samples: [{{brief: true}}]}}";

        var results = Studies.Run(study);

        Assert.All(results.Fits, fit => Assert.Equal((FitStatus.Ok, 0), (fit.Status, fit.Figures.Count)));
        Assert.All(results.Diagnostics, result => Assert.True(result.Status != DiagnosticStatus.Failed, $"{result.Name}: {result.Reason}"));
        Assert.Contains("smm does not use", results.Diagnostics.Single(result => result is { Name: "kleibergen-paap", Model: "full" }).Reason);
    }

    [Fact]
    public void MonteCarloJudgesTheRobustSetsOfSimulatedMoments()
    {
        var model = $"{{name: ar, source: {JsonSerializer.Serialize(Source)}, at: {{rho: 0.3, sigma: 0.01}}}}";
        var yaml = $"{{models: [{model}], estimators: [{Smm}], diagnostics: [robust-intervals], montecarlo: {{periods: 200, replications: 3}}}}";
        var plan = new StudyPlan(new StudyBinder(Studies.Catalog).Bind(YamlNodes.Parse(yaml, "study.yaml")), null, Studies.Catalog);

        var replications = plan.Tasks.Single().Run(new Dictionary<string, TaskOutput>(), Studies.Context).Replications!;

        Assert.All(replications, replication => Assert.Equal(FitStatus.Ok, replication.Status));
        Assert.InRange(replications.SelectMany(replication => replication.Covered["robust-intervals"]).Count(covered => covered), 5, 6);
    }

    private static DiagnosticResult Finding(string name) => Results.Diagnostics.Single(result => result.Name == name && result.Estimator == "smm");

    private static string Print(Action<TerminalWriter> print)
    {
        using var text = new StringWriter();
        print(new TerminalWriter(text, isTerminal: false));
        return text.ToString();
    }

    private static (StudyResults, ILookup<string, double>) Run(string study)
    {
        var (random, csv) = (new SeededRandom(5), new StringBuilder("date,price\n"));
        double move = 0, price = 4;
        for (var t = 0; t < 600; t++)
        {
            move = (0.3 * move) + (0.01 * random.NextNormal());
            price += move;
            csv.Append($"{new DateOnly(1950, 1, 1).AddMonths(t):O},{Math.Exp(price):R}\n");
        }

        using var scratch = new Scratch();
        var plan = Studies.Plan(study, scratch.Write("prices.csv", csv.ToString()));
        var shares = new System.Collections.Concurrent.ConcurrentBag<(string Title, double Share)>();
        var finished = new StudyRunner(NullLogger<StudyRunner>.Instance)
            .Run(plan, 2, (_, _) => { }, CancellationToken.None, onProgress: (task, share) => shares.Add((task.Title, share)));
        return (plan.Assemble(finished), shares.ToLookup(item => item.Title, item => item.Share));
    }
}
