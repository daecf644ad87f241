using System.Text.Json;
using Ham.Estimators.Bayes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Tests;

/// <summary>Priors that depend on other parameters, and the gradient of the whole posterior.</summary>
public sealed class HierarchicalPriorTests
{
    private const string Common = """
        observed y
        series x
        parameter mu
        parameter tau in [0, inf]
        prior mu ~ normal(0.5, 1)
        prior tau ~ gamma(4, 4)

        """;

    [Theory]
    [InlineData("", "a ~ normal(mu, tau)")]
    [InlineData("in [0, inf]", "a ~ normal(mu, tau)")]
    [InlineData("in [-inf, 1.5]", "a ~ student_t(3 + tau, 2 * mu, tau)")]
    [InlineData("in [0.2, 2]", "a ~ cauchy(mu, tau)")]
    [InlineData("in [-1, 3]", "a ~ laplace(mu, tau)")]
    [InlineData("", "a ~ lognormal(mu, tau)")]
    [InlineData("in [0.1, 9]", "log(a) ~ normal(mu, tau)")]
    [InlineData("in [0, 5]", "a ~ gamma(1 + tau, exp(mu))")]
    [InlineData("in [0.1, 9]", "1 / a^2 ~ inverse_gamma(1 + tau, exp(mu))")]
    [InlineData("", "a ~ beta(1 + tau, exp(mu))")]
    [InlineData("in [0, 4]", "a ~ exponential(tau * exp(mu))")]
    public void The_posteriors_gradient_matches_differences_and_its_coordinates_invert(string bounds, string law)
    {
        var text = $"{Common}parameter a {bounds} by group\nprior {law}\ny ~ student_t(5, a + 0.5 * x, 1)";
        var problem = SystemFits.Problem(text, RandomLevels.Panel(groups: 3, rows: 4), "bayes");
        var prior = new Prior(problem);
        var target = Target.Of(problem, prior);
        double[] point = [0.002, -0.4, 0.3, -1.1, 0.8];
        var values = prior.ToValues(point);

        Standardiser.Refit(prior, target, [point]);

        Assert.All(prior.ToValues(point).Zip(values), pair => Close.Relative(pair.Second, pair.First, 1e-9));
        AssertGradient(target, point);
    }

    [Theory]
    [InlineData("h ~ normal(a * h[t-1], s)\ninitial h ~ normal(0, s)\ny ~ student_t(4, x, exp(h))", 13)]
    [InlineData("h ~ student_t(5, a * h[t-2], s)\ninitial h = 0\ny ~ normal(tanh(h), 1)", 24)]
    [InlineData("j ~ exponential(1 / s)\nk ~ laplace(0, s)\ny ~ normal(a * j + k, 1)", 24)]
    [InlineData("h ~ normal(a * h[t-1], s)\ninitial h = 0\ny ~ normal(0, exp(h[t-1]))\ncorrelation y, h = -0.5", 12)]
    public void The_gradient_by_hidden_shocks_matches_differences(string lines, int shocks)
    {
        var text = $"observed y\nseries x\nparameter a in [-1, 1]\nparameter s in [0.01, 2]\n{lines}";
        var problem = SystemFits.Problem(text, Systems.Rows(Systems.Noise(12, seed: 1, "x", "y")), "bayes");

        var target = Target.Of(problem, new Prior(problem));

        Assert.Equal(2 + shocks, target.Dimensions);
        AssertGradient(target, Systems.Noise(target.Dimensions, seed: 2, "point")["point"]);
    }

