using System.Text.Json;

namespace Ham.Tests;

public class MonteCarloTests
{
    [Fact]
    [Slow]
    public void The_robust_set_covers_alpha_where_the_Wald_interval_does_not()
    {
        var summary = InProcess.Ham(
            "montecarlo", "--set", "noise=true", "--at", "sigma_mu=0.03,eta=0.3,tau=0.15,alpha=1.5,sigma_e=0.01", "--replications", "100", "--starts", "30", "--intervals", "robust-intervals", "--json").Json;

        var coverage = summary["parameters"]![3]!["coverage"]!;
        Assert.InRange((double)coverage["robust-intervals"]!["value"]!, 0.9, 1);
        Assert.InRange((double)coverage["wald"]!["value"]!, 0.45, 0.8);
        Assert.InRange((double)summary["size"]!["value"]!, 0, 0.12);
    }

    [Fact]
    public void Failed_replications_are_counted_as_misses_and_the_result_is_the_same_on_any_threads()
    {
        var study = new StudyBinder(Studies.Catalog).Bind(YamlNodes.Parse(
            "{montecarlo: {periods: 300, replications: 25}, models: [{name: chartist, noise: true, at: {sigma_mu: 0.01, tau: 0.18, sigma_e: 0.02}}], estimators: [{name: nls, starts: 3}]}", "study"));
        MonteCarloResult Run(int threads) => Studies.Run(new StudyPlan(study, null, Studies.Catalog), threads).MonteCarlo.Single();

        var result = Run(2);

        Assert.InRange(result.Failed, 1, 24);
        Assert.Equal((25, result.Failed), (result.Replications, result.Failures.Single(cause => cause.Key.Contains("exploded")).Value));
        Assert.InRange(result.Parameters[1].Coverage["wald"].Value, 0, 1 - (result.Failed / 25.0) + 1e-12);
        Assert.Equal(JsonSerializer.Serialize(Run(1), ResultJson.Format.MonteCarloResult), JsonSerializer.Serialize(result, ResultJson.Format.MonteCarloResult));
    }

    [Fact]
    public void Monte_Carlo_errors_are_the_textbook_ones()
    {
        Assert.Equal(new Measured(0.9, 0.03), Measured.Share(90, 100));
        Assert.Equal(new Measured(2, 1 / Math.Sqrt(3)), Measured.Mean([1, 2, 3]));
    }

    [Theory]
    [InlineData("--model lux", "needs 'at'")]
    [InlineData("--model lux --at a1=10,a2=0.6,tn=0.03,tf=0.05 --periods 20", "too short")]
    [InlineData("--model lux --at a1=10,a2=0.6,tn=0.03,tf=0.05 --intervals sensitivity", "gives no confidence sets")]
    public void A_study_that_cannot_work_exits_2(string flags, string cause) => Assert.Contains(cause, InProcess.Ham(["montecarlo", .. flags.Split(' ')]).Expect(2).Error);
}
