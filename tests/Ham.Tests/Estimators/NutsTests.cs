using System.Text.Json;
using System.Text.Json.Nodes;
using Ham.Estimators.Bayes;
using Ham.Reporting;

namespace Ham.Tests;

/// <summary>The no-U-turn sampler, on published posteriors and on hard ones.</summary>
public sealed class NutsTests
{
    private const string Nuts = "{name: bayes, sampler: nuts}";

    private const string NormalMean = "parameter mu\nprior mu ~ normal(1, 0.5)\ny = 100 * r\ny ~ normal(mu, 1.5)";

    private static readonly double[] Returns = PercentReturns.Normal(30, mean: 0.2, sd: 1.5);

    [Theory]
    [InlineData("ar5", "", "auto", "nuts")]
    [InlineData("kilpisjarvi", "", "auto", "mixture")]
    [InlineData("kilpisjarvi", "", "nuts", "nuts")]
    [InlineData("eight-schools", "group: school", "auto", "nuts")]
    [Slow]
    public void A_model_as_printed_has_posteriordbs_posterior(string name, string data, string sampler, string chosen)
    {
        const double Share = 0.15;
        var reference = JsonNode.Parse(File.ReadAllText(Files.Shared("reference/posteriors.json")))![name]!.AsObject();

        var fit = Example(name, data, $"{{name: bayes, sampler: {sampler}}}").Fits.Single().Succeeded();

        Assert.Equal(chosen, fit.Choices["sampler"]);
        Assert.Empty(fit.Warnings);
        Assert.Equal(reference.Count, fit.Parameters.Count);
        foreach (var ((_, expected), parameter) in reference.Zip(fit.Parameters))
        {
            var sd = (double)expected!["sd"]!;
            Close.Absolute((double)expected["mean"]!, parameter.Estimate, Share * sd);
            Close.Absolute(sd, parameter.StdError, Share * sd);
        }

        Assert.True(fit.IsPosterior);
        Assert.Equal(name == "kilpisjarvi", fit.Likelihood!.LogEvidence is null);
    }

    [Fact]
    public void A_normal_mean_has_its_conjugate_posterior_and_evidence()
    {
        static double LogNormal(double x, double mean, double sd) => MathNet.Numerics.Distributions.Normal.PDFLn(mean, sd, x);
        var precision = 4 + (Returns.Length / 2.25);
        var (mean, sd) = ((4 + (Returns.Sum() / 2.25)) / precision, 1 / Math.Sqrt(precision));
        var evidence = Returns.Sum(y => LogNormal(y, mean, 1.5)) + LogNormal(mean, 1, 0.5) - LogNormal(mean, mean, sd);

        var fit = PercentReturns.Fit(Returns, PercentReturns.ModelFile(NormalMean), "{name: bayes, sampler: nuts, draws: 5000}").Succeeded();

        Close.Absolute(mean, fit.Parameter("mu").Estimate, 0.04 * sd);
        Close.Relative(sd, fit.Parameter("mu").StdError, 0.04);
        Close.Absolute(evidence, fit.Likelihood!.LogEvidence!.Value, 1e-3);
    }

    /// <summary>The mixture's evidence is by importance sampling, and shares no step with the bridge.</summary>
    [Fact]
    public void Both_samplers_give_one_posterior_and_evidence_where_it_is_skewed()
    {
        var returns = PercentReturns.Peer("dem2gbp.csv")[..400];

        var (nuts, mixture) = (PercentReturns.Fit(returns, "garch", Nuts).Succeeded(), PercentReturns.Fit(returns, "garch", "bayes").Succeeded());

        Assert.Equal("mixture", mixture.Choices["sampler"]);
        Assert.All(nuts.Parameters.Zip(mixture.Parameters), pair => Close.Absolute(pair.Second.Estimate, pair.First.Estimate, 0.12 * pair.Second.StdError));
        var error = double.Hypot(nuts.Likelihood!.LogEvidenceError!.Value, mixture.Likelihood!.LogEvidenceError!.Value);
        Assert.InRange(error, 0, 0.03);
        Close.Absolute(mixture.Likelihood.LogEvidence!.Value, nuts.Likelihood.LogEvidence!.Value, 3.5 * error);
    }