    [Theory]
    [InlineData("y ~ normal(a + b * x + 0.3 * y[t-2] - mean(x), s)")]
    [InlineData("m = 0.5 * m[t-1] + x\ninitial m = 0\ny ~ student_t(4, if(x > 0, b * sqrt(x * s), m[t-1]), exp(a))")]
    [InlineData("y ~ normal(b, s * sd(y))\nprior b ~ normal(0, 1)\nz = a\noutput z")]
    public void The_summed_density_is_that_of_the_rows(string lines)
    {
        var text = $"observed y\nseries x\nparameter b\nparameter a by group\nparameter s in [0, inf]\n{lines}";
        (string, Sample) Group(int rows) => ($"{rows}", Systems.Rows(Systems.Noise(rows, seed: rows, "x", "y")));
        var problem = SystemFits.Problem(text, Samples.Stack([Group(5), Group(19), Group(8)]), "bayes");
        var (byRows, summed) = (problem.Model.CreateLogDensity(problem.Sample), problem.Model.Parts.SummedDensity);
        var (rows, ones) = (new SeriesMatrix(1, byRows.Length), new SeriesMatrix(1, byRows.Length));
        double[] theta = [0.4, -0.3, 0.2, 0.7, 1.3], expected = new double[5], gradient = new double[5];
        ones[0].Fill(1);
        byRows.Evaluate(theta, rows);
        byRows.Gradient(theta, ones, expected);

        var total = summed.Create(problem.Sample).Evaluate(theta, [], gradient, []);

        Assert.True(summed.Serves(problem.Sample));
        Close.Relative(rows[0].ToArray().Sum(), total, 1e-12);
        Assert.All(expected.Zip(gradient), pair => Close.Absolute(pair.First, pair.Second, 1e-10));
    }

    /// <summary>Given tau, all is jointly normal. So one integral over tau gives the evidence, and the posterior's means.</summary>
    [Theory]
    [InlineData(30, 1, 0.2, "nuts")]
    [InlineData(45, 6, 3, "nuts")]
    [InlineData(4, 2, 1, "mixture")]
    public void Normal_levels_have_the_evidence_of_their_closed_form(int groups, int rows, double spread, string sampler)
    {
        var sample = RandomLevels.Panel(groups, rows, spread);
        var errors = sample.Groups.Select(group => group.Rows.Series["y"].Zip(group.Rows.Series["x"], (y, x) => y - (0.5 * x)).ToArray()).ToList();
        var means = Vector<double>.Build.DenseOfEnumerable(errors.Select(own => own.Average()));
        var within = errors.Sum(own => own.Sum(error => MathNet.Numerics.Distributions.Normal.PDFLn(own.Average(), 1, error)))
            + (groups / 2.0 * Math.Log(2 * Math.PI / rows));
        double LogJoint(double tau)
        {
            var covariance = Matrix<double>.Build.Dense(groups, groups, (i, j) => 1 + (i == j ? (tau * tau) + (1.0 / rows) : 0)).Cholesky();
            var gap = means - 0.5;
            return Gamma.PDFLn(4, 4, tau) - (((gap * covariance.Solve(gap)) + covariance.DeterminantLn + (groups * Math.Log(2 * Math.PI))) / 2);
        }

        const double Step = 0.02;
        var grid = Enumerable.Range(0, 300).Select(i => (i + 0.5) * Step).Select(tau => (Tau: tau, Weight: Math.Exp(LogJoint(tau)))).ToList();
        var mass = grid.Sum(at => at.Weight);
        var text = $"{Common}parameter a by group\nprior a ~ normal(mu, tau)\ny ~ normal(a + 0.5 * x, 1)";

        var estimate = SystemFits.Of(text, sample, "bayes", ("sampler", sampler)).Estimate;

        Assert.Empty(estimate.Warnings);
        Close.Absolute(grid.Sum(at => at.Tau * at.Weight) / mass, estimate.Values[1], 0.08 * estimate.StandardError(1));
        Assert.InRange(estimate.Likelihood!.LogEvidenceError!.Value, 0, 0.03);
        Close.Absolute(within + Math.Log(mass * Step), estimate.Likelihood.LogEvidence!.Value, 4 * estimate.Likelihood.LogEvidenceError.Value);
    }

