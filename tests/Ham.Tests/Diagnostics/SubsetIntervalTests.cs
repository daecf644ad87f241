using System.Text;
using Ham.Reporting;

namespace Ham.Tests;

public sealed class SubsetIntervalTests
{
    private const string Noisy = "detrend: none, models: [{name: full, noise: true}]";
    private const string Quick = "{name: subset-intervals, grid: 5, searches: 0}";
    private const string Chartist = "{name: chartist, noise: true, at: {sigma_mu: 0.01, tau: 0.1, sigma_e: 0.02}}";

    /// <summary>With 8 moments, 5 parameters and ν = 67, the F has (4, 60) degrees of freedom, which printed tables give.</summary>
    [Theory]
    [InlineData("bartlett", 1.5, 0.95, 2.5252)]
    [InlineData("bartlett", 1.5, 0.99, 3.6490)]
    [InlineData("parzen", 1.8543, 0.95, 2.5252)]
    [InlineData("quadratic-spectral", 1, 0.95, 2.5252)]
    [Slow]
    public void The_critical_value_is_a_scaled_quantile_of_F(string kernel, double dfFactor, double level, double quantile)
    {
        const double VarianceDf = 67;
        var estimator = $"{{name: xmm, starts: 5, kernel: {kernel}, lag-width: {dfFactor * 600 / VarianceDf:R}}}";
        var diagnostic = $"{{name: subset-intervals, grid: 5, searches: 0, level: {level}}}";

        var result = Studies.Run($"{{{Noisy}, estimators: [{estimator}], diagnostics: [{diagnostic}]}}").Diagnostics.Single();

        Close.Absolute(4 * VarianceDf / 60 * quantile, Critical(result), 5e-4);
    }

    [Fact]
    public void A_set_ends_where_the_constrained_fit_is_just_rejected_and_lies_inside_the_projected_one()
    {
        var results = Studies.Run($"{{{Noisy}, estimators: [xmm], diagnostics: [{Quick}, {{name: robust-intervals, grid: 5, searches: 0}}]}}");
        var subset = results.Diagnostics.Single(result => result.Name == "subset-intervals");
        var projected = results.Diagnostics.Single(result => result.Name == "robust-intervals").Tables.Single();
        var (lower, upper) = (subset.Tables[0].Number("sigma_mu", "subset lower"), subset.Tables[0].Number("sigma_mu", "subset upper"));
        static double J(double value) =>
            Studies.Fit($"{{name: full, noise: true, fix: {{sigma_mu: {value:R}}}}}", "xmm", "{detrend: none}").Test!.Statistic;

        Close.Absolute(Critical(subset), J(lower), 0.02);
        Close.Absolute(Critical(subset), J(upper), 0.02);
        Assert.True(projected.Number("sigma_mu", "robust lower") < lower);
        Assert.True(projected.Number("sigma_mu", "robust upper") > upper);
    }

    [Fact]
    public void A_parameter_that_no_moment_has_costs_no_degree_of_freedom()
    {
        using var scratch = new Scratch();
        DiagnosticResult Sets(string fix) => Studies.Run(
            $"{{models: [{{name: regression, fix: {{{fix}}}}}], estimators: [{{name: gmm, starts: 5}}], diagnostics: [{Quick}]}}",
            AnnualMarket.Write(scratch),
            Studies.With(new LaggedRegression())).Diagnostics.Single();

        var (free, held) = (Sets(""), Sets("sigma: 1, idle: 0"));

        Assert.Equal(Critical(held), Critical(free));
        Assert.Equal("not in the moments", free.Tables[0].Cell("sigma", "subset set").Text);
    }

    [Fact]
    public void A_window_too_wide_for_the_moments_is_refused_with_the_reason()
    {
        var study = $"{{{Noisy}, estimators: [{{name: xmm, starts: 5, lag-width: 150}}], diagnostics: [subset-intervals]}}";

        Assert.Contains("6 degrees of freedom, too few for 8 moments", Studies.Run(study).Diagnostics.Single().Reason);
    }

    [Fact]
    public void The_warning_of_weak_identification_points_to_it()
    {
        var fit = Studies.Fit("{name: full, noise: true}", "xmm", "{detrend: none}");

        Assert.Contains("subset-intervals", fit.Warnings.Single(warning => warning.Code == WarningCodes.WeakIdentification).Message);
    }

