using Ham.Estimators.EmpiricalLikelihood;

namespace Ham.Tests;

public class EmpiricalLikelihoodTests
{
    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    public void Default_settings_reach_every_optimum(int index) => new ReferenceCase(index).AssertOptimaAreReached("elxm");

    [Fact]
    public void The_implied_probabilities_sum_to_one_and_set_the_moments_to_zero()
    {
        var task = Studies.Task("{name: full, noise: true}", "{detrend: none}", estimator: "elxm");
        var fit = Studies.Fit("{name: full, noise: true}", "elxm", "{detrend: none}");
        double[] probabilities = [.. fit.Tables.Single().Rows.Select(row => row[2].Number!.Value)];
        var means = new SeriesMatrix(8, probabilities.Length);

        new BlockMeans(task.Problem, MomentSet.All).Evaluate([.. fit.Parameters.Select(p => p.Estimate)], means);

        Close.Absolute(1, probabilities.Sum(), 1e-7);
        Close.Relative(-2 * probabilities.Sum(p => Math.Log(p * probabilities.Length)), fit.Test!.Statistic, 1e-9);
        Assert.All(Enumerable.Range(0, 8), i => Close.Absolute(0, Series.Dot(means[i], probabilities), 1e-7 * Series.StandardDeviation(means[i])));
    }

    [Theory]
    [InlineData(0, "stated")]
    [InlineData(0.5, "published")]
    public void The_gradient_equals_its_finite_differences(double adjustment, string blocks)
    {
        var task = Studies.Task("{name: full, noise: true}", $"{{detrend: none, conventions: {{blocks: {blocks}}}}}", estimator: "elxm");

        Gradients.AssertMatchesDifferences(new LikelihoodRatio(new BlockMeans(task.Problem, MomentSet.All), adjustment), [0.03, 0.3, 0.15, 1.5, 0.01]);
    }

    [Fact]
    public void Infeasibility_is_a_result_that_exits_0()
    {
        var fit = InProcess.Ham("fit", Files.Shiller, "--from", "1991-01", "--to", "2013-12", "--model", "fundamentalist", "--estimator", "elxm", "--json").Json;

        Assert.Equal("infeasible", (string)fit["status"]!);
        Assert.Contains("convex hull", (string)fit["reason"]!);
    }

    [Fact]
    public void Fewer_blocks_than_moments_is_refused() =>
        Assert.Contains("6 blocks of 100 rows, and 8 moments", Assert.Throws<HamException>(() => Studies.Fit("full", "{name: elxm, block-size: 100}")).Message);
}
