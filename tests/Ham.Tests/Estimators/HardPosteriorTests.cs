using Ham.Estimators.Bayes;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Tests;

public sealed class HardPosteriorTests
{
    private const string Mean = "parameter mu in [-5, 5]\ny = 100 * r\ny ~ normal(mu, 1.5)";

    private static readonly double[] Returns = PercentReturns.Normal(30, mean: 0.2, sd: 1.5);

    /// <summary>With a known noise and wide flat priors, the posterior is least squares' normal law.</summary>
    [Theory]
    [InlineData(15)]
    [InlineData(21)]
    [InlineData(30)]
    [Slow]
    public void A_regression_has_its_closed_form_for_any_count_of_parameters(int count)
    {
        var returns = PercentReturns.Normal(400, mean: 0, sd: 1);
        var lags = Enumerable.Range(1, count).ToList();
        var model = string.Concat(lags.Select(lag => $"parameter a{lag} in [-0.5, 0.5]\n"))
            + $"y = 100 * r\ny ~ normal({string.Join(" + ", lags.Select(lag => $"a{lag} * y[t-{lag}]"))}, 1)";

        var fit = PercentReturns.Fit(returns, PercentReturns.ModelFile(model), "{name: bayes, starts: 2, draws: 3000}").Succeeded();

        var rows = fit.Likelihood!.Rows;
        var x = Matrix<double>.Build.Dense(rows, count, (t, j) => returns[returns.Length - rows + t - j - 1]);
        var y = Vector<double>.Build.Dense(returns[^rows..]);
        var covariance = x.TransposeThisAndMultiply(x).Inverse();
        var errors = y - (x * covariance * x.TransposeThisAndMultiply(y));
        var evidence = (covariance.Cholesky().DeterminantLn - (errors * errors) - ((rows - count) * Math.Log(2 * Math.PI))) / 2;
        Close.Absolute(evidence, fit.Likelihood.LogEvidence!.Value, 0.05);
        Assert.All(lags, lag => Close.Relative(Math.Sqrt(covariance[lag - 1, lag - 1]), fit.Parameter($"a{lag}").StdError, 0.06));
    }

    [Theory]
    [InlineData(15)]
    [InlineData(17)]
    public void The_quadratic_climb_measures_every_curvature(int count)
    {
        static double Bowl(IReadOnlyList<double> point, SeededRandom _) => -2 * point.Sum(x => x * x);
        var climb = new QuadraticClimb(Bowl, new double[count], Studies.Context);

        climb.Measure(Bowl, radius: 1.5, pointsPerTerm: 2);

        Close.Absolute(0, (Matrix<double>.Build.DenseOfRowArrays(climb.Information) - (4 * Matrix<double>.Build.DenseIdentity(count))).L1Norm(), 1e-8);
    }

    [Fact]
    public void A_prior_with_a_pole_has_the_references_evidence()
    {
        var fit = FaultyInputs.Fit("pole-prior.ham", "normal.csv", "bayes").Succeeded();

        Close.Absolute(374.251, fit.Likelihood!.LogEvidence!.Value, 0.02);
    }

    [Fact]
    public void A_narrow_prior_has_the_references_posterior()
    {
        var fit = FaultyInputs.Fit("narrow-prior.ham", "normal.csv", "bayes").Succeeded();

        Close.Absolute(0.7037, fit.Parameter("a").Estimate, 0.003);
        Close.Absolute(0.0775, fit.Parameter("a").StdError, 0.003);
        Close.Absolute(372.783, fit.Likelihood!.LogEvidence!.Value, 0.02);
    }

