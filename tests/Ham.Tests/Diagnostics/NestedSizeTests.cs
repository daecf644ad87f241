namespace Ham.Tests;

public class NestedSizeTests
{
    [Fact]
    [Slow]
    public void Under_a_weakly_identified_null_the_conservative_p_value_keeps_its_size()
    {
        const int Markets = 120;
        var study = Studies.Bind("{detrend: none, models: [{name: full, noise: true}, {name: fundamentalist, noise: true}], estimators: [{name: xmm, starts: 12}], diagnostics: [nested-test]}");
        Table Test(int seed) => Studies.Run(new StudyPlan(
            study, Studies.Simulate("{name: fundamentalist, noise: true, at: {sigma_mu: 0.03, eta: 0.3, alpha: 1.5, sigma_e: 0.01}}", 612, seed), Studies.Catalog))
            .Diagnostics.Single().Tables[0];

        var tests = Enumerable.Range(1, Markets).Select(Test).ToList();

        // A test of size 5% rejects more than 13 times in 120 with probability 0.3%. The usual p-value does, as the docs warn.
        int Rejections(string column) => tests.Count(table => table.Number("fundamentalist by xmm against full by xmm", column) < 0.05);
        Assert.InRange(Rejections("conservative p"), 0, 13);
        Assert.InRange(Rejections("p-value"), 14, Markets / 3);
    }
}
