namespace Ham.Tests;

public sealed class ShippedSystemTests
{
    [Theory]
    [InlineData("heuristic-switching", "simulated-lab.csv", ", group: market", new[] { 0.4, 0.7, 0.6, 0.5 })]
    [InlineData("animal-spirits", "simulated-economy.csv", "", new[] { 0.5, 0.2, 0.5, 0.05, 1.5, 0.5, 0.5, 1, 1, 1, 0.5 })]
    public void A_system_recovers_the_parameters_of_its_example_data(string model, string file, string keys, double[] truth)
    {
        var path = Path.Combine(Files.Root, "examples", file);
        var study = $"{{data: {{file: '{path}'{keys}}}, models: [{model}], estimators: [{{name: ml, starts: 5}}]}}";
        var fit = Studies.Run(study, path).Fits.Single();

        Assert.Equal(truth.Length, fit.Parameters.Count);
        Assert.All(fit.Parameters.Zip(truth), pair => Close.Absolute(pair.Second, pair.First.Estimate, 3 * pair.First.StdError));
        Assert.DoesNotContain("weak-identification", fit.Codes());
    }

    [Fact]
    public void A_replication_starts_its_fit_where_its_path_starts()
    {
        const string Study = """
            montecarlo: {periods: 50, groups: 12, replications: 4}
            models: [{name: heuristic-switching, at: {beta: 0.4, eta: 0.7, delta: 0.6, sigma: 0.5}}]
            estimators: [{name: ml, starts: 3}]
            """;
        var study = new StudyBinder(Studies.Catalog).Bind(YamlNodes.Parse(Study, "study.yaml"), null);
        var sigma = Studies.Run(new StudyPlan(study, null, Studies.Catalog)).MonteCarlo.Single().Parameters[^1];

        Close.Absolute(0.5, sigma.Median, 0.03);
    }

    [Fact]
    public void Heuristic_switching_expects_the_prices_of_a_plain_loop_over_its_rules()
    {
        const double Beta = 0.4, Eta = 0.7, Delta = 0.6, Sigma = 0.5;
        var text = Texts.Shipped("heuristic-switching");
        double[] p = [.. Systems.Simulate(text, 40, Beta, Eta, Delta, Sigma)["price"]];
        List<double[]> forecasts = [[50, 50, 50, 50], [50, 50, 50, 50]];
        double[] scores = new double[4], shares = [0.25, 0.25, 0.25, 0.25];
        var logLikelihood = 0.0;
        for (var t = 1; t < p.Length; t++)
        {
            var (last, change) = (p[t - 1], t > 1 ? p[t - 1] - p[t - 2] : 0);
            scores = [.. scores.Zip(forecasts[^2], (score, forecast) => (Eta * score) - Math.Pow(last - forecast, 2))];
            double[] weights = [.. scores.Select(score => Math.Exp(Beta * (score - scores.Max())))];
            shares = [.. shares.Zip(weights, (share, weight) => (Delta * share) + ((1 - Delta) * weight / weights.Sum()))];
            forecasts.Add([(0.65 * last) + (0.35 * forecasts[^1][0]), last + (0.4 * change), last + (1.3 * change), ((p[..t].Average() + last) / 2) + change]);
            var robots = 1 - Math.Exp(-Math.Abs(last - 60) / 200);
            var mean = (((1 - robots) * shares.Zip(forecasts[^1], (share, forecast) => share * forecast).Sum()) + (robots * 60) + 3) / 1.05;
            logLikelihood += MathNet.Numerics.Distributions.Normal.PDFLn(mean, Sigma, p[t]);
        }

        var rows = Systems.Rows(new Dictionary<string, double[]> { ["price"] = p }, first: 1);
        Close.Relative(logLikelihood, Systems.LogLikelihood(text, rows, Beta, Eta, Delta, Sigma), 1e-10);
    }
}
