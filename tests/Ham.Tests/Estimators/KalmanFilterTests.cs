using System.Text.Json.Nodes;

namespace Ham.Tests;

public class KalmanFilterTests
{
    private const string Level = """
        observed y
        parameter noise in [0, 500] typical 100
        parameter step in [0, 500] typical 40
        level ~ normal(level[t-1], step)
        initial level ~ normal(1000, sqrt(1e5 - 1469.1))
        y ~ normal(level, noise)
        """;

    private static readonly double[] NileValues = [Math.Sqrt(15099), Math.Sqrt(1469.1)];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    [Slow]
    public void The_filter_and_the_smoother_agree_with_the_joint_normal_law(int seed)
    {
        var truth = new LinearGaussianModel(seed);
        var estimate = At(truth.Text, truth.Sample, LinearGaussianModel.Theta);

        Assert.Equal(Filters.Kalman, estimate.Choices[Filters.Name]);
        Close.Absolute(truth.LogLikelihood, estimate.Likelihood!.OfPrice, 1e-9);
        Close.Absolute(truth.LogLikelihood, ByMatrices(truth.Text, truth.Sample, LinearGaussianModel.Theta), 1e-9);
        foreach (var (i, path) in truth.Hidden.Select(name => estimate.Paths[name]).Index())
        {
            for (var row = 0; row < truth.Rows; row++)
            {
                AssertLaw(truth.Filtered(i, row), path.Filtered, row);
                AssertLaw(truth.Smoothed(i, row), path.Smoothed!, row);
            }
        }

        Gradients.AssertMatchesDifferences(new Deviance(Likelihood(truth.Text, truth.Sample).CreateLogDensity()), [0.9, 1.2]);
    }

    [Fact]
    public void The_Nile_with_gaps_gives_the_numbers_of_statsmodels()
    {
        var reference = Reference("nile-gaps");
        var estimate = At(Level, Nile("nile-gaps"), NileValues);
        var (level, in1900) = (estimate.Paths["level"], 1900 - 1871);

        Close.Absolute((double)reference["logLikelihoodAt"]!, estimate.Likelihood!.Value, 1e-6);
        Close.Absolute((double)reference["level1900"]!["filtered"]!, level.Filtered.Mean[in1900], 1e-4);
        Close.Absolute((double)reference["level1900"]!["smoothed"]!, level.Smoothed!.Mean[in1900], 1e-4);
        Close.Absolute((double)reference["level1900"]!["smoothedSd"]!, level.Smoothed.Sd[in1900], 1e-4);
        Assert.Equal(level.Filtered.Mean[in1900], estimate.Series!.Equations.Single().Expected[in1900 + 1], 1e-9);
    }

    [Fact]
    public void Chiarella_gives_the_reference_at_its_point_and_at_its_maximum()
    {
        var reference = Reference("chiarella");
        FitResult Fit(string model) => Studies.Fit(model, "ml", "{from: 1872-02, to: 2013-12, detrend: none}", Files.Shiller).Succeeded();
        var (at, best) = (Fit($"{{name: chiarella, at: {reference["at"]!.ToJsonString()}}}"), Fit("chiarella"));

        Close.Absolute((double)reference["logLikelihoodAt"]!, at.Likelihood!.Value, 1e-6);
        Close.Absolute((double)reference["logLikelihood"]!, best.Likelihood!.Value, 1e-6);
        Close.Relative((double)reference["estimate"]!["kappa"]!, best.Parameter("kappa").Estimate, 1e-4);
        Assert.Equal(Filters.Kalman, best.Choices[Filters.Name]);
        Assert.Null(best.Likelihood.Error);
    }

