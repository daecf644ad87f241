using Ham.Reporting;

namespace Ham.Tests;

public class DerivedTests
{
    private const string Garch = "{name: garch, derived: {half_life: log(0.5) / log(persistence), persistence: alpha + beta}}";

    private static string Inline(string text) => $"{{name: own, source: \"{text.ReplaceLineEndings("\\n")}\"}}";

    [Fact]
    public void The_delta_method_gives_the_closed_form()
    {
        var fit = Studies.Fit(Garch, "{name: ml, starts: 2}");

        var (sum, covariance) = (fit.Parameter("alpha").Estimate + fit.Parameter("beta").Estimate, fit.Covariance);
        var error = Math.Sqrt(covariance[2][2] + covariance[3][3] + (2 * covariance[2][3]));
        var (halfLife, persistence) = (fit.Derived![0], fit.Derived[1]);
        Close.Relative(sum, persistence.Estimate, 1e-14);
        Close.Relative(error, persistence.StdError, 1e-8);
        Close.Relative(Math.Log(2) / sum / Math.Pow(Math.Log(sum), 2) * error, halfLife.StdError, 1e-5);
        Close.Relative(halfLife.Estimate + (1.959964 * halfLife.StdError), halfLife.Upper, 1e-6);
    }

    [Fact]
    public void A_posterior_is_taken_through_the_expression_draw_by_draw()
    {
        var fit = Studies.Fit("{name: random-walk, derived: [variance = sigma^2]}", "{name: bayes, draws: 400}");

        var sigma = fit.Draws!.Unpack(["mu", "sigma"])!.Values[1];
        Close.Relative(sigma.Average(value => value * value), fit.Derived![0].Estimate, 1e-12);
        Close.Absolute(0.025, sigma.Count(value => value * value < fit.Derived[0].Lower) / (double)sigma.Count, 0.005);
    }

    [Fact]
    public void A_plugins_model_has_its_parameters_and_its_fraction()
    {
        var fit = Studies.Fit("{name: full, derived: {share: mean(fraction), ratio: eta / tau}}", "{name: nls, starts: 2}");

        Close.Relative(fit.Series!.Fraction!.Average(), fit.Derived![0].Estimate, 1e-12);
        Close.Relative(fit.Parameter("eta").Estimate / fit.Parameter("tau").Estimate, fit.Derived[1].Estimate, 1e-14);
        Assert.True(fit.Derived[0].StdError > 0);
    }

    [Fact]
    public void A_files_own_line_stands_in_every_table_and_a_value_that_is_no_number_is_said()
    {
        var model = Inline("parameter s in [0.001, 1]\nderived yearly = sqrt(12) * s\nderived lost = log(-s)\nr ~ normal(0, s)");
        var results = Studies.Run($"{{models: [{model}], estimators: [ml]}}");
        using StringWriter one = new(), all = new();

        TerminalReport.Fit(new TerminalWriter(one, isTerminal: false), results.Fits[0]);
        TerminalReport.Study(new TerminalWriter(all, isTerminal: false), results);
        var files = ReportFiles.Render(results).Where(file => file.Path.Split('.')[0] is "tables/estimates" or "tables/journal-all" or "report").ToList();

        Assert.Contains("by the delta method: yearly and lost", one.ToString());
        Assert.Contains("yearly", all.ToString());
        Assert.True(files.Count >= 4);
        Assert.All(files, file => Assert.Contains("yearly", System.Text.Encoding.UTF8.GetString(file.Content)));
        Assert.Equal(["lost"], results.Fits[0].Warnings.Single(warning => warning.Code == DerivedEstimates.Undefined).Parameters);
    }

    [Theory]
    [InlineData("garch", "x: alpha + bta", "beta")]
    [InlineData("full", "x: eta * tua", "tau")]
    [InlineData("garch", "x: volatility", "changes from row to row")]
    [InlineData("sv", "x: mean(h)", "hidden variable")]
    [InlineData("garch", "x: z + 1, z: x", "derived from itself")]
    [InlineData("garch", "alpha: 2 * beta", "a name of its own")]
    [InlineData("garch", "half-life: beta", "use letters, digits and _")]
    public void A_mistake_is_named_before_any_fit(string model, string derived, string expected) =>
        Assert.Contains(expected, Assert.Throws<HamException>(() => Studies.Model($"{{name: {model}, derived: {{{derived}}}}}")).Message);

    [Fact]
    public void The_word_is_still_free_for_a_constant()
    {
        var fit = Studies.Fit(Inline("constant derived = 2\nparameter s in [0.001, 1]\nr ~ normal(0, derived * s)")[..^1] + ", derived: 3}", "ml");

        Assert.Null(fit.Derived);
        Assert.Equal(3, (double)fit.ModelOptions["derived"]!);
    }
}
