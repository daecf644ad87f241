namespace Ham.Tests;

public class StudyTests
{
    [Fact]
    public void Every_mistake_is_reported_at_once_with_its_line_and_the_nearest_name()
    {
        var message = Assert.Throws<HamException>(() => Studies.Bind("""
            sede: 3
            samples:
              - {name: a, from: 2001-13}
            models:
              - ful
              - {name: chartist, nosie: true}
              - {name: full, fix: {etta: 1}, bounds: {tau: [2, 1]}}
            estimators: [{name: xmm, starts: 0}]
            """)).Message;

        Assert.Matches("line 1: .*'sede'. Did you mean 'seed'", message);
        Assert.Matches("line 3: from must be a date", message);
        Assert.Matches("line 5: .*'ful'. Did you mean 'full'", message);
        Assert.Matches("line 6: .*'nosie'. Did you mean 'noise'", message);
        Assert.Matches("line 7: .*'etta'. Did you mean 'eta'", message);
        Assert.Matches("line 7: the bounds of tau", message);
        Assert.Matches("line 8: starts must be a whole number", message);
    }

    [Theory]
    [InlineData("{models: [full, full], estimators: [xmm]}", "listed twice")]
    [InlineData("{models: [full]}", "needs 'estimators'")]
    [InlineData("{version: 2, models: [full], estimators: [xmm]}", "newer version")]
    [InlineData("{models: [{name: full, at: {eta: 1}}], estimators: [xmm]}", "needs a value for sigma_mu, tau, alpha")]
    [InlineData("{models: [{name: full, fix: {sigma_e: 1}}], estimators: [xmm]}", "noise=true")]
    [InlineData("{seed: 1, seed: 2, models: [full], estimators: [xmm]}", "given twice")]
    [InlineData("models: [full", "not valid YAML")]
    [InlineData("", "is empty")]
    public void A_mistake_names_its_cause(string yaml, string cause) => Assert.Contains(cause, Assert.Throws<HamException>(() => Studies.Bind(yaml)).Message);

    [Fact]
    public void The_resolved_study_is_a_study_that_resolves_to_itself()
    {
        var resolved = ResolvedStudy.ToJson(Studies.Bind("""
            conventions: {base: published, alignment: stated}
            samples: [{from: 1910, to: 1940-Q2}]
            models: [full, {name: full, label: noisy, noise: yes, fix: {alpha: 2}}]
            estimators: [{name: gmm, starts: 7}]
            """)).ToJsonString();

        Assert.Equal(resolved, ResolvedStudy.ToJson(Studies.Bind(resolved)).ToJsonString());
    }

    [Fact]
    public void A_sample_without_lags_starts_later_and_says_so()
    {
        var fit = Studies.Fit("chartist", "xmm", "{from: 1900-01}");

        Assert.Equal("1901-01", fit.Sample.From);
        Assert.Contains(WarningCodes.SampleShortened, fit.Codes());
    }

    [Fact]
    public void A_pair_that_cannot_work_is_refused_and_the_others_run()
    {
        var results = Studies.Run("{samples: [{to: 1902-08}], models: [full], estimators: [xmm, gmm]}");

        Assert.Contains("too short", results.Fits[0].Reason);
        Assert.Equal([FitStatus.Failed, FitStatus.Ok], results.Fits.Select(fit => fit.Status));
    }
}
