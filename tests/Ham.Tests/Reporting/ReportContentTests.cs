using System.Text;
using System.Text.RegularExpressions;

namespace Ham.Tests;

/// <summary>Each kind of report gives its answer, in words and figures that suit its data.</summary>
[Slow]
public class ReportContentTests
{
    [Fact]
    public void A_replication_counts_under_each_set_of_conventions_and_has_one_column_of_the_paper()
    {
        var results = ReportKinds.Of("replication");

        Assert.Equal(
            "Ham reproduces 2 of the 2 printed figures of A paper, under the 'published' conventions. Under 'stated' it matches 1 of 2.",
            results.Findings[0]);
        Assert.Contains("'stated' means what they wrote", results.Findings[1]);
        Assert.Matches(@"in the paper.*Ham under 'published'.*Ham under 'stated'.*>0\.023457<", Page(results));
        Assert.Equal(["figure", "printed", "published", "stated", "reproduced"], results.Reference!.Tables[0].Columns);
    }

    [Fact]
    public void A_Monte_Carlo_study_says_what_was_run_and_judges_bias_and_each_kind_of_interval()
    {
        var results = ReportKinds.Of("monte-carlo");
        var run = results.MonteCarlo.Single();
        var sigma = run.Parameters[1] with { Bias = new(-0.004, 0.001), Coverage = new() { ["wald"] = new(0.95, 0.02), ["robust"] = new(0.5, 0.05) } };

        var findings = (results with { MonteCarlo = [run with { Parameters = [sigma] }] }).Findings;

        Assert.StartsWith("Ham simulated 100 samples of 50 periods from random-walk", findings[0]);
        Assert.EndsWith("sigma of random-walk (-0.004 on a truth of 0.02).", findings[1]);
        Assert.EndsWith("the lowest coverage is 0.95.", findings[2]);
        Assert.Equal("The 95% set of 'robust' holds the truth too seldom for sigma of random-walk (0.50).", findings[3]);
    }

    [Theory]
    [InlineData("system")]
    [InlineData("laboratory")]
    [InlineData("panel")]
    public void A_system_is_not_spoken_of_as_a_market(string kind)
    {
        var results = ReportKinds.Of(kind);
        using var terminal = new StringWriter();
        TerminalReport.Study(new TerminalWriter(terminal, isTerminal: false), results);
        TerminalReport.Fit(new TerminalWriter(terminal, isTerminal: false), results.Fits[0], measures: results.Comparison);

        var journal = JournalMarkdown.Render(JournalTable.All(results).Single());

        Assert.DoesNotMatch(@"log price|\breturns?\b|fundamental|conventions|Ham report|‘all’", Page(results) + terminal + journal);
    }

    [Fact]
    public void A_system_has_a_figure_and_measures_for_each_series_and_its_dynamics_an_answer()
    {
        var results = ReportKinds.Of("system");
        var equations = results.Fits[0].Series!.Equations;
        var errors = equations[0].Actual.Zip(equations[0].Expected, (real, fitted) => real - fitted).Where(double.IsFinite);

        Assert.Equal(equations.Select(equation => equation.Name), results.Comparison.Select(measures => measures.Series));
        Assert.Equal(Math.Sqrt(errors.Average(error => error * error)), results.Comparison[0].Rmse, 12);
        Assert.Equal(3, ResultFigures.All(results).Count(figure => figure.Figure.Name.StartsWith("fitted-", StringComparison.Ordinal)));
        Assert.Contains(results.Findings, finding => finding.StartsWith("Without noise, the model", StringComparison.Ordinal));
    }

    [Fact]
    public void Many_groups_are_summarised_and_drawn_on_numbered_periods()
    {
        var results = ReportKinds.Of("panel");

        var fitted = ResultFigures.All(results).Single(figure => figure.Figure.Name == "fitted-y");
        var journal = JournalMarkdown.Render(JournalTable.All(results).Single());

        Assert.Equal(SmallMultiples.MostPanels, fitted.Chart.Panels.Count);
        Assert.All(fitted.Chart.Panels, panel => Assert.Equal(20, panel.Layers[0].X.Count));
        Assert.DoesNotContain("1970", string.Concat(Regex.Matches(fitted.Svg, ">[^<]+<")));
        Assert.Matches(@"level by group +\| yes[\s\S]*Groups +\| +30", journal);
        Assert.DoesNotContain("firm", journal);
    }

    [Theory]
    [InlineData("agents", "output-n", "5% to 95%, 25% to 75%, median")]
    [InlineData("laboratory", "output-share", "share[1], share[2], share[3], share[4]")]
    public void An_indexed_output_is_one_figure(string kind, string name, string layers)
    {
        var figures = ResultFigures.All(ReportKinds.Of(kind)).Select(figure => figure.Figure);

        var output = figures.Single(figure => figure.Name.StartsWith(name, StringComparison.Ordinal));

        Assert.Equal(layers, string.Join(", ", output.Layers.Select(layer => layer.Label)));
    }

    [Fact]
    public void A_ranked_model_has_one_AIC_and_data_without_a_fundamental_are_drawn_without()
    {
        var results = ReportKinds.Of("ranking");
        var sample = results.Samples[0];
        var priceAlone = results with { Samples = [sample with { Fundamental = [.. sample.Price.Select(_ => 4.0)] }] };

        Assert.DoesNotMatch("AIC (= )?-?[0-9]", Page(results));
        Assert.Equal((2, 1), (ResultFigures.All(results)[0].Figure.Layers.Count, ResultFigures.All(priceAlone)[0].Figure.Layers.Count));
    }

    [Fact]
    public void A_column_s_kind_decides_its_digits_and_its_heading_does_only_where_no_kind_is_given()
    {
        var table = new Table("t", "", ["p-value", "size"], [[1e-5, 1e-5]]);
        static string[] Shown(Table table) => [.. table.Rows[0].Select((cell, j) => Numbers.Column(table, j)(cell))];

        Assert.Equal(["<0.001", "1.0e-5"], Shown(table));
        Assert.Equal(["1.0e-5", "<0.001"], Shown(table.With(ColumnKind.PValue, "size")));
    }

    private static string Page(StudyResults results) => Encoding.UTF8.GetString(ReportFiles.RenderPage(results).Content);
}