    /// <summary>With no shocks, a level and a slope are a regression on time, whose posterior under so wide a prior is that of least squares.</summary>
    [Fact]
    public void An_initial_sd_of_a_million_costs_no_digits()
    {
        const int Rows = 50;
        const double Noise = 1e-3, Wide = 1e6;
        const string Trend = """
            observed y
            level = level[t-1] + slope[t-1]
            slope = slope[t-1]
            initial level ~ normal(0, 1e6)
            initial slope ~ normal(0, 1e6)
            y ~ normal(level, 0.001)
            """;
        double[] times = [.. Enumerable.Range(1, Rows).Select(t => (double)t)];
        double[] y = [.. Systems.Noise(Rows, 1, "e")["e"].Zip(times, (error, t) => 2 + (0.1 * t) + (Noise * error))];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(times, y);
        var (squares, spread) = (y.Zip(times, (value, t) => Math.Pow(value - intercept - (slope * t), 2)).Sum(), Rows * (Rows * Rows - 1) / 12.0);
        var exact = (-Rows / 2.0 * Math.Log(2 * Math.PI)) - ((Rows - 2) * Math.Log(Noise)) - (2 * Math.Log(Wide))
            - (0.5 * Math.Log(Rows * spread)) - (0.5 * squares / (Noise * Noise));

        var sample = Systems.Rows(new Dictionary<string, double[]> { ["y"] = y });
        var estimate = At(Trend, sample);

        Close.Absolute(exact, estimate.Likelihood!.Value, 1e-8);
        Close.Absolute(exact, ByMatrices(Trend, sample), 1e-6);
        Close.Relative(slope, estimate.Paths["slope"].Smoothed!.Mean[0], 1e-8);
        Close.Relative(Noise / Math.Sqrt(spread), estimate.Paths["slope"].Smoothed!.Sd[0], 1e-6);
    }

    /// <summary>The smaller the step, the later the variances rest; at the smallest they never do.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(0.05)]
    [InlineData(1e-4)]
    public void Variances_that_come_to_rest_change_neither_the_likelihood_nor_its_gradient(double step)
    {
        const string Cycle = """
            observed y
            parameter noise in [0, 5]
            parameter step in [0, 5]
            parameter phi in [-1, 1]
            level ~ normal(level[t-1], step)
            cycle ~ normal(phi * cycle[t-1] - 0.3 * cycle[t-2], 0.5)
            initial level ~ normal(0, 10)
            initial cycle = 0
            y ~ normal(level + cycle, noise)
            """;
        var sample = Systems.Rows(Systems.Noise(3000, 1, "y"));
        double[] theta = [0.8, step, 0.6];

        // An empty last row adds nothing, but makes the filter work out every row's variances.
        var withGap = Systems.Rows(new Dictionary<string, double[]> { ["y"] = [.. sample.Series["y"], double.NaN] });
        var (resting, moving) = (ValueAndGradient(Cycle, sample, theta), ValueAndGradient(Cycle, withGap, theta));

        Close.Absolute(-2 * ByMatrices(Cycle, sample, theta), resting[0], 1e-8);
        Assert.All(moving.Zip(resting), pair => Close.Relative(pair.First, pair.Second, 1e-9));
    }

    [Theory]
    [InlineData(0.3, 0.3, true)]
    [InlineData(0.3, 1, false)]
    [InlineData(0, 0.002, false)]
    [Slow]
    public void A_long_sample_is_screened_on_its_first_rows_only_where_they_leave_no_doubt(double earlyStep, double lateStep, bool isScreened)
    {
        const string Walk = """
            observed y
            parameter noise in [0, 10]
            parameter step in [0, 10]
            level ~ normal(level[t-1], step)
            initial level ~ normal(0, 10)
            y ~ normal(level, noise)
            """;
        var (shocks, level) = (Systems.Noise(5000, 1, "e", "u"), 0.0);
        double[] y = [.. shocks["e"].Select((error, t) => error + (level += (t < 1000 ? earlyStep : lateStep) * shocks["u"][t]))];
        var problem = SystemFits.Problem(Walk, Systems.Rows(new Dictionary<string, double[]> { ["y"] = y }), "ml") with { Starts = 30 };
        Estimate Fit(bool isDefault) => SystemFits.Estimator("ml").Estimate(problem with { AdaptiveStarts = isDefault }, Studies.Context);

        var (quick, thorough) = (Fit(isDefault: true), Fit(isDefault: false));

        Assert.Equal(isScreened, quick.Tables.Any(table => table.Name == "screening"));
        Assert.Empty(thorough.Tables);
        Close.Absolute(thorough.Likelihood!.Value, quick.Likelihood!.Value, 1e-6);
    }

