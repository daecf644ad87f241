namespace Ham.Tests;

public sealed class ParticleSmootherTests
{
    private const string Backward = "backward simulation";

    private static readonly Sample Long = Systems.Rows(Systems.Noise(400, 1, "y"));

    public static MatrixTheoryData<string, int> Cases => new([Filters.Guided, Filters.Bootstrap], Enumerable.Range(5, 4));

    [Theory]
    [MemberData(nameof(Cases))]
    [Slow]
    public void The_filter_and_its_smoother_agree_with_the_joint_normal_law(string filter, int seed)
    {
        var truth = new LinearGaussianModel(seed);

        var estimate = ParticleFits.At(truth.Text, truth.Sample, filter, 16_384, LinearGaussianModel.Theta);

        // A path is from one run, whose noise is four times the error of the likelihood's sixteen.
        var error = estimate.Likelihood!.Error!.Value;
        var tolerance = Math.Max(0.06, 4 * error);
        Assert.InRange(error, 0, 0.12);
        Close.Absolute(truth.LogLikelihood, estimate.Likelihood.OfPrice, 4 * error);
        foreach (var (i, path) in truth.Hidden.Select(name => estimate.Paths[name]).Index())
        {
            AssertNear([.. Enumerable.Range(0, truth.Rows).Select(row => truth.Filtered(i, row))], path.Filtered, tolerance);
            AssertNear([.. Enumerable.Range(0, truth.Rows).Select(row => truth.Smoothed(i, row))], path.Smoothed!, tolerance);
        }

        var exact = ParticleFits.At(truth.Text, truth.Sample, Filters.Kalman, null, LinearGaussianModel.Theta).Series!.Equations;
        foreach (var (expected, actual) in exact.Zip(estimate.Series!.Equations))
        {
            Assert.Equal(expected.Actual, actual.Actual);
            Assert.All(expected.Expected.Zip(actual.Expected), pair => Close.Absolute(pair.First, pair.Second, 2 * tolerance));
        }

        Assert.Equal(truth.Observed, estimate.Series.Equations.Select(equation => equation.Name));
    }

    [Fact]
    public void Paths_that_no_one_sees_are_not_smoothed_and_nothing_else_changes()
    {
        var truth = new LinearGaussianModel(5);
        var problem = SystemFits.Problem(truth.Text, truth.Sample, "ml", (Filters.Name, Filters.Bootstrap)) with { At = LinearGaussianModel.Theta };
        Estimate Estimate(bool omitsPaths) => SystemFits.Estimator("ml").Estimate(problem with { OmitsPaths = omitsPaths }, Studies.Context);

        var (shown, unseen) = (Estimate(omitsPaths: false), Estimate(omitsPaths: true));

        Assert.All(truth.Hidden, name => Assert.NotNull(shown.Paths[name].Smoothed));
        Assert.All(truth.Hidden, name => Assert.Null(unseen.Paths[name].Smoothed));
        Assert.All(truth.Hidden, name => Assert.Equal(shown.Paths[name].Filtered.Mean, unseen.Paths[name].Filtered.Mean));
        Assert.Equal(shown.Likelihood, unseen.Likelihood);
        Assert.DoesNotContain("smoother", unseen.Choices.Keys);
    }

    [Fact]
    public void A_fit_that_is_kept_has_its_smoothed_paths()
    {
        using var folder = new Scratch();
        string[] fit = ["fit", Files.SimulatedMarket, "--to", "1905", "--model", "sv", "--estimator", "ml", "--at", "mu=0,beta=1.5,phi=0.9,sigma=0.2"];

        var printed = InProcess.Ham(fit).Expect(0).Output;
        var kept = InProcess.Ham([.. fit, "--out", folder.Root]).Expect(0).Output;

        Assert.Equal(printed, kept);
        Assert.NotNull(ResultsFile.Read(folder[ResultsFile.Name]).Fits[0].Paths!.Values.Single().Smoothed);
    }