    [Fact]
    public void The_length_is_that_of_the_printed_set_and_coverage_agrees_with_its_ends()
    {
        const string Model = "{name: full, noise: true}";
        var study = $"{{{Noisy}, estimators: [xmm], diagnostics: [{Quick}]}}";
        var results = Studies.Run(study);
        var fit = Studies.Task(Model, "{detrend: none}").Restore(results.Fits.Single())!;
        var entry = Studies.Bind(study).Samples[0].Diagnostics[0];
        var method = (IIntervalMethod)entry.Diagnostic;
        var table = results.Diagnostics.Single().Tables.Single();
        var (lower, upper) = (table.Number("sigma_mu", "subset lower"), table.Number("sigma_mu", "subset upper"));
        var step = (upper - lower) / 50;
        double[] aroundTheEnds = [lower - step, lower + step, upper - step, upper + step];

        Close.Absolute(upper - lower, method.Length(fit, 0, entry.Options, Studies.Context), 1e-9);
        Assert.Equal([false, true, true, false], aroundTheEnds.Select(value => method.Covers(fit, 0, value, entry.Options, Studies.Context)));
    }

    [Fact]
    public void A_quick_scan_finds_the_ends_of_the_full_one_and_Wald_intervals_stop_at_the_bounds()
    {
        const string QuickScan = "{name: subset-intervals, label: quick, quick: true, grid: 5, searches: 0}";
        var results = Studies.Run($"{{{Noisy}, estimators: [xmm], diagnostics: [{Quick}, {QuickScan}]}}");
        var (full, quick) = (results.Diagnostics[0].Tables.Single(), results.Diagnostics[1].Tables.Single());
        var length = full.Number("sigma_mu", "subset upper") - full.Number("sigma_mu", "subset lower");
        var alpha = results.Fits.Single().Parameters.Single(parameter => parameter.Name == "alpha");

        Close.Absolute(full.Number("sigma_mu", "subset lower"), quick.Number("sigma_mu", "subset lower"), 0.01 * length);
        Close.Absolute(full.Number("sigma_mu", "subset upper"), quick.Number("sigma_mu", "subset upper"), 0.01 * length);
        Assert.True(alpha.Lower < 0);
        Assert.Equal(0.001, full.Number("alpha", "Wald lower"));
        Assert.Matches("cut at the parameter's bound:.*alpha", full.Notes[^1]);
    }

    [Fact]
    [Slow]
    public void Monte_Carlo_measures_lengths_in_the_first_markets_and_they_change_no_coverage()
    {
        var (measured, plain) = (MonteCarlo(lengths: 3), MonteCarlo(lengths: 0));
        var stored = ResultsFile.Parse(Encoding.UTF8.GetString(ResultsFile.ToBytes(measured)), "results.json").MonteCarlo;

        var table = MonteCarloTables.Of(stored).Single(table => table.Name == "monte-carlo-lengths");

        Assert.Equal(["model", "estimator", "parameter", "markets", "wald", "subset-intervals", "robust-intervals"], table.Columns);
        Assert.All(table.Rows, row => Assert.Equal(3, row[3].Number));
        Assert.All(table.Rows, row => Assert.InRange(row[5].Number!.Value, 0.5 * row[4].Number!.Value, 0.99 * row[6].Number!.Value));
        Assert.DoesNotContain(MonteCarloTables.Of(plain.MonteCarlo), table => table.Name == "monte-carlo-lengths");
        Assert.Equal(plain.MonteCarlo[0].Parameters.SelectMany(p => p.Coverage), stored[0].Parameters.SelectMany(p => p.Coverage));
    }

    private static StudyResults MonteCarlo(int lengths)
    {
        var yaml = $"{{montecarlo: {{periods: 600, replications: 12, lengths: {lengths}}}, models: [{Chartist}], "
            + $"estimators: [{{name: xmm, starts: 5}}], diagnostics: [{Quick}, {{name: robust-intervals, grid: 5, searches: 0}}]}}";
        return Studies.Run(new StudyPlan(new StudyBinder(Studies.Catalog).Bind(YamlNodes.Parse(yaml, "study")), null, Studies.Catalog));
    }

    private static double Critical(DiagnosticResult result) => result.Figures[0].Layers.Single(layer => layer.Kind == LayerKind.Guide).Y[0];
}