    [Fact]
    public void A_return_with_normal_shocks_in_it_has_the_likelihood_of_a_moving_average()
    {
        const string Average = """
            parameter theta in [-1, 1]
            parameter sigma in [0.001, 1]
            e ~ normal(0, sigma)
            initial e ~ normal(0, sigma)
            r = e + theta * e[t-1]
            """;
        const double Theta = 0.4, Sigma = 0.05;
        var sample = Texts.Market(600);

        // Brockwell and Davis's innovations algorithm.
        var (variance, forecast, exact) = ((1 + (Theta * Theta)) * Sigma * Sigma, 0.0, 0.0);
        var estimate = At(Average, sample, Theta, Sigma);
        foreach (var (row, r) in sample.Return.Index())
        {
            Close.Absolute(forecast, estimate.Series!.Return[row], 1e-12);
            exact -= 0.5 * (Math.Log(2 * Math.PI * variance) + (Math.Pow(r - forecast, 2) / variance));
            var weight = Theta * Sigma * Sigma / variance;
            (forecast, variance) = (weight * (r - forecast), ((1 + (Theta * Theta)) * Sigma * Sigma) - (weight * weight * variance));
        }

        Close.Absolute(exact, estimate.Likelihood!.Value, 1e-9);
        Gradients.AssertMatchesDifferences(new Deviance(Likelihood(Average, sample).CreateLogDensity()), [Theta, 2 * Sigma + 0.5]);
        Assert.Equal("smm", Texts.CompileAny(Average).PreferredEstimators[0]);
    }