    /// <summary>With data that say nothing, the posterior is the prior. That holds for mu and tau only if each cut law is rescaled.</summary>
    [Theory]
    [InlineData("in [0, inf]", "normal(mu, tau)")]
    [InlineData("in [1, 2]", "cauchy(mu, tau)")]
    [InlineData("in [0, 1]", "gamma(2 + tau, exp(mu))")]
    public void A_law_that_the_bounds_cut_is_rescaled(string bounds, string law)
    {
        var text = $"{Common}parameter a {bounds} by group\nprior a ~ {law}\ny ~ normal(1e-9 * a, 1)";
        var sample = RandomLevels.Panel(groups: 3, rows: 1);

        var estimate = SystemFits.Of(text, sample, "bayes").Estimate;

        Close.Absolute(0.5, estimate.Values[0], 0.12);
        Close.Absolute(1, estimate.Values[1], 0.06);
        var ofData = sample.Series["y"].Sum(y => MathNet.Numerics.Distributions.Normal.PDFLn(0, 1, y));
        Close.Absolute(ofData, estimate.Likelihood!.LogEvidence!.Value, 4 * estimate.Likelihood.LogEvidenceError!.Value);
    }

    [Fact]
    public void The_datas_units_do_not_matter()
    {
        const string Flat = "observed y\nseries x\nparameter a by group\nparameter b\nparameter s in [0, inf]\nparameter mu\nparameter tau in [0, inf]\n"
            + "prior a ~ normal(mu, tau)\ny ~ normal(a + b * x, s)";
        Estimate In(double unit) => SystemFits.Of(Flat, RandomLevels.Panel(groups: 12, rows: 5, unit: unit), "bayes").Estimate;

        var plain = In(1);

        Assert.All((double[])[1e-5, 1e6], unit =>
        {
            var scaled = In(unit);
            Assert.Empty(scaled.Warnings);
            Assert.All(scaled.Values.Index(), value => Close.Absolute(plain.Values[value.Index], value.Item / unit, 0.15 * plain.StandardError(value.Index)));
        });
    }

    [Fact]
    public void Maximum_likelihood_leaves_out_what_only_a_prior_uses()
    {
        const string Model = "observed invest\nparameter level by group\nparameter s in [0, inf]\nparameter mu\nparameter tau in [0, inf]\n"
            + "prior level ~ normal(mu, tau)\ninvest ~ normal(level, s)";
        var study = $"{{data: {{group: firm}}, models: [{{name: m, source: {JsonSerializer.Serialize(Model)}}}], estimators: [ml]}}";

        var fit = Studies.Run(study, Files.Shared("data/peers/grunfeld.csv")).Fits.Single().Succeeded();

        Assert.DoesNotContain(fit.Parameters, parameter => parameter.Name is "mu" or "tau");
        Assert.Equal(["mu", "tau"], fit.Warnings.Where(warning => warning.Code == "not-estimated").SelectMany(warning => warning.Parameters));
    }

    [Theory]
    [InlineData("prior a ~ normal(b, 1)\nprior b ~ normal(a, 1)", "must not depend on itself")]
    [InlineData("prior a ~ normal(a, 1)", "must not depend on itself")]
    [InlineData("prior a ~ normal(c, 1)", "c has a value for each group")]
    [InlineData("prior a ~ normal(y, 1)", "only numbers, constants and other parameters")]
    [InlineData("prior a ~ poisson(b)", "a law of counts")]
    public void A_mistaken_hierarchy_is_named(string priors, string cause) =>
        Assert.Contains(cause, Texts.Refusal($"observed y\nparameter a\nparameter b\nparameter c by group\n{priors}\ny ~ normal(a + b + c, 1)"));

    private static void AssertGradient(Target target, double[] point)
    {
        const double Step = 1e-6;
        var (gradient, unused) = (new double[point.Length], new double[point.Length]);
        Assert.True(double.IsFinite(target.Evaluate(point, gradient)));
        for (var j = 0; j < point.Length; j++)
        {
            double At(double step) => target.Evaluate([.. point.Select((x, i) => i == j ? x + step : x)], unused);
            Close.Relative((At(Step) - At(-Step)) / (2 * Step), gradient[j], 1e-4, floor: 0.1);
        }
    }
}