    [Fact]
    public void The_draws_are_stored_whole_and_written_as_one_table()
    {
        var results = Example("eight-schools", "group: school", "{name: bayes, draws: 1200}");

        var draws = StoredEstimate.Restore(results.Fits[0]).Draws!;
        var file = ReportFiles.Render(results).Single(file => file.Path == "tables/fit-draws.csv");
        var rows = System.Text.Encoding.UTF8.GetString(file.Content).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal((DrawKind.Posterior, 4, 1200), (draws.Kind, draws.Chains, draws.ChainLength));
        Close.Relative(results.Fits[0].Parameter("tau").Estimate, draws.Values[^1].Average(), 1e-12);
        Assert.StartsWith("sample,model,estimator,chain,step,theta[1],", rows[0]);
        Assert.Equal(1 + draws.Count, rows.Length);
        Assert.EndsWith($",4,1200,{string.Join(',', draws.At(draws.Count - 1))}", rows[^1]);
    }

    [Theory]
    [InlineData("random-walk")]
    [InlineData("{name: sv, fix: {mu: 0, phi: 0.9}}")]
    public void The_posterior_is_the_same_on_one_and_two_threads(string model) =>
        PercentReturns.AssertSameOnOneAndTwoThreads(Returns, model, "{name: bayes, sampler: nuts, draws: 200}");

    [Fact]
    public void A_chain_that_meets_the_edge_of_the_model_is_said_to_diverge()
    {
        var edge = PercentReturns.ModelFile("parameter v in [-1, 1] typical 0.5\ny = 100 * r\ny ~ normal(sqrt(v), 9)");

        var fit = PercentReturns.Fit(Returns, edge, "{name: bayes, sampler: nuts, draws: 200}").Succeeded();

        Assert.Matches("line 5.*Raise 'acceptance'", fit.Warnings.Single(warning => warning.Code == "divergences").Message);
        Assert.True(fit.Tuning["divergences"] > 0);
    }

    [Fact]
    public void An_improper_posterior_is_named()
    {
        var flat = PercentReturns.ModelFile("parameter a\nparameter s in [0.1, 9]\ny = 100 * r\ny ~ normal(tanh(a), s)");

        var fit = PercentReturns.Fit(Returns, flat, "{name: bayes, sampler: nuts, draws: 200}").Succeeded();

        var warning = fit.Warnings.Single(warning => warning.Code == "improper-posterior");
        Assert.Equal(["a"], warning.Parameters);
        Assert.Matches(@"in a \(.*, line 3\)", warning.Message);
    }

    [Fact]
    public void Two_peaks_show_as_chains_that_disagree()
    {
        var twin = PercentReturns.ModelFile("parameter a in [-9, 9]\ny = 100 * r\ny ~ normal(a^2 - 9, 1.5)");

        var fit = PercentReturns.Fit(Returns, twin, "{name: bayes, sampler: nuts, draws: 200}").Succeeded();

        Assert.Contains(WarningCodes.NotConverged, fit.Codes());
    }

    [Theory]
    [InlineData("j ~ bernoulli(0.1)\ny ~ normal(a * j, 1)", "line 5 jumps")]
    [InlineData("j ~ gamma(2, 1)\ny ~ normal(a * j, 1)", "the hidden law on line 5")]
    public void Hidden_laws_without_a_gradient_are_refused_with_their_line(string lines, string reason)
    {
        var model = PercentReturns.ModelFile($"parameter a in [0, 1]\ny = 100 * r\n{lines}");

        Assert.Contains(reason, Assert.Throws<HamException>(() => PercentReturns.Fit(Returns, model, Nuts)).Message);
    }

    /// <summary>The data say nothing, so the posterior is the prior. Its log is steep on one side, where this step must be split.</summary>
    [Fact]
    public void Split_steps_keep_the_posterior_exact()
    {
        const int Draws = 60_000;
        var text = "observed y\nparameter a in [0, inf]\nprior a ~ gamma(2, 1)\ny ~ normal(1e-12 * a, 1)";
        var problem = SystemFits.Problem(text, Systems.Rows(Systems.Noise(4, seed: 1, "y")), "bayes");
        var prior = new Prior(problem);
        var trajectory = new Trajectory(Target.Of(problem, prior), new SeededRandom(1)) { SplitsSteps = true };
        trajectory.Place(Blocks.New(1), Metric.Diagonal([], [1]));
        double Draw(int _) => trajectory.Advance(2, 5).Diverged ? double.NaN : prior.Marginals[0].ToValue(trajectory.Position[0]);

        double[] draws = [.. Enumerable.Range(0, Draws).Select(Draw)];

        Close.Absolute(2, draws.Average(), 0.04);
        Assert.All((double[])[0.3, 1, 2, 5], x => Close.Absolute(1 - ((1 + x) * Math.Exp(-x)), draws.Count(draw => draw < x) / (double)Draws, 0.012));
    }

