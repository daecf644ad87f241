using Ham.Diagnostics.Identification;

namespace Ham.Tests;

public class NarrowIntervalTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(0.42, false)]
    [InlineData(0.36, true)]
    public void It_is_raised_once_the_standard_errors_are_far_too_small(double share, bool isRaised)
    {
        // J is nearly a parabola here, so it rises by about (5 · share)², which is 3.84 at a share of 0.39.
        // The two shares beside that one hold the estimator's own errors to a tenth.
        const string Study = "{models: [regression], estimators: [{name: xmm, starts: 4}]}";
        var plan = Studies.Plan(Study, catalog: Studies.With(new LaggedRegression()));
        var fit = plan.Tasks.OfType<FitTask>().Single().Restore(Studies.Run(plan).Fits.Single())!;
        double[][] covariance = [.. fit.Estimate.Covariance.Select(row => row.Select(entry => entry * share * share).ToArray())];

        var warnings = new NarrowInterval().Check(fit with { Estimate = fit.Estimate with { Covariance = covariance } });

        Assert.Equal(isRaised ? ["a", "b"] : [], warnings.SelectMany(warning => warning.Parameters));
    }

    [Fact]
    [Slow]
    public void It_is_raised_on_markets_of_Luxs_model()
    {
        var summary = InProcess.Ham(
            "montecarlo", "--model", "lux", "--set", "noise-sd=0.03", "--at", "a1=10,a2=0.6,tn=0.03,tf=0.05",
            "--periods", "2000", "--replications", "12", "--starts", "4", "--json").Json;

        Assert.InRange((int)summary["warnings"]![NarrowInterval.Code]!, 1, 11);
    }
}
