using Ham.Models.ShiZheng;

namespace Ham.Tests;

public class ShiZhengTests
{
    public static TheoryData<string, string> Variants => new MatrixTheoryData<string, string>(
        ["full", "{name: full, noise: true}", "fundamentalist", "{name: fundamentalist, noise: true}", "{name: full, signal: laplace}", "{name: full, signal: student-t, df: 3.5, noise: true}"],
        ["stated", "published", "{base: stated, thin-moments: published}", "{base: published, thin-moments: stated}"]);

    [Theory]
    [MemberData(nameof(Variants))]
    [Slow]
    public void The_vector_code_equals_the_plain_equations_over_the_whole_bounds(string model, string conventions)
    {
        var task = Studies.Task(model, $"{{to: 1912-07, conventions: {conventions}}}");
        var (sample, configured, random) = (task.Sample.Sample, task.Model.Model, new SeededRandom(2));
        var (moments, values) = (configured.CreateMoments(sample, MomentSet.All), new SeriesMatrix(8, sample.Length));
        for (var trial = 0; trial < 100; trial++)
        {
            double[] theta = [.. configured.Parameters.Select(p => p.Lower * Math.Pow(p.Upper / p.Lower, random.NextUniform()))];
            moments.Evaluate(theta, values);
            var plain = PlainModel.Moments(
                new ThetaLayout(configured.Parameters).Read(theta), sample, new Market(sample, configured.Options).Bandwidth, Signal.From(configured.Options));
            for (var i = 0; i < 8; i++)
            {
                var size = plain[i].Max(Math.Abs);
                for (var t = 0; t < sample.Length; t++)
                {
                    Close.Absolute(plain[i][t], values[i][t], 1e-10 * size);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    [InlineData("chartist", "stated")]
    [InlineData("{name: chartist, noise: true}", "published")]
    [InlineData("{name: full, signal: logistic}", "published")]
    [InlineData("{name: full, signal: hyperbolic-secant}", "stated")]
    [InlineData("{name: dispersed, noise: true}", "stated")]
    [InlineData("{name: dispersed, correlated: true, noise: true}", "stated")]
    [InlineData("{name: dispersed, correlated: true, varying-tau: true}", "published")]
    [InlineData("{name: dispersed, varying-tau: true}", "published")]
    [InlineData("{name: full, fix: {alpha: 2}}", "stated")]
    public void The_criterions_gradient_equals_its_finite_differences(string model, string conventions)
    {
        var task = Studies.Task(model, $"{{to: 1925-02, conventions: {conventions}}}");
        var (sample, configured) = (task.Sample.Sample, task.Model.Model);
        var point = new Dictionary<string, double> { ["sigma_mu"] = 0.035, ["eta"] = 0.25, ["tau"] = 0.3, ["alpha"] = 1.2, ["sigma_e"] = 0.012, ["dispersion"] = 0.7, ["rho"] = -0.6 };
        foreach (var set in Enum.GetValues<MomentSet>())
        {
            var criterion = new CueCriterion(configured.CreateMoments(sample, set), LagWindows.Default(sample.Length, sample.Conventions.LongRunVariance));
            Gradients.AssertMatchesDifferences(criterion, [.. configured.Parameters.Select(p => point[p.Name])]);
        }
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("logistic")]
    [InlineData("laplace")]
    [InlineData("hyperbolic-secant")]
    [InlineData("student-t")]
    [Slow]
    public void The_return_is_the_mean_demand_of_a_crowd_of_agents(string signal) =>
        new Crowd($"{{name: full, signal: {signal}, at: {{sigma_mu: 0.03, eta: 0.3, tau: 0.4, alpha: 1.5}}}}").AssertMatchesModel(random => signal switch
        {
            "normal" => random.NextNormal(),
            "logistic" => Math.Sqrt(3) / Math.PI * Math.Log((1 / random.NextUniform()) - 1),
            "laplace" => Math.Log(random.NextUniform() / random.NextUniform()) / Math.Sqrt(2),
            "hyperbolic-secant" => 2 / Math.PI * Math.Log(Math.Tan(Math.PI / 2 * random.NextUniform())),
            _ => random.NextNormal() * Math.Sqrt(3 / Enumerable.Range(0, 5).Sum(_ => Math.Pow(random.NextNormal(), 2))),
        });

    [Theory]
    [InlineData("stated")]
    [InlineData("published")]
    public void An_evaluation_and_its_gradient_allocate_nothing(string conventions)
    {
        var task = Studies.Task("full", $"{{conventions: {conventions}}}");
        var sample = task.Sample.Sample;
        var criterion = new CueCriterion(task.Model.Model.CreateMoments(sample, MomentSet.All), LagWindows.Default(sample.Length, sample.Conventions.LongRunVariance));
        double[] theta = [0.03, 0.3, 0.15, 1.5], gradient = new double[4];
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            criterion.Value(theta);
            criterion.Gradient(theta, gradient);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void Without_noise_the_simulated_returns_are_the_models()
    {
        var market = Studies.Simulate("{name: full, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5}}", 200);
        var sample = new SampleBuilder(market, new(Conventions.Stated, Detrend: false)).Build(12, 199);
        var (returns, fraction) = (new double[sample.Length], new double[sample.Length]);

        Studies.Model("full").Model.CreateReturns(sample).Evaluate([0.03, 0.3, 0.15, 1.5], returns, fraction);

        Assert.All(returns.Zip(sample.Return), pair => Close.Absolute(pair.First, pair.Second, 1e-12));
    }

    [Fact]
    public void An_explosive_market_stops_with_the_cause()
    {
        var error = Assert.Throws<ExplodedPathException>(() => Studies.Simulate("{name: full, at: {sigma_mu: 0.0067, eta: 0.1, tau: 0.325, alpha: 4.6}}", 600));

        Assert.Contains("exploded", error.Message);
        Assert.Contains("tau exceeds 0.182", error.Message);
    }
}
