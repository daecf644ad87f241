namespace Ham.Tests;

/// <summary>Bootstrap errors, profiles, ratio tests and bands, on models whose answers have closed forms.</summary>
public class ResamplingTests
{
    private const string Walk = @"{name: walk, source: ""parameter m in [-1, 1]\nparameter s in [0.001, 1]\nderived twice = 2 * m\n"
        + @"pull = m * p[t-1]\noutput pull\nr ~ normal(m, s)""}";

    private const string Linear = "observed y\nseries x\nparameter level in [-9, 9] by group\nparameter b in [-3, 3]\nparameter s in [0.01, 9]\ny ~ normal(level + b * x, s)";

    /// <summary>From R's qchisq(0.95, 1).</summary>
    private const double Critical = 3.841458820694124;

    private static StudyResults Run(string estimator, string diagnostic = "", string models = Walk, int threads = 1) =>
        Studies.Run($"{{detrend: none, models: [{models}], estimators: [{estimator}], diagnostics: [{diagnostic}]}}", threads: threads);

    [Theory]
    [InlineData("ml")]
    [InlineData("nls")]
    [InlineData("gmm")]
    [Slow]
    public void The_bootstrap_of_a_mean_gives_its_textbook_error_on_any_number_of_threads(string estimator)
    {
        var entry = $"{{name: {estimator}, starts: 1, std-errors: bootstrap, draws: 199}}";

        var fit = Run(entry).Fits[0];

        var (mean, draws) = (fit.Parameter("m"), fit.Draws!.Unpack(["m", "s"])!.Values[0].Order().ToList());
        Close.Relative(fit.Parameter("s").Estimate / Math.Sqrt(fit.Sample.Observations), mean.StdError, 4 / Math.Sqrt(2 * 199));
        Assert.Equal([draws[4], draws[194]], [mean.Lower, mean.Upper], (a, b) => Math.Abs(a - b) < 1e-12);
        Close.Relative(2 * mean.Upper, fit.Derived![0].Upper, 1e-12);
        Assert.Equal(("simulated", 0), (fit.Choices["bootstrap"], fit.Tuning["failed-draws"]));
        Assert.Equal(fit.Parameters, Run(entry, threads: 2).Fits[0].Parameters);
    }

    [Fact]
    public void Groups_drawn_again_give_about_the_clustered_error_and_leave_each_groups_own_its_default()
    {
        var panel = PanelSamples.Noise([.. Enumerable.Repeat(20, 40)]);
        var fit = SystemFits.Of(Linear, panel, "ml", ("std-errors", "bootstrap"), ("draws", 99));
        var slope = fit.Problem.Model.Parameters.ToList().FindIndex(parameter => parameter.Name == "b");

        var estimate = BootstrapErrors.AddTo(fit.Estimate, fit.Estimator, fit.Problem, Studies.Context);

        Close.Relative(SystemFits.Of(Linear, panel, "ml", ("std-errors", "cluster")).Estimate.StandardError(slope), estimate.StandardError(slope), 0.25);
        Close.Relative(fit.Estimate.StandardError(0), estimate.StandardError(0), 0.05);
        Assert.Contains(estimate.Warnings, warning => warning.Code == "bootstrap-by-group");
    }

    [Fact]
    public void Refits_leave_a_bound_at_which_the_likelihood_has_no_slope()
    {
        // The data vary less than the fixed part of the noise, so the estimate is 0. Half of the simulated samples vary more.
        var model = PercentReturns.ModelFile("parameter s in [0, 2]\ny = 100 * r\ny ~ normal(0, sqrt(1 + s^2))");

        var fit = PercentReturns.Fit(PercentReturns.Normal(100, mean: 0, sd: 0.7), model, "{name: ml, std-errors: bootstrap, draws: 99}").Succeeded();

        Close.Absolute(0, fit.Parameter("s").Estimate, 1e-4);
        Close.Absolute(0.48, fit.Draws!.Unpack(["s"])!.Values[0].Count(draw => draw > 0.01) / 99.0, 0.2);
    }

    [Fact]
    public void A_model_without_noise_keeps_its_default_errors_and_says_so()
    {
        var fit = Run("{name: nls, std-errors: bootstrap}", models: @"{name: still, source: ""parameter a in [-0.9, 0.9]\nr = 0.001 + a * r[t-1]""}").Fits[0];

        Assert.Contains("has no noise", fit.Warnings.Single(warning => warning.Code == BootstrapErrors.NoBootstrap).Message);
        Assert.Null(fit.Draws);
    }