    [Fact]
    public void A_burn_in_moves_the_state_and_sees_no_data()
    {
        var columns = Systems.Noise(30, 1, "y");
        var blanked = new Dictionary<string, double[]> { ["y"] = [double.NaN, double.NaN, double.NaN, .. columns["y"][3..]] };
        var expected = At(Level, Systems.Rows(blanked), 100, 40).Likelihood!.Value;

        Close.Absolute(expected, At($"{Level}\nburn-in 3", Systems.Rows(columns), 100, 40).Likelihood!.Value, 1e-10);
        Close.Absolute(expected, ByMatrices($"{Level}\nburn-in 3", Systems.Rows(columns), 100, 40), 1e-10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [Slow]
    public void A_panel_is_the_sum_of_its_groups_whatever_the_length_of_its_state(int lag)
    {
        var text = Level.Replace("y ~ normal(level,", $"y ~ normal(level - 0.1 * level[t-{lag}],", StringComparison.Ordinal);
        Sample[] groups = [Systems.Rows(Systems.Noise(40, 1, "y")), Systems.Rows(Systems.Noise(35, 2, "y"))];
        var each = Array.ConvertAll(groups, group => At(text, group, 100, 40));
        var panel = At(text, Samples.Stack([("a", groups[0]), ("b", groups[1])]), 100, 40);

        Close.Absolute(each.Sum(one => one.Likelihood!.Value), panel.Likelihood!.Value, 1e-9);
        Assert.Equal(each.SelectMany(one => one.Paths["level"].Smoothed!.Mean), panel.Paths["level"].Smoothed!.Mean);
    }

    [Fact]
    public void An_output_that_is_not_linear_has_its_own_band_and_one_with_such_a_past_is_named()
    {
        const string Outputs = "\ngrown = exp(level / 500)\noutput grown\noutput level\nm = tanh(m[t-1] + level)\ninitial m = 0\noutput m";
        var fit = SystemFits.Of(Level + Outputs, Systems.Rows(Systems.Noise(20, 1, "y")), "ml");
        var estimate = At(Level + Outputs, fit.Problem.Sample, 100, 40);
        var (level, grown) = (estimate.Paths["level"].Smoothed!, estimate.Paths["grown"].Smoothed!);

        Close.Relative(Math.Exp(level.Upper[5] / 500), grown.Upper[5], 1e-9);
        Close.Relative(Math.Exp((level.Mean[5] / 500) + (0.5 * Math.Pow(level.Sd[5] / 500, 2))), grown.Mean[5], 1e-4);
        Assert.Contains("no path of m, since line 10 is not linear", fit.Problem.Model.Parts.Check(fit).Single().Message);
    }

    [Fact]
    public void Histories_drawn_from_the_smoother_have_its_law_and_obey_the_model()
    {
        const int Draws = 2000, Row = 29;
        var sample = Nile("nile-gaps");
        var space = Texts.CompileAny(Level).Configured().Parts.StateSpace.Create(sample);
        var (smoother, random) = (new KalmanSmoother(space, sample.Length, NileValues), new SeededRandom(1));
        var histories = Enumerable.Range(0, Draws).Select(_ => smoother.Draw(random)).ToList();
        double[] levels = [.. histories.Select(history => history.States[Row][0])];
        var law = smoother.Summarise().Paths[0].Smoothed!;

        Close.Absolute(law.Mean[Row], levels.Average(), 4 * law.Sd[Row] / Math.Sqrt(Draws));
        Close.Relative(law.Sd[Row], Series.StandardDeviation(levels), 4 / Math.Sqrt(2 * Draws));
        Close.Absolute(histories[0].Initial[0] + (NileValues[1] * histories[0].Shocks.Sum(shocks => shocks[0])), histories[0].States[^1][0], 1e-8);
    }

    [Theory]
    [InlineData("h ~ normal(h[t-1], 1)\ninitial h = 0\nr ~ normal(0, exp(h))", "the sd of r (line 3) depends on the hidden h")]
    [InlineData("h ~ normal(h[t-1], 1)\ninitial h = 0\nx = tanh(h)\nr ~ normal(x, 1)", "line 3 is not linear in the hidden h")]
    [InlineData("h ~ uniform(0, 1)\nr ~ normal(h, 1)", "the law of h (line 1) is not normal")]
    [InlineData("h ~ student_t(5, 0, 1)\nr ~ normal(h, 1)", "line 1 is not linear")]
    [InlineData("h ~ normal(0, 1)\nr ~ student_t(5, h, 1)", "the law of r (line 2) is not normal")]
    public void A_model_says_which_line_rules_the_Kalman_filter_out(string text, string reason)
    {
        var model = Texts.CompileAny(text);
        var problem = SystemFits.Problem(text, Texts.Market(50), "ml", (Filters.Name, Filters.Kalman));

        Assert.Contains(model.Describe(new OptionValues(model.Options)), line => line.StartsWith($"not kalman: {reason}", StringComparison.Ordinal));
        Assert.Contains(reason, SystemFits.Estimator("ml").Refuse(problem));
    }

    [Fact]
    public void Particles_are_used_when_they_are_set_or_a_constant_needs_them()
    {
        var (sample, model) = (Texts.Market(50), Texts.CompileAny(Texts.Shipped("chiarella")).Configured());

        Assert.Equal(Filters.Kalman, ModelLikelihood.Of(model, sample).Filter);
        Assert.True(ModelLikelihood.Of(model.WithOption("cubic", 0.1), sample).IsNoisy);
        Assert.True(ModelLikelihood.Of(SystemFits.Problem(Texts.Shipped("chiarella"), sample, "ml", (Likelihoods.Particles, 128))).IsNoisy);
        Assert.True(Likelihoods.IsFiltered(model));
    }

    [Theory]
    [InlineData("observed y, z\nx ~ normal(0, 0.3)\ny = x\nz = 0.7 * x", "predictive variance of z (", "line 4)")]
    [InlineData("observed y, z\nx ~ normal(1e9 * x[t-1], 1)\ninitial x = 1\ny ~ normal(if(z > 9, x, 0), 1)\nz ~ normal(0, 1)", "variance of x (", "line 2) overflows")]
    [InlineData("observed y, z\nx ~ normal(log(z[t-1]), 1)\ny ~ normal(x, 1)\nz ~ normal(0, 1)", "line 2, gives no number", "the log of -")]
    public void A_fault_ends_in_a_message_with_its_cause_and_line(string text, string first, string second)
    {
        var estimate = SystemFits.Estimator("ml").Estimate(SystemFits.Problem(text, Systems.Rows(Systems.Noise(60, 1, "y", "z"), first: 1), "ml"), Studies.Context);

        Assert.Equal(FitStatus.Failed, estimate.Status);
        Assert.Contains(first, estimate.Reason);
        Assert.Contains(second, estimate.Reason);
    }

    [Fact]
    public void A_plugin_that_gives_only_matrices_gets_the_fit_of_the_model_file()
    {
        var problem = SystemFits.Problem(Level, Nile("nile-gaps"), "ml");
        var plugin = problem with { Model = new LevelPlugin(problem.Model.Parameters).Configured() };
        var estimator = SystemFits.Estimator("ml");
        var (expected, actual) = (estimator.Estimate(problem, Studies.Context), estimator.Estimate(plugin, Studies.Context));

        Assert.Null(estimator.RefuseModel(plugin.Model.Model) ?? estimator.Refuse(plugin));
        Close.Absolute(expected.Likelihood!.Value, actual.Likelihood!.Value, 1e-8);
        Close.Relative(expected.StandardError(1), actual.StandardError(1), 1e-3);
        Close.Relative(expected.Paths["level"].Smoothed!.Mean[29], actual.Paths["level"].Smoothed!.Mean[29], 1e-6);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(-1, false)]
    [Slow]
    public void A_plugins_check_tries_its_matrices(double sign, bool passes)
    {
        var plugin = new LevelPlugin(Texts.CompileAny(Level.Replace("[0, 500]", "[1, 500]", StringComparison.Ordinal)).Configured().Parameters, sign);

        var results = new ModelChecks(plugin, isFromFile: false, [], Studies.Context).Run().ToDictionary(result => result.Rule);

        Assert.Equal(passes, results["finite over its bounds"].Passed);
        Assert.True(results["deterministic"].Passed);
    }

    private static JsonNode Reference(string key) => JsonNode.Parse(File.ReadAllText(Files.Shared("reference/systems.json")))![key]!;

    private static Sample Nile(string file) => Systems.Rows(new Dictionary<string, double[]> { ["y"] = Systems.Peer(file)["flow"] });

    private static ModelLikelihood Likelihood(string text, Sample sample) => ModelLikelihood.Of(Texts.CompileAny(text).Configured(), sample);

    private static Estimate At(string text, Sample sample, params double[] theta)
    {
        var estimate = SystemFits.Estimator("ml").Estimate(SystemFits.Problem(text, sample, "ml") with { At = theta }, Studies.Context);
        Assert.True(estimate.Status == FitStatus.Ok, estimate.Reason);
        return estimate;
    }

    private static double[] ValueAndGradient(string text, Sample sample, double[] theta)
    {
        var (deviance, gradient) = (new Deviance(Likelihood(text, sample).CreateLogDensity()), new double[theta.Length]);
        var value = deviance.Value(theta);
        deviance.Gradient(theta, gradient);
        return [value, .. gradient];
    }

    private static double ByMatrices(string text, Sample sample, params double[] theta)
    {
        var filter = new KalmanFilter(Texts.CompileAny(text).Configured().Parts.StateSpace.Create(sample));
        filter.Start(theta);
        return Enumerable.Range(0, sample.Length).Sum(filter.Step);
    }

    private static void AssertLaw((double Mean, double Sd) expected, PathBand band, int row)
    {
        Close.Absolute(expected.Mean, band.Mean[row], 1e-9);
        Close.Absolute(expected.Sd, band.Sd[row], 1e-9);
        Close.Absolute(expected.Mean + (1.6448536 * expected.Sd), band.Upper[row], 1e-6);
    }

    private sealed class LevelPlugin(IReadOnlyList<Parameter> parameters, double signOfVariance = 1) : IPartsModel
    {
        public string Name => "level";

        public string Description => "A local level";

        public IReadOnlyList<string> SeriesNames => ["y"];

        public IReadOnlyList<Parameter> GetParameters(OptionValues options) => parameters;

        public ModelParts GetParts(OptionValues options) => new() { Observed = ["y"], StateSpace = new(sample => new LevelSpace(sample, signOfVariance)) };
    }

    private sealed class LevelSpace(Sample sample, double signOfVariance) : IStateSpace
    {
        public int StateCount => 1;

        public int ShockCount => 1;

        public IReadOnlyList<string> ObservedNames => ["y"];

        public IReadOnlyList<string> OutputNames => ["level"];

        public void Start(ReadOnlySpan<double> theta, StateSpaceRow matrices)
        {
            matrices.Transition[0][0] = matrices.Design[0][0] = matrices.OutputDesign[0][0] = 1;
            (matrices.ObsCov[0][0], matrices.StateCov[0][0]) = (theta[0] * theta[0], signOfVariance * theta[1] * theta[1]);
            (matrices.InitialState[0], matrices.InitialStateCov[0][0]) = (1000, 1e5 - 1469.1);
        }

        public void Read(int row, StateSpaceRow matrices) => matrices.Observed[0] = sample.Series["y"][row];
    }
}
