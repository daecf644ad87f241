namespace Ham.Tests;

public sealed class SystemDiagnosticTests
{
    private const string Pooled = "observed y\nseries x\nparameter a in [-2, 2]\nparameter level in [-5, 5] by group\ny ~ normal(level + a * y[t-1] + x / 9, 1)";

    private static readonly OptionValues None = new([]);

    [Theory]
    [InlineData("y ~ normal(a * y[t-1], 0.1)", 1.02, true)]
    [InlineData("y ~ normal(a * y[t-1], 0.1)", 1, false)]
    [InlineData("y ~ normal(a * y[t-1], 0.1)", 0.9, false)]
    [InlineData("g = log(y) - log(y[t-1])\ng ~ normal(a, 0.01)", 0.02, false)]
    public void A_system_is_explosive_only_if_its_changes_grow(string equation, double a, bool isExplosive)
    {
        var columns = Systems.Noise(100, 1, "y");
        columns["y"] = [.. columns["y"].Select(value => 3 + (0.1 * value))];
        var fit = SystemFits.Of($"observed y\nparameter a in [-2, 2]\n{equation}", Systems.Rows(columns, first: 1), "nls");

        Assert.Equal(isExplosive, Check("stability", fit with { Estimate = fit.Estimate with { Values = [a] } }).Length > 0);
    }

    [Fact]
    public void A_panel_is_explosive_in_the_group_whose_own_parameter_is()
    {
        var fit = SystemFits.Of("observed y\nparameter a in [-2, 2] by group\ny ~ normal(a * y[t-1], 1)", PanelSamples.Noise(30, 40), "nls");

        Assert.Empty(Check("stability", fit));
        var warning = Assert.Single(Check("stability", fit with { Estimate = fit.Estimate with { Values = [0.5, 1.1] } }));
        Assert.Contains("4 of 8 paths", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_summary_has_each_equation_on_its_own_rows()
    {
        var columns = Systems.Noise(60, 1, "x", "y");
        columns["y"][7] = double.NaN;
        var sample = Systems.Rows(columns, first: 1);
        var fit = SystemFits.Of("observed x, y\nparameter a in [-2, 2]\nx ~ normal(a * x[t-1], 1)\ny ~ normal(2 * x, 1)", sample, "nls");
        fit = fit with { Series = FittedSeries.Of(fit.Problem.Model, sample, fit.Estimate.Values) };

        var summary = (ISampleDiagnostic)Studies.Catalog.All<IDiagnostic>().Single(one => one.Name == "fit-summary");
        var tables = summary.Run(sample, [fit], None, Studies.Context).Tables;

        var present = Enumerable.Range(1, 59).Where(t => t != 7).ToList();
        Assert.Equal(["moments-1", "correlations-1", "moments-2", "correlations-2"], tables.Select(table => table.Name));
        Close.Relative(sample.Series["x"].Average(), tables[0].Number("real", "mean"), 1e-12);
        Close.Relative(present.Average(t => 2 * fit.Estimate.Values[0] * columns["x"][t - 1]), tables[2].Number(fit.Label, "mean"), 1e-12);
    }

    [Fact]
    public void A_parameter_that_is_weak_in_many_groups_is_named_once()
    {
        var fit = SystemFits.Of(Pooled.Replace("[-5, 5]", "[-1, 1]", StringComparison.Ordinal), PanelSamples.Noise([.. Enumerable.Repeat(5, 40)]), "nls");

        var warning = Assert.Single(Check("identification", fit));
        Assert.Matches(@"^The data say little about level in \d+ groups, such as level\[g\d+\] \([^)]*\)\. The", warning.Message);
    }

    [Theory]
    [InlineData("nls")]
    [InlineData("gmm")]
    public void The_order_of_groups_changes_no_estimate_and_no_ranking(string estimator)
    {
        var panel = PanelSamples.Noise(60, 45, 70);
        var fits = new[] { panel, PanelSamples.Reversed(panel) }.Select(rows => SystemFits.Of(Pooled, rows, estimator, ("lag-width", 1.0))).ToList();
        var ranking = (ISampleDiagnostic)Studies.Catalog.All<IDiagnostic>().Single(one => one.Name == "ranking");
        var ranks = fits.ConvertAll(fit => ranking.Run(fit.Problem.Sample, [fit], None, Studies.Context).Ranking!);

        Assert.All([(0, 0), (1, 3), (2, 2)], places => Close.Absolute(fits[0].Estimate.Values[places.Item1], fits[1].Estimate.Values[places.Item2], 1e-5));
        Assert.InRange(fits[0].Estimate.StandardError(1), 0.1, 0.16);
        Assert.Equal(175, ranks[0].Rows);
        Assert.Equal(ranks[0].Models.Select(model => model.ConfidenceSetP), ranks[1].Models.Select(model => model.ConfidenceSetP));
        Assert.All(ranks[0].Pairs.Zip(ranks[1].Pairs), pair => Close.Absolute(pair.First.Vuong, pair.Second.Vuong, 1e-4));
    }

    private static Warning[] Check(string name, Fit fit) => [.. Studies.Catalog.All<IFitCheck>().Single(check => check.Name == name).Check(fit)];
}
