namespace Ham.Tests;

public sealed class IdleSettingTests
{
    private const string Point = "{b: 0.3, c: 0.4, d: 100}";

    [Theory]
    [InlineData("{name: full, df: 5}", "{name: xmm, starts: 2}", "'df'", "student-t")]
    [InlineData("he-westerhoff", "{name: xmm, starts: 2, lag-rule: andrews, lag-width: 5}", "'lag-rule'", "lag-width")]
    [InlineData("he-westerhoff", "{name: xmm, starts: 2, standardise: false}", "'standardise'", "first step")]
    [InlineData("{name: full, bandwidth-scale: 2}", "{name: gmm, starts: 2}", "'bandwidth-scale'", "thin-set")]
    [InlineData("{name: lux, bandwidth-scale: 2}", "{name: nls, starts: 2}", "'bandwidth-scale'", "thin-set")]
    [InlineData("{name: he-westerhoff, noise-sd: 0.1}", "{name: nls, starts: 2}", "'noise-sd'", "simulations")]
    [InlineData("{name: he-westerhoff, fix: {d: 50}, bounds: {d: [1, 60]}}", "{name: xmm, starts: 2}", "'bounds of d'", "fixed")]
    [InlineData("{name: he-westerhoff, at: " + Point + "}", "{name: xmm, starts: 2}", "'starts'", "no search")]
    [InlineData("{name: he-westerhoff, at: " + Point + ", start: " + Point + "}", "xmm", "'start'", "no search")]
    public void A_setting_that_does_nothing_runs_with_a_warning(string model, string estimator, string setting, string cause)
    {
        var fit = Studies.Fit(model, estimator);

        Assert.Equal(FitStatus.Ok, fit.Status);
        var warning = Assert.Single(fit.Warnings, warning => warning.Code == WarningCodes.NoEffect);
        Assert.Contains(setting, warning.Message);
        Assert.Contains(cause, warning.Message);
    }

    [Theory]
    [InlineData("{name: full, signal: student-t, df: 5, bandwidth-scale: 2}", "{name: xmm, starts: 1, lag-width: 5}")]
    [InlineData("{name: he-westerhoff, fix: {d: 50}, bounds: {b: [0.1, 2]}}", "{name: xmm, starts: 2, weighting: two-step, standardise: false}")]
    public void A_setting_that_counts_draws_no_warning(string model, string estimator) =>
        Assert.DoesNotContain(WarningCodes.NoEffect, Studies.Fit(model, estimator).Codes());

    [Fact]
    public void The_defaults_that_a_provenance_spells_out_draw_no_warning()
    {
        var first = Studies.Run("{models: [{name: full, fix: {alpha: 2}}, he-westerhoff], estimators: [{name: gmm, starts: 2}]}");
        var again = Studies.Run(first.Provenance.Study.ToJsonString());

        Assert.All(again.Fits, fit => Assert.DoesNotContain(WarningCodes.NoEffect, fit.Codes()));
    }
}
