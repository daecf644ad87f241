using Ham.Estimators.Bayes;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Tests;

public sealed class BayesTests
{
    private const string NormalReturns = """
        parameter mu    in [-10, 10]
        parameter sigma in [0.05, 20]
        prior mu ~ normal(1, 0.5)
        prior 1 / sigma^2 ~ gamma(3, 2)
        y = 100 * r
        y ~ normal(mu, sigma)
        """;

    /// <summary>Of a posterior's sd. The chains' effective size of some thousands makes this about three Monte Carlo errors.</summary>
    private const double Share = 0.04;

    private static readonly double[] Returns = PercentReturns.Normal(30, mean: 0.2, sd: 1.5);

    [Theory]
    [InlineData("bayes", 1, 0.5)]
    [InlineData("{name: bayes, priors: 'mu ~ normal(-2, 0.2)'}", -2, 0.2)]
    public void A_normal_mean_has_its_conjugate_posterior_and_evidence(string estimator, double priorMean, double priorSd)
    {
        const double Variance = 1.5 * 1.5;
        var precision = (1 / (priorSd * priorSd)) + (Returns.Length / Variance);
        var (mean, sd) = (((priorMean / (priorSd * priorSd)) + (Returns.Sum() / Variance)) / precision, 1 / Math.Sqrt(precision));

        // At any point, the evidence is the likelihood times the prior over the posterior.
        var evidence = Returns.Sum(y => LogNormal(y, mean, 1.5)) + LogNormal(mean, priorMean, priorSd) - LogNormal(mean, mean, sd);

        var fit = PercentReturns.Fit(Returns, PercentReturns.ModelFile(NormalReturns, "fix: {sigma: 1.5}"), estimator).Succeeded();

        AssertPosterior(fit, "mu", mean, sd, evidence);
        Close.Absolute(mean - (Normal.Z95 * sd), fit.Parameter("mu").Lower, 3 * Share * sd);
        Close.Absolute(mean + (Normal.Z95 * sd), fit.Parameter("mu").Upper, 3 * Share * sd);
    }

    [Theory]
    [InlineData("bayes", 3, 2)]
    [InlineData("{name: bayes, priors: '1 / sigma^2 ~ gamma(10, 40)'}", 10, 40)]
    public void A_prior_on_the_precision_gives_the_conjugate_posterior_and_evidence(string estimator, double priorShape, double priorRate)
    {
        static double LogConstant(double shape, double rate) => SpecialFunctions.GammaLn(shape) - (shape * Math.Log(rate));
        var (shape, rate) = (priorShape + (Returns.Length / 2.0), priorRate + (Returns.Sum(y => y * y) / 2));
        var mean = Math.Exp(LogConstant(shape - 0.5, rate) - LogConstant(shape, rate));
        var sd = Math.Sqrt((rate / (shape - 1)) - (mean * mean));
        var evidence = LogConstant(shape, rate) - LogConstant(priorShape, priorRate) - (Returns.Length / 2.0 * Math.Log(2 * Math.PI));

        var fit = PercentReturns.Fit(Returns, PercentReturns.ModelFile(NormalReturns, "fix: {mu: 0}"), estimator).Succeeded();

        AssertPosterior(fit, "sigma", mean, sd, evidence);
    }

    /// <summary>With a flat prior on the mean and on the noise's log, the mean has Student's law.</summary>
    [Fact]
    public void The_noise_of_an_equation_in_CSharp_is_integrated_out()
    {
        var returns = PercentReturns.Normal(60, mean: 0.2, sd: 1.5);

        var fit = PercentReturns.Fit(returns, "drift", "bayes", Studies.With(new ExactLikelihoodTests.Drift())).Succeeded();

        double[] used = [.. returns[^fit.Likelihood!.Rows..].Select(percent => percent / 100)];
        var (mean, count, half) = (used.Average(), used.Length, (used.Length - 1) / 2.0);
        var squares = used.Sum(r => (r - mean) * (r - mean));
        var logPriorMass = Math.Log(0.2) + Math.Log(Math.Log(1e4));
        var evidence = SpecialFunctions.GammaLn(half) - (half * Math.Log(Math.PI * squares)) - Math.Log(2 * Math.Sqrt(count)) - logPriorMass;
        AssertPosterior(fit, "mu", mean, Math.Sqrt(squares / (count * (count - 3))), evidence);
    }