    [Fact]
    public void Failed_draws_are_counted_with_their_first_cause()
    {
        var refits = new Refits(40, draw => draw.Random("").NextUniform() < 0.25 ? throw new HamException("It exploded.") : [1], Studies.Context);

        Assert.Equal(40, refits.Failed + refits.Results.Count);
        Assert.Equal($"{refits.Failed} of 40 draws failed and are left out of this. It exploded.", refits.Warn("this")!.Message);
        Assert.Null(refits.Breakdown);
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("nls")]
    public void The_profile_of_a_normal_mean_has_its_closed_form(string estimator)
    {
        var results = Run(estimator, "profile");

        var (fit, table) = (results.Fits[0], results.Diagnostics[0].Tables[0]);
        var margin = fit.Parameter("s").Estimate * Math.Sqrt(Math.Exp(Critical / fit.Sample.Observations) - 1);
        Close.Absolute(fit.Parameter("m").Estimate - margin, table.Number("m", "lower"), 1e-4 * margin);
        Close.Absolute(fit.Parameter("m").Estimate + margin, table.Number("m", "upper"), 1e-4 * margin);
        Assert.Equal(estimator == "ml" ? 2 : 1, table.Rows.Count);
        Assert.Empty(results.Diagnostics[0].Warnings);
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("nls")]
    public void A_restriction_gives_the_closed_form_ratio_whether_it_is_fixed_here_or_in_a_second_entry(string estimator)
    {
        const string Test = "name: nested-test, draws: 99, searches: 0";
        var results = Run(estimator, $"{{{Test}, fix: m=0.001}}");
        var paired = Run(estimator, $"{{{Test}}}", $"{Walk}, {Walk[..^1]}, label: held, fix: {{m: 0.001}}}}").Diagnostics[0].Tables[0].Rows.Single();

        var (fit, row) = (results.Fits[0], results.Diagnostics[0].Tables[0].Rows.Single());
        var ratio = fit.Sample.Observations * Math.Log(1 + Math.Pow((fit.Parameter("m").Estimate - 0.001) / fit.Parameter("s").Estimate, 2));
        Close.Relative(ratio, row[3].Number!.Value, 1e-5);
        Close.Relative(ratio, paired[3].Number!.Value, 1e-5);
        Close.Absolute(row[4].Number!.Value, row[2].Number!.Value, 0.17);
    }

    [Theory]
    [InlineData("{name: nested-test, fix: beta=0}", "'beta', which is no free parameter of walk by ml; the fit has m, s")]
    [InlineData("{name: nested-test, fix: m=5}", "outside its bounds")]
    [InlineData("{name: nested-test, fix: m}", "NAME=VALUE")]
    [InlineData("{name: profile, parameters: q}", "'q', which is no free parameter")]
    public void A_bad_name_or_value_is_said(string diagnostic, string expected) => Assert.Contains(expected, Run("ml", diagnostic).Diagnostics[0].Reason);

    [Fact]
    public void An_outputs_band_follows_the_posteriors_own_quantiles()
    {
        var results = Run("{name: bayes, draws: 250}", "{name: fraction-band, draws: 1000, level: 0.95}");

        var (mean, row) = (results.Fits[0].Parameter("m"), results.Diagnostics[0].Tables[1].Rows[^1]);
        var price = row[2].Number!.Value / mean.Estimate;
        double[] ends = [.. new[] { row[3].Number!.Value / price, row[4].Number!.Value / price }.Order()];
        Assert.Equal([mean.Lower, mean.Upper], ends, (a, b) => Math.Abs(a - b) < 0.1 * mean.StdError);
        Assert.Equal("output-pull", results.Diagnostics[0].Figures.Single().Name);
    }

    [Fact]
    public void An_autoregressions_forecast_over_three_periods_has_its_closed_form()
    {
        const string Model = @"{name: ar, source: ""parameter a in [-1, 1]\nparameter s in [0.001, 1]\nr ~ normal(a * r[t-1], s)"", fix: {a: 0.5}}";
        var results = Studies.Run($"{{detrend: none, samples: [{{windows: {{length: 550, step: 20}}}}], models: [{Model}], estimators: [ml], "
            + "diagnostics: [out-of-sample, {name: out-of-sample, label: long, horizon: 3, paths: 32}]}");

        var (one, three) = (results.Diagnostics[0].Tables[1].Rows, results.Diagnostics[1].Tables[1].Rows);
        Assert.Equal(one.Count - 2, three.Count);
        Assert.All(three.Index(), row =>
        {
            Close.Absolute(one.Skip(row.Index).Take(3).Sum(step => step[1].Number!.Value), row.Item[1].Number!.Value, 1e-12);
            Close.Absolute(1.75 * one[row.Index][2].Number!.Value, row.Item[2].Number!.Value, 1e-12);
        });
    }
}