    [Fact]
    public void A_kalman_likelihood_is_sampled_by_its_gradient()
    {
        const string Level = "observed y\nparameter q in [0.05, 3]\nparameter s in [0.05, 3]\nh ~ normal(0.8 * h[t-1], q)\ninitial h = 0\ny ~ normal(h, s)";
        var sample = Systems.Rows(Systems.Noise(60, seed: 1, "y"));

        var (nuts, mixture) = (SystemFits.Of(Level, sample, "bayes", ("sampler", "nuts")).Estimate, SystemFits.Of(Level, sample, "bayes").Estimate);

        Assert.Equal(("kalman", "nuts"), (nuts.Choices["filter"], nuts.Choices["sampler"]));
        Assert.DoesNotContain("shocks", nuts.Tables[0].Notes[0]);
        Assert.All(nuts.Values.Index(), value => Close.Absolute(mixture.Values[value.Index], value.Item, 0.12 * mixture.StandardError(value.Index)));
        Close.Absolute(mixture.Likelihood!.LogEvidence!.Value, nuts.Likelihood!.LogEvidence!.Value, 0.05);
    }

    [Fact]
    public void An_indexed_prior_is_hierarchical_as_one_by_group_is()
    {
        const string Common = "observed y\nseries x\nparameter mu\nparameter tau in [0, inf]\nprior mu ~ normal(0, 1)\nprior tau ~ exponential(1)\n";
        const string Indexed = "index h = 1..3\nparameter a[h]\nprior a[h] ~ normal(mu, tau)\ny ~ normal(sum(h, if(x == h, a[h], 0)), 1)";
        double[] y = [0.3, 2.1, -0.7];
        static Sample Rows(double[] y, double[] x) => Systems.Rows(new Dictionary<string, double[]> { ["y"] = y, ["x"] = x });
        var panel = Samples.Stack([.. y.Select((value, g) => ($"{g + 1}", Rows([value], [g + 1])))]);

        var indexed = SystemFits.Of(Common + Indexed, Rows(y, [1, 2, 3]), "bayes").Estimate;
        var byGroup = SystemFits.Of(Common + "parameter a by group\nprior a ~ normal(mu, tau)\ny ~ normal(a, 1)", panel, "bayes").Estimate;

        Assert.Empty(indexed.Warnings);
        Assert.All(indexed.Values.Index(), value => Close.Absolute(byGroup.Values[value.Index], value.Item, 0.12 * byGroup.StandardError(value.Index)));
        Close.Absolute(byGroup.Likelihood!.LogEvidence!.Value, indexed.Likelihood!.LogEvidence!.Value, 0.06);
    }

    [Fact]
    public void A_transition_allocates_nothing()
    {
        var sample = RandomLevels.Panel(groups: 5, rows: 4);
        var problem = SystemFits.Problem(Texts.Example("random-levels"), sample, "bayes");
        var target = Target.Of(problem, new Prior(problem));
        var trajectory = new Trajectory(target, new SeededRandom(1));
        trajectory.Place(Blocks.New(target.Dimensions), Metric.Diagonal([5, 6], [.. Enumerable.Repeat(0.01, target.Dimensions)]));
        trajectory.Advance(0.1, 5);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var transition = trajectory.Advance(0.1, 5);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(31, transition.Steps);
    }

    private static StudyResults Example(string name, string data, string estimator)
    {
        var model = $"{{name: {name}, source: {JsonSerializer.Serialize(Texts.Example(name))}}}";
        return Studies.Run($"{{data: {{{data}}}, models: [{model}], estimators: [{estimator}]}}", Files.Shared($"data/peers/{name}.csv"));
    }
}