    [Theory]
    [InlineData("kappa ~ normal(0, 1)", "kappa")]
    [InlineData("mu ~ uniform(20, 30)", "gives no weight to any mu from -10 to 10")]
    public void A_mistaken_prior_is_named(string priors, string cause)
    {
        var error = Assert.Throws<HamException>(() => PercentReturns.Fit(Returns, PercentReturns.ModelFile(NormalReturns), $"{{name: bayes, priors: '{priors}'}}"));

        Assert.Contains(cause, error.Message);
    }

    /// <summary>With one parameter and no noise, the points of a climb lie on their quadratic to the last digit or so.</summary>
    [Fact]
    public void A_quadratic_through_exact_values_is_found_whatever_the_rounding()
    {
        double[] places = [0, 0, 0, 0, 1.5, -1.5, 1.5, -1.5, 1.5, -1.5, 1.5, -1.5];
        var points = Array.ConvertAll(places, place => Vector<double>.Build.Dense(1, place));

        Assert.All(PercentReturns.Normal(500, mean: 100, sd: 30), level =>
            Close.Absolute(1, Quadratic.Fit(points, Array.ConvertAll(places, u => level - (u * u / 2)))!.Curvature[0, 0], 1e-9));
    }

    [Fact]
    public void Convergence_is_measured_as_the_R_package_posterior_does()
    {
        var convergence = Convergence.Of([.. Enumerable.Range(0, 4).Select(chain => PercentReturns.Peer("chains.csv", chain))]);

        Close.Absolute(1.0280266, convergence.RHat, 5e-8);
        Close.Absolute(233.3, convergence.EffectiveSize, 0.05);
        Assert.False(convergence.IsGood);
    }

    [Fact]
    public void Chains_that_are_too_short_are_said_not_to_have_converged()
    {
        var fit = PercentReturns.Fit(Returns, PercentReturns.ModelFile(NormalReturns), "{name: bayes, draws: 100}").Succeeded();

        Assert.Contains("Raise 'draws'", fit.Warnings.Single(warning => warning.Code == WarningCodes.NotConverged).Message);
    }

    /// <summary>The reference is by quadrature, with the priors of the model's file.</summary>
    [Fact]
    [Slow]
    public void Stochastic_volatility_has_the_references_posterior_and_evidence()
    {
        var model = $"{{name: sv, fix: {{mu: {PercentReturns.Reference("sv")["mu"]}}}}}";

        var fit = PercentReturns.Fit(PercentReturns.Peer("gbpusd.csv"), model, "bayes").Succeeded();

        var draws = fit.Tables.Single(table => table.Name == "draws");
        var beta = draws.Columns.ToList().IndexOf("beta");
        var logVariance = draws.Rows.Average(row => 2 * Math.Log(row[beta].Number!.Value));
        Close.Absolute(-0.870, logVariance, 0.333 / 5);
        Close.Absolute(0.9780, fit.Parameter("phi").Estimate, 0.0108 / 5);
        Close.Absolute(0.1575, fit.Parameter("sigma").Estimate, 0.0315 / 5);
        Close.Absolute(-925.14, fit.Likelihood!.LogEvidence!.Value, 0.5);
    }

    [Theory]
    [InlineData("random-walk")]
    [InlineData("{name: sv, fix: {mu: 0, phi: 0.9, sigma: 0.2}}")]
    public void The_posterior_is_the_same_on_one_and_two_threads(string model) =>
        PercentReturns.AssertSameOnOneAndTwoThreads(Returns, model, "{name: bayes, draws: 200}");

    private static double LogNormal(double x, double mean, double sd) => MathNet.Numerics.Distributions.Normal.PDFLn(mean, sd, x);

    private static void AssertPosterior(FitResult fit, string name, double mean, double sd, double evidence)
    {
        Close.Absolute(mean, fit.Parameter(name).Estimate, Share * sd);
        Close.Relative(sd, fit.Parameter(name).StdError, Share);
        var error = fit.Likelihood!.LogEvidenceError!.Value;
        Assert.InRange(error, double.Epsilon, 0.01);
        Close.Absolute(evidence, fit.Likelihood.LogEvidence!.Value, 3 * error);
        Assert.DoesNotContain(WarningCodes.NotConverged, fit.Codes());
    }
}
