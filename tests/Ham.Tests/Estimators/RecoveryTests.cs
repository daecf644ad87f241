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
    public void A_simulated_markets_parameters_are_recovered_within_three_standard_errors(string design, string estimator)
    {
        var trials = Enumerable.Range(1, 5).Select(seed => SimulateAndFit(design, $"{{name: {estimator}, starts: 12}}", 2012, seed)).ToList();

        // Least squares cannot see sigma_mu in a model of one strategy.
        var errors = trials.SelectMany(trial => trial.Fit.Parameters.Zip(trial.Truth, (p, truth) => (p.Name, Z: Math.Abs(p.Estimate - truth) / p.StdError)))
            .Where(error => !(estimator == "nls" && error.Name == "sigma_mu" && double.IsNaN(error.Z)));
        Assert.All(trials, trial => Assert.Equal(FitStatus.Ok, trial.Fit.Status));
        Assert.All(errors.GroupBy(error => error.Name), parameter => Assert.True(parameter.Count(error => error.Z < 3) >= 3, string.Join(", ", parameter)));
    }

    [Theory]
    [InlineData("name: full, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5}")]
    [InlineData("name: full, signal: laplace, at: {sigma_mu: 0.01, eta: 0.6, tau: 0.1, alpha: 3}")]
    [InlineData("name: dispersed, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5, dispersion: 0.8}")]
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
