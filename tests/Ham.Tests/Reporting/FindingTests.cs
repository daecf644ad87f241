using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Ham.Tests;

/// <summary>The opening sentences say what the numbers show, and no more.</summary>
public class FindingTests
{
    private static readonly StudyResults Moments = Studies.Run(
        "{detrend: none, models: [{name: full, noise: true}, chartist], estimators: [{name: xmm, starts: 10}, {name: nls, starts: 10}]}");

    [Fact]
    public void A_leader_alone_in_the_confidence_set_wins_and_its_news_is_a_caution()
    {
        var findings = RankedWinner.Of(Ranking(Ranked("a", 100, 1, "extra-information"), Ranked("b", 112.5, 0.01))).ToList();

        Assert.Equal(
            "a does best in sample, of 2 models: its AIC leads that of b by 12.5. "
            + "The data can tell it from the others: it is alone in the 90% model confidence set.",
            findings[0].Text);
        Assert.True(findings[1].IsCaution);
        Assert.EndsWith("Of the models that see only the past, b does best.", findings[1].Text);
    }

    [Theory]
    [InlineData(1, 0.1, "The data cannot tell it from b (90% model confidence set).")]
    [InlineData(1, double.NaN, "The data cannot tell it from b")]
    [InlineData(0.02, 1, "holds only b.")]
    public void A_lead_that_the_set_does_not_back_is_not_claimed(double ownP, double rivalP, string expected)
    {
        var finding = RankedWinner.Of(Ranking(Ranked("a", 100, ownP), Ranked("b", 101, rivalP), Ranked("c", 150, 0))).Single();

        Assert.Contains(expected, finding.Text);
        Assert.DoesNotContain("alone", finding.Text);
    }

    [Fact]
    public void A_lead_too_small_to_print_is_a_tie() =>
        Assert.Contains("by under 0.05, which is a tie.", RankedWinner.Of(Ranking(Ranked("a", 100, 1), Ranked("b", 100.001, 1))).Single().Text);

    [Fact]
    public void The_set_is_not_taken_as_a_test_of_a_nested_pair()
    {
        var pair = new RankedPair { First = "a", Second = "b", Nested = true, Vuong = 3, PValue = 0, DieboldMariano = 3, DieboldMarianoP = 0 };

        var finding = RankedWinner.Of(Ranking(Ranked("a", 100, 1), Ranked("b", 120, 0)) with { Pairs = [pair] }).Single();

        Assert.Contains("does not hold for b", finding.Text);
    }

    [Fact]
    public void Without_a_ranking_the_smallest_error_is_named_as_untested()
    {
        var best = Moments.Comparison.MinBy(measures => measures.Rmse)!;

        Assert.StartsWith($"{best.Model} by {best.Estimator} has the smallest error", Moments.Findings[0]);
        Assert.Contains("No test was run", Moments.Findings[0]);
    }

    [Fact]
    public void Likelihoods_in_other_units_are_compared_as_those_of_the_price()
    {
        var results = Studies.Run("{detrend: none, models: [random-walk, garch], estimators: [{name: ml, starts: 4}], diagnostics: [ranking]}");
        var (best, next) = (results.Rankings[0].Models[0], results.Rankings[0].Models[1]);

        var finding = (results with { Rankings = [] }).Findings[0];

        Assert.StartsWith($"{best.Label} does best of 2: its AIC for the log price leads that of {next.Label} by {next.Aic - best.Aic:F1}.", finding);
    }

    [Fact]
    public void Rejections_follow_the_p_values_and_an_estimator_without_a_test_is_not_counted()
    {
        Assert.True(Moments.Fits.Single(fit => fit is { Label: "chartist", Estimator: "xmm" }).Test!.PValue < 0.05);
        Assert.True(Moments.Fits.Single(fit => fit is { Label: "full", Estimator: "xmm" }).Test!.PValue > 0.05);
        Assert.Contains("Rejected at 5% by its own test: chartist. Not rejected at 5%, which is no proof of a model: full.", Moments.Findings);
    }

    [Theory]
    [InlineData(-0.4, "Tracks the return worse than a constant does (R² -0.40): full (by xmm).")]
    [InlineData(-0.001, null)]
    public void A_fit_clearly_worse_than_a_constant_is_named(double rSquared, string? expected)
    {
        var results = Moments with { Comparison = [Moments.Comparison[0] with { RSquared = rSquared }] };

        Assert.Equal(expected, results.Findings.SingleOrDefault(text => text.Contains("constant")));
    }

    [Fact]
    public void Explosive_fits_and_weak_parameters_are_named()
    {
        Warning[] warnings = [new("explosive", ""), new(WarningCodes.WeakIdentification, "") { Parameters = ["alpha", "eta"] }];

        var findings = FitFindings.Of([Moments.Fits[0] with { Warnings = warnings }, Moments.Fits[1] with { Warnings = [] }], []).ToList();

        Assert.Equal("Explodes when simulated at its estimate: full (by xmm).", findings[1].Text);
        Assert.EndsWith("in at least one fit, so the usual intervals may mislead: full (eta, alpha).", findings[2].Text);
    }

