using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Ham.Reporting;

namespace Ham.Tests;

/// <summary>A result says what was done to get it.</summary>
public class SelfDescriptionTests
{
    private const string RandomWalk = "models: [random-walk], estimators: [{name: ml, starts: 2}]";

    [Theory]
    [InlineData("", true)]
    [InlineData(", detrend: none", false)]
    public void A_removed_trend_is_said_in_every_output(string setting, bool isRemoved)
    {
        var results = Studies.Run($"{{{RandomWalk}{setting}}}");
        var files = Rendered(results);
        string[] outputs =
        [
            Printed(writer => TerminalReport.Fit(writer, results.Fits[0])),
            Printed(writer => TerminalReport.Study(writer, results)),
            files["report.html"],
            files["tables/estimates.tex"],
            .. files.Where(file => file.Key.StartsWith("tables/journal-", StringComparison.Ordinal)).Select(file => file.Value),
        ];

        Assert.Equal(6, outputs.Length);
        Assert.All(outputs, text => Assert.Equal(isRemoved, text.Contains("linear trend", StringComparison.Ordinal)));
        Assert.Equal(isRemoved, (bool)JsonNode.Parse(ResultsFile.ToBytes(results))!["fits"]![0]!["sample"]!["detrended"]!);
    }

    [Fact]
    public void A_removed_trend_is_said_of_windows_and_of_a_file_whose_fits_do_not_record_it()
    {
        var windows = Studies.Run($"{{{RandomWalk}, samples: [{{windows: {{length: 400, step: 100}}}}]}}");
        var older = JsonNode.Parse(ResultsFile.ToBytes(Studies.Run($"{{{RandomWalk}}}")))!;
        older["fits"]![0]!["sample"]!.AsObject().Remove("detrended");

        Assert.Contains("linear trend removed", Printed(writer => TerminalReport.Study(writer, windows)));
        Assert.Contains("linear trend removed", Rendered(windows)["report.html"]);
        Assert.Contains("linear trend removed", Rendered(ResultsFile.Parse(older.ToJsonString(), "older"))["report.html"]);
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("nls")]
    [InlineData("gmm")]
    [InlineData("xmm")]
    [InlineData("el")]
    [InlineData("smm")]
    public void Given_values_are_not_passed_off_as_estimates(string estimator)
    {
        var fit = PercentReturns.Fit(PercentReturns.Normal(600, mean: 0, sd: 2), "{name: random-walk, at: {mu: 0, sigma: 0.02}}", estimator);

        Assert.Contains("given with 'at', and not estimated", fit.Warnings.Single(warning => warning.Code == "given-point").Message);
    }

    [Fact]
    public void A_posterior_is_refused_a_given_point() =>
        Assert.Contains("not a point", Assert.Throws<HamException>(() => Studies.Fit("{name: random-walk, at: {mu: 0, sigma: 0.02}}", "bayes")).Message);

    [Fact]
    public void A_rankings_benchmarks_have_cut_intervals_and_stay_out_of_the_journals_table()
    {
        var results = Studies.Run($"{{{RandomWalk}, detrend: none, diagnostics: [ranking], samples: [{{to: 1915-12}}]}}");
        var garch = results.Fits.Single(fit => fit.Label == "garch");

        Assert.Contains(garch.Parameters, parameter => parameter.Name != "mu" && parameter.Lower < 0);
        Assert.All(PrintedInterval.Of(garch, results).Where(each => each.Parameter.Name != "mu"), each => Assert.False(each.Lower < 0));
        Assert.Equal("random-walk", JournalTable.All(results).Single().Parts.Single().Columns.Single().Fit.Label);
    }

    [Fact]
    public void A_skipped_diagnostic_is_named_in_the_terminal_with_its_reason()
    {
        var results = Studies.Run($"{{{RandomWalk}, diagnostics: [fraction-band]}}");
        var skipped = results.Diagnostics.Single(result => result.Status == DiagnosticStatus.Skipped);

        var text = Printed(writer => TerminalReport.Study(writer, results));

        Assert.Contains("fraction-band was skipped for random-walk by ml", text);
        Assert.Contains(skipped.Reason!, text);
    }