    /// <summary>On so many rows the ancestors of the last particles are one path.</summary>
    [Theory]
    [InlineData("x ~ normal(0.9 * x[t-1], 0.5)", Backward)]
    [InlineData("x ~ normal(1.1 * x[t-1] - 0.4 * x[t-2], 0.5)", Backward)]
    [InlineData("e ~ normal(0, 1)\nx = 0.9 * x[t-1] + 0.5 * e", Backward)]
    [InlineData("e ~ normal(0.5 * e[t-1], 0.5)\ninitial e = 0\nx = 0.8 * x[t-1] + e[t-1]", "fixed lag")]
    [Slow]
    public void A_long_path_keeps_its_spread_and_the_result_says_how(string hidden, string method)
    {
        var text = $"observed y\n{hidden}\ninitial x ~ normal(0, 1)\noutput x\nchange = x - x[t-1]\noutput change\ny ~ normal(x, 1)";
        var exact = ParticleFits.At(text, Long, Filters.Kalman);

        var estimate = ParticleFits.At(text, Long, Filters.Bootstrap, 2048);

        Assert.Equal(method, estimate.Choices["smoother"]);
        Assert.Equal(method != Backward, estimate.Tuning.ContainsKey("smoother-lag"));
        foreach (var (name, path) in exact.Paths)
        {
            AssertNear([.. path.Smoothed!.Mean.Zip(path.Smoothed.Sd)], estimate.Paths[name].Smoothed!, method == Backward ? 0.07 : 0.12);
        }
    }

    [Fact]
    public void Each_group_of_a_panel_is_smoothed_by_itself()
    {
        const string Level = "observed y\nx ~ normal(x[t-1], 0.5)\ninitial x ~ normal(0, 1)\ny ~ normal(x, 1)";
        var panel = Samples.Stack([("a", Systems.Rows(Systems.Noise(20, 1, "y"))), ("b", Systems.Rows(Systems.Noise(15, 2, "y")))]);
        var exact = ParticleFits.At(Level, panel, Filters.Kalman).Paths["x"].Smoothed!;

        AssertNear([.. exact.Mean.Zip(exact.Sd)], ParticleFits.At(Level, panel, Filters.Guided, 4096).Paths["x"].Smoothed!, 0.05);
    }

    [Theory]
    [InlineData(Filters.Bootstrap, "y ~ normal(x, 1)")]
    [InlineData(Filters.Guided, "y ~ normal(x[t-1], 1)")]
    [InlineData(Filters.Bootstrap, "y ~ normal(tanh(x), 1)")]
    [InlineData(Filters.Bootstrap, "output x\nz ~ normal(0, 1)\ny ~ normal(z, 1)")]
    public void A_state_that_overflows_is_named_with_its_line(string filter, string rest)
    {
        var estimate = ParticleFits.Try($"observed y\nx ~ normal(1000 * x[t-1], 1)\ninitial x = 1\n{rest}", Long, filter, 256);

        var message = estimate.Reason ?? estimate.Warnings.Single(warning => warning.Code == FilterReport.UndefinedParticles).Message;
        Assert.Matches("line 2, .*overflow", message);
    }

    [Fact]
    public void A_band_has_the_quantiles_of_its_weighted_values()
    {
        var random = new SeededRandom(1);
        double[] values = [.. Enumerable.Range(0, 999).Select(_ => Math.Exp(2 * random.NextNormal())), double.NaN];
        var weights = Array.ConvertAll(values, _ => random.NextUniform());
        var recorder = new BandRecorder(1, values.Length);

        recorder.Record(0, values, weights);

        double ShareUpTo(double limit) => weights.Where((_, i) => values[i] <= limit).Sum() / weights[..^1].Sum();
        Assert.Equal(values.Where(value => ShareUpTo(value) >= 0.05).Min(), recorder.Band.Lower[0]);
        Assert.Equal(values.Where(value => ShareUpTo(value) >= 0.95).Min(), recorder.Band.Upper[0]);
    }

    /// <summary>The root mean square errors over the rows, in units of the exact standard deviation.</summary>
    private static void AssertNear((double Mean, double Sd)[] exact, PathBand band, double tolerance)
    {
        double Error(IReadOnlyList<double> values, Func<double, double, double> expected) => Math.Sqrt(
            exact.Zip(values, (law, value) => Math.Pow((value - expected(law.Mean, law.Sd)) / law.Sd, 2)).Average());

        Assert.InRange(Error(band.Mean, (mean, _) => mean), 0, tolerance);
        Assert.InRange(Error(band.Sd, (_, sd) => sd), 0, tolerance);

        // The 5% quantile of a normal sample has 2.1 times the standard error of its mean.
        Assert.InRange(Error(band.Lower, (mean, sd) => mean - (1.6449 * sd)), 0, 2.1 * tolerance);
        Assert.InRange(Error(band.Upper, (mean, sd) => mean + (1.6449 * sd)), 0, 2.1 * tolerance);
    }
}