    [Fact]
    public void Variants_that_share_a_weak_parameter_are_counted()
    {
        FitResult Variant(int number) => Moments.Fits[0] with
        {
            Label = $"variant {number}",
            Warnings = [new(WarningCodes.WeakIdentification, "") { Parameters = number < 2 ? ["alpha", "eta"] : ["alpha"] }],
        };

        var findings = FitFindings.Of([.. Enumerable.Range(0, 5).Select(Variant)], []);

        Assert.EndsWith("mislead: alpha (in all 5 models) and eta (in 2).", findings.Last().Text);
    }

    [Theory]
    [InlineData(1.0, 1)]
    [InlineData(2.0, 0)]
    public void Simulated_moments_compete_only_under_the_same_weights(double rivalError, int contests)
    {
        FitResult Simulated(string label, double j, double error) => Moments.Fits[0] with
        {
            Label = label,
            Test = new("J", j, 2, Math.Exp(-j / 2)),
            Simulation = new(0.3, [new("mean", 0.5, error, 0.4, 0.1)]),
        };

        var findings = UnrankedWinner.BySimulation([Simulated("a", 4, 1), Simulated("b", 3, rivalError)]).ToList();

        Assert.Equal(contests, findings.Count);
        Assert.All(findings, finding => Assert.Matches("^b matches the statistics best of 2.*2 are not rejected", finding.Text));
    }

    [Fact]
    public void Windows_are_figures_and_counts_and_every_finding_links_to_something()
    {
        var windows = Studies.Run("{models: [chartist], estimators: [{name: xmm, starts: 2}], samples: [{windows: {kind: rolling, length: 120, step: 24}}]}");
        var released = ResultsFile.Read(Path.Combine(Files.Root, "tests", "released", "study", "results.json"));

        Assert.DoesNotContain(Page(windows).Descendants("td"), cell => cell.Value.Contains("chartist"));
        foreach (var results in new[] { windows, released, Moments })
        {
            var page = Page(results);
            var opening = page.Descendants("section").First();
            var ids = page.Descendants().Attributes("id").Select(id => $"#{id.Value}").ToHashSet();
            Assert.NotEmpty(results.Findings);
            Assert.Equal(results.Findings, opening.Descendants("li").Select(item => item.Nodes().OfType<XText>().First().Value.TrimEnd()));
            Assert.All(opening.Descendants("a"), link => Assert.Contains(link.Attribute("href")!.Value, ids));
        }
    }

    [Fact]
    [Slow]
    public void One_fit_writes_its_report_and_prints_the_same_bytes()
    {
        using var scratch = new Scratch();
        string[] fit = ["fit", Files.SimulatedMarket, "--model", "chartist", "--starts", "4", "--json"];

        var printed = Command.Ham([.. fit, "--out", scratch["out"]]).Expect(0).Output;

        var stored = JsonNode.Parse(File.ReadAllText(scratch["out/results.json"]))!;
        Assert.Equal(Command.Ham(fit).Output, printed);
        Assert.StartsWith("The J test rejects chartist at 5%", (string)stored["findings"]![0]!);
        Assert.Equal("fits", (string)stored["findingsEvidence"]![0]!);
        Assert.Contains("The J test rejects chartist", File.ReadAllText(scratch["out/report.html"]));
    }

    [Fact]
    [Slow]
    public void The_details_of_a_fit_hold_its_fitted_rows_and_add_nothing_else()
    {
        string[] fit = ["fit", Files.SimulatedMarket, "--model", "lux", "--estimator", "nls", "--starts", "2", "--from", "1910-01", "--json"];

        var whole = JsonNode.Parse(Command.Ham([.. fit, "--details"]).Expect(0).Output)!.AsObject();

        var details = whole["details"]!;
        var errors = details["return"]!.AsArray().Zip(details["fitted"]!.AsArray(), (real, model) => (double)real! - (double)model!);
        Close.Absolute((double)whole["sumOfSquares"]!, errors.Sum(error => error * error), 1e-12);
        Assert.Equal($"{whole["sample"]!["from"]}-01", (string)details["dates"]![0]!);
        Assert.StartsWith("lux by nls", (string)details["summary"]!);
        whole.Remove("details");
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Command.Ham(fit).Output), whole));
    }

    [Fact]
    public void The_journal_table_names_the_method_that_the_options_choose()
    {
        var results = Studies.Run("{models: [chartist], estimators: [{name: el, divergence: exponential-tilting, starts: 2}]}");

        var table = ReportFiles.Render(results).Single(file => file.Path.EndsWith(".md", StringComparison.Ordinal));

        Assert.Contains("Estimated by exponential tilting.", System.Text.Encoding.UTF8.GetString(table.Content));
    }

    private static XElement Page(StudyResults results) =>
        XDocument.Parse(System.Text.Encoding.UTF8.GetString(ReportFiles.RenderPage(results).Content)).Root!;

    private static RankingResult Ranking(params RankedModel[] models) => new("sample", "ranking", OutOfSample: false, 500, models, []);

    private static RankedModel Ranked(string label, double aic, double setP, params string[] warnings) => new()
    {
        Label = label,
        LogLikelihood = -aic / 2,
        Aic = aic,
        Bic = aic,
        LogEvidence = double.NaN,
        Rmse = 0.01,
        ConfidenceSetP = setP,
        SquaredErrorSetP = 1,
        Warnings = warnings,
    };
}