    [Fact]
    public void A_band_breaks_where_it_has_no_values_and_a_lone_value_is_still_drawn()
    {
        const double None = double.NaN;
        static int Count(string paint, double[] lower)
        {
            var band = new Layer(LayerKind.Band, "band", [0, 1, 2, 3, 4, 5, 6], lower) { Upper = [.. lower.Select(value => value + 1)] };
            var shapes = XElement.Parse(SvgFigure.Render(new Figure("a", "A", [band]))).Descendants();
            return shapes.Count(shape => shape.Attribute(paint)?.Value.StartsWith("#505050", StringComparison.Ordinal) == true);
        }

        Assert.Equal(Count("fill", [1, 2, 1, 2, 1, 2, 1]) + 1, Count("fill", [1, 2, None, 2, 1, None, None]));
        Assert.Equal(Count("stroke", [1, 2, None, 2, 1, None, None]) + 1, Count("stroke", [1, 2, None, 2, 1, None, 1]));
    }

    [Theory]
    [InlineData(-2.34e-13, "-2.3e-13")]
    [InlineData(5.1e-40, "5.1e-40")]
    public void A_tiny_coefficient_keeps_its_digits(double value, string text)
    {
        var fit = Studies.Fit("random-walk", "{name: ml, starts: 2}");
        var tiny = fit with { Parameters = [fit.Parameters[0] with { Estimate = value }] };

        Assert.Contains(text, Printed(writer => TerminalReport.Fit(writer, tiny)));
    }

    [Fact]
    public void Monte_Carlo_measures_the_interval_that_a_fit_reports()
    {
        var results = MonteCarlo(new Estimate { Values = [0.1, 0.1], Covariance = [[1e-8, 0], [0, 1]], Intervals = [(-0.1, 0.2), (0.05, 0.15)] });
        var (mu, sigma) = (results.MonteCarlo[0].Parameters[0], results.MonteCarlo[0].Parameters[1]);

        Assert.Equal((1, 0), (mu.Coverage["wald"].Value, sigma.Coverage["wald"].Value));
        Assert.Equal(0.3, mu.MedianLength!["wald"], 1e-12);
        Assert.Contains("the estimator's own interval", Printed(writer => TerminalReport.Study(writer, results)));
    }

    [Fact]
    public void Monte_Carlo_with_no_estimate_leads_with_the_cause_and_gives_no_coverage()
    {
        var results = MonteCarlo(new Estimate { Status = FitStatus.Failed, Reason = "It broke." });

        Assert.Matches("^Every replication of random-walk failed.*It broke", Assert.Single(results.Findings));
        Assert.True(double.IsNaN(results.MonteCarlo[0].Parameters[0].Coverage["wald"].Value));
        Assert.DoesNotContain("Coverage", Printed(writer => TerminalReport.Study(writer, results)));
    }

    [Fact]
    public void A_filtered_fit_has_a_summary_of_its_forecasts()
    {
        const string Model = "{name: sv, at: {mu: 0, beta: 1.5, phi: 0.5, sigma: 0.2}}";

        var results = Studies.Run($"{{models: [{Model}], estimators: [ml], diagnostics: [fit-summary], samples: [{{to: 1905-12}}]}}");

        Assert.All(results.Diagnostics, result => Assert.Equal(DiagnosticStatus.Ok, result.Status));
        Assert.Equal("ecdf", results.Diagnostics.SelectMany(result => result.Figures).Single().Name);
    }

    private static StudyResults MonteCarlo(Estimate answer)
    {
        const string Study = "{models: [{name: random-walk, at: {mu: 0, sigma: 0.02}}], estimators: [canned], "
            + "montecarlo: {periods: 50, replications: 4, lengths: 2}}";
        var catalog = Studies.With(new CannedEstimator(answer));
        return Studies.Run(new StudyPlan(new StudyBinder(catalog).Bind(YamlNodes.Parse(Study, "study.yaml")), null, catalog));
    }

    private static Dictionary<string, string> Rendered(StudyResults results) =>
        ReportFiles.Render(results).ToDictionary(file => file.Path, file => Encoding.UTF8.GetString(file.Content));

    /// <summary>The terminal's text, with its wrapped lines joined.</summary>
    private static string Printed(Action<TerminalWriter> print)
    {
        using var text = new StringWriter();
        print(new TerminalWriter(text, isTerminal: false));
        return string.Join(' ', text.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }
}
