namespace Ham.Tests;

public class RecoveryTests
{
    public static TheoryData<string, string> Designs => new MatrixTheoryData<string, string>(
        [
            $"name: full, noise: true, at: {{{Studies.NoisyDesign}}}",
            "name: fundamentalist, noise: true, at: {sigma_mu: 0.02, eta: 0.2, alpha: 1, sigma_e: 0.005}",
            "name: chartist, noise: true, at: {sigma_mu: 0.02, tau: 0.12, sigma_e: 0.02}",
            "name: he-westerhoff, noise-sd: 0.04, at: {b: 0.3, c: 0.4, d: 100}",
            "name: he-westerhoff, noise-sd: 0.05, fundamental-sd: 0.02, at: {b: 0.5, c: 0.7, d: 40}",
            "name: lux, at: {a1: 10, a2: 0.6, tn: 0.03, tf: 0.05}",
            "name: lux, noise-sd: 0.02, at: {a1: 15, a2: 0.3, tn: 0.04, tf: 0.15}",
        ],
        ["xmm", "gmm", "elxm", "nls"]);

    /// <summary>In most of five markets: Lux's standard errors collapse near a2 = 1, so about one market in ten lies further out.</summary>
    [Theory]
    [MemberData(nameof(Designs))]
    [Slow]
    public void A_simulated_markets_parameters_are_recovered_within_three_standard_errors(string design, string estimator)
    {
        var trials = Enumerable.Range(1, 5).Select(seed => SimulateAndFit(design, $"{{name: {estimator}, starts: 12}}", 2012, seed)).ToList();

        // Least squares cannot see sigma_mu in a model of one strategy.
        var errors = trials.SelectMany(trial => trial.Fit.Parameters.Zip(trial.Truth, (p, truth) => (p.Name, Z: Math.Abs(p.Estimate - truth) / p.StdError)))
            .Where(error => !(estimator == "nls" && error.Name == "sigma_mu" && double.IsNaN(error.Z)));
        Assert.All(trials, trial => Assert.Equal(FitStatus.Ok, trial.Fit.Status));
        Assert.All(errors.GroupBy(error => error.Name), parameter => Assert.True(parameter.Count(error => error.Z < 3) >= 3, string.Join(", ", parameter)));
    }

    /// <summary>Errors that are too large would pass the test above. Here they must match the estimates' own spread.</summary>
    [Theory]
    [InlineData("xmm")]
    [InlineData("gmm")]
    [InlineData("elxm")]
    [InlineData("nls")]
    [InlineData("ml")]
    [Slow]
    public void Standard_errors_are_as_large_as_the_estimates_errors(string estimator)
    {
        // The model is linear, so that large-sample theory holds. On the designs above some intervals are known to be too narrow.
        const string Text = @"parameter a in [0, 1]\nparameter b in [-1, 1]\nr ~ normal(b * r[t-1] - a * p[t-1], 0.03)";
        const string Design = $"name: linear, source: \"{Text}\", at: {{a: 0.3, b: 0.2}}";
        const int Markets = 60;
        var trials = Enumerable.Range(1, Markets).Select(seed => SimulateAndFit(Design, $"{{name: {estimator}, starts: 2}}", 1000, seed)).ToList();

        foreach (var j in Enumerable.Range(0, trials[0].Truth.Count))
        {
            var squares = trials.Average(trial => Math.Pow((trial.Fit.Parameters[j].Estimate - trial.Truth[j]) / trial.Fit.Parameters[j].StdError, 2));

            // The root mean square of 60 standard normals has an sd of 0.091, and these limits are 3.3 of those from 1.
            Assert.InRange(Math.Sqrt(squares), 0.7, 1.3);
        }
    }

    [Theory]
    [InlineData("name: full, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5}")]
    [InlineData("name: full, signal: laplace, at: {sigma_mu: 0.01, eta: 0.6, tau: 0.1, alpha: 3}")]
    [InlineData("name: dispersed, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5, dispersion: 0.8}")]
    [Slow]
    public void Without_noise_least_squares_finds_the_truth_exactly(string design)
    {
        var (truth, fit) = SimulateAndFit(design, "{name: nls, starts: 20}", 212);

        Assert.All(fit.Parameters.Zip(truth), pair => Close.Relative(pair.Second, pair.First.Estimate, 1e-5));
    }

    private static (IReadOnlyList<double> Truth, FitResult Fit) SimulateAndFit(string design, string estimator, int periods, int seed = 1)
    {
        var study = Studies.Bind($"{{detrend: none, models: [{{{design[..design.IndexOf(", at:", StringComparison.Ordinal)]}}}], estimators: [{estimator}]}}");
        return (Studies.Model($"{{{design}}}").At!, Studies.Run(new StudyPlan(study, Studies.Simulate($"{{{design}}}", periods, seed), Studies.Catalog)).Fits.Single());
    }
}