    /// <summary>The reference is the likelihood's mean over the prior's quantiles.</summary>
    [Theory]
    [InlineData("mu ~ uniform(0.6, 0.601)")]
    [InlineData("mu ~ uniform(4.99, 7)")]
    [InlineData("mu ~ normal(2, 0.00001)")]
    [InlineData("mu ~ beta(0.01, 1)")]
    [InlineData("-mu ~ beta(0.01, 1)")]
    [InlineData("mu ~ beta(1, 0.002)")]
    [InlineData("mu ~ beta(0.5, 0.5)")]
    [InlineData("mu ~ beta(0.001, 0.001)")]
    [Slow]
    public void Poles_and_ends_of_a_prior_may_lie_anywhere_within_the_bounds(string prior)
    {
        const int Quantiles = 4000;
        double Quantile(double p) => prior switch
        {
            "mu ~ uniform(0.6, 0.601)" => 0.6 + (0.001 * p),
            "mu ~ uniform(4.99, 7)" => 4.99 + (0.01 * p),
            "mu ~ normal(2, 0.00001)" => MathNet.Numerics.Distributions.Normal.InvCDF(2, 0.00001, p),
            "mu ~ beta(0.01, 1)" => Math.Pow(p, 100),
            "-mu ~ beta(0.01, 1)" => -Math.Pow(p, 100),
            "mu ~ beta(1, 0.002)" => 1 - Math.Pow(p, 500),
            "mu ~ beta(0.5, 0.5)" => Math.Pow(Math.Sin(p * Math.PI / 2), 2),
            _ => p < 0.5 ? Math.Pow(2 * p, 1000) / 2 : 1 - (Math.Pow(2 - (2 * p), 1000) / 2),
        };
        double LogLikelihood(double mu) => Returns.Sum(y => MathNet.Numerics.Distributions.Normal.PDFLn(mu, 1.5, y));
        var evidence = Math.Log(Enumerable.Range(0, Quantiles).Average(i => Math.Exp(LogLikelihood(Quantile((i + 0.5) / Quantiles)))));

        var fit = PercentReturns.Fit(Returns, PercentReturns.ModelFile(Mean), $"{{name: bayes, starts: 4, priors: '{prior}'}}").Succeeded();

        Close.Absolute(evidence, fit.Likelihood!.LogEvidence!.Value, 0.03);
        Assert.True(fit.Search.Converged);
    }

    [Theory]
    [InlineData("garch", "mu ~ uniform(-0.1, 0.1)", "mu", -0.1, 0.1)]
    [InlineData("{name: sv, fix: {mu: 0, sigma: 0.2, beta: 1.5}}", "phi ~ uniform(0.5, 0.501)", "phi", 0.5, 0.501)]
    public void A_shipped_model_takes_a_narrow_prior(string model, string prior, string name, double lower, double upper)
    {
        var fit = PercentReturns.Fit(Returns, model, $"{{name: bayes, draws: 300, priors: '{prior}'}}").Succeeded();

        Assert.InRange(fit.Parameter(name).Estimate, lower, upper);
        Close.Relative((upper - lower) / Math.Sqrt(12), fit.Parameter(name).StdError, 0.15);
    }

    [Fact]
    public void Chains_that_have_not_converged_say_so_in_the_search_and_in_one_warning()
    {
        var fit = PercentReturns.Fit(Returns, PercentReturns.ModelFile(Mean), "{name: bayes, draws: 100}").Succeeded();

        Assert.False(fit.Search.Converged);
        Assert.Single(fit.Codes(), WarningCodes.NotConverged);
    }

    [Fact]
    public void Progress_moves_while_a_set_number_of_draws_is_taken()
    {
        var shares = new List<double>();

        new BayesEstimator().Estimate(Problem(draws: 10_000), Studies.Context.Watched(shares.Add));

        Assert.All(shares.Zip(shares.Skip(1)).Where(pair => pair.First > Sampler.AfterPeaks), pair => Assert.InRange(pair.Second - pair.First, 0, 0.1));
        Assert.InRange(shares[^1], 0.9, 1);
    }

    [Fact]
    public void Draws_that_cannot_fit_in_memory_are_refused()
    {
        var problem = Problem(draws: 1_000_000);

        Assert.Contains("lower 'draws'", BayesEstimator.RefuseDraws(problem, memory: 100_000_000));
        Assert.Null(BayesEstimator.RefuseDraws(problem, memory: 500_000_000));
    }

    private static EstimationProblem Problem(int draws) =>
        Studies.Task(PercentReturns.ModelFile(Mean), estimator: $"{{name: bayes, starts: 2, draws: {draws}}}").Problem;
}
