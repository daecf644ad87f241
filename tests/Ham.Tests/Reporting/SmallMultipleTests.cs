namespace Ham.Tests;

public sealed class SmallMultipleTests
{
    private const string Pulled = """
        observed y
        parameter rho in [-0.9, 0.9] typical 0.5
        parameter sigma in [0.01, 100] typical 1
        index h = 1..3
        pull = rho * y[t-1]
        part[h] = h * pull
        y ~ normal(pull, sigma)
        output pull
        output part[h]
        """;

    [Theory]
    [InlineData("band-share[1]")]
    [InlineData("forecast-price")]
    [InlineData("counterfactual-share[4]")]
    public void A_diagnostic_of_a_panel_draws_each_group_on_its_own(string name)
    {
        var chart = ResultFigures.All(ReportKinds.Of("laboratory")).Single(figure => figure.Figure.Name == name).Chart;

        Assert.Equal(Enumerable.Range(1, 12).Select(group => $"{group}"), chart.Panels.Select(panel => panel.Title));
        AssertTimeRunsForward(chart);
        Assert.Distinct(chart.Figure.Layers.Select(layer => layer.Label));
    }

    [Fact]
    public void A_band_lies_on_its_own_groups_line()
    {
        using var folder = new Scratch();
        var random = new Random(1);
        var rows = from firm in "abc"
                   from period in Enumerable.Range(1, 20)
                   select FormattableString.Invariant($"{firm},{period},{random.NextDouble():F3}");
        var data = folder.Write("panel.csv", string.Join('\n', rows.Prepend("firm,period,y")));
        var results = Studies.Run($"{{data: {{group: firm}}, models: [{AfterFit.Entry(Pulled)}], estimators: [ml], diagnostics: [fraction-band]}}", data);

        var chart = ResultFigures.All(results).Single(figure => figure.Figure.Name == "output-pull").Chart;

        Assert.Equal(["a", "b", "c"], chart.Panels.Select(panel => panel.Title));
        AssertTimeRunsForward(chart);
        foreach (var panel in chart.Panels)
        {
            var (line, band) = (panel.Layers[0], panel.Layers.Single(layer => layer.Kind == LayerKind.Band));
            Assert.InRange(line.Y[^1], band.Y[^1], band.Upper![^1]);
        }
    }

    [Theory]
    [InlineData("forecast", "forecast-")]
    [InlineData("impulse-response", "impulse-response-y-")]
    public void The_elements_of_an_output_share_a_figure(string diagnostic, string prefix)
    {
        var fit = AfterFit.At(Pulled, AfterFit.Rows(("y", [1, 2, 0.5, -1, 0.3])));

        var figures = fit.Run(diagnostic, ("paths", 16)).Figures;

        Assert.Equal([$"{prefix}y", $"{prefix}pull", $"{prefix}part"], figures.Select(figure => figure.Name));
        Assert.Equal(["part[1]", "part[2]", "part[3]"], SmallMultiples.Of(figures[2], sample: null).Panels.Select(panel => panel.Title));
        Assert.Empty(SmallMultiples.Of(figures[1], sample: null).Panels);
    }

    [Fact]
    public void A_panels_forecast_has_an_answer_from_its_table()
    {
        var forecast = ReportKinds.Of("laboratory").Diagnostics.Single(result => result.Label == "forecast");
        var median = forecast.Tables[0].Columns.ToList().IndexOf("median");

        var ends = forecast.Tables[0].Rows.Where(row => row[1].Text == "price" && row[2].Number == 3).OrderBy(row => row[median].Number).ToList();

        string At(IReadOnlyList<Cell> row) => FormattableString.Invariant($"{row[median].Number:G4} in group '{row[0].Text}'");
        Assert.Equal($"The median forecasts of price at step 3 run from {At(ends[0])} to {At(ends[^1])}.", forecast.Answer);
    }

    private static void AssertTimeRunsForward(Chart chart) =>
        Assert.All(chart.Panels.SelectMany(panel => panel.Layers), layer => Assert.Equal(layer.X.Order(), layer.X));
}
