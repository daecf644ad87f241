namespace Ham.Tests;

public sealed class FilteredFitTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [Slow]
    public void Maximum_likelihood_of_sv_loses_little_of_the_exact_maximum(int seed)
    {
        const double Mean = -0.03531025712169312, ExactMaximum = -918.6526332318954;
        var path = Files.Shared("data/peers/gbpusd.csv");
        var data = DataReader.Read(new DataSpec(path).With("returns", "ret_pct").With("returns-unit", "log-percent"));
        var study = Studies.Bind($"{{models: [{{name: sv, fix: {{mu: {Mean:R}}}}}], estimators: [ml], samples: [{{detrend: none}}]}}", path);
        var task = new StudyPlan(study, data, Studies.Catalog).Tasks.OfType<FitTask>().Single();

        var fit = task.Run(new Dictionary<string, TaskOutput>(), new WorkContext(seed, 2, CancellationToken.None)).Fit!;

        double[] returns = [.. task.Problem.Sample.Return.Select(value => 100 * value)];
        double[] theta = [.. fit.Parameters.Select(parameter => parameter.Estimate)];
        var exact = VolatilityQuadrature.LogLikelihood(returns, theta[0], theta[1], theta[2], theta[3]);
        Assert.InRange(ExactMaximum - exact, 0, 0.15);
        Assert.InRange(fit.Tuning["search-noise"], ExactMaximum - exact, 0.3);
        Assert.DoesNotContain(WarningCodes.NotConverged, fit.Codes());
        var peak = ExactPeak.Near(x => VolatilityQuadrature.LogLikelihood(returns, theta[0], x[0], x[1], x[2]), [0.631493, 0.974126, 0.171481], [1e-3, 2e-4, 5e-4]);
        Assert.All(peak.StdErrors.Zip(fit.Parameters.Skip(1)), pair => Close.Relative(pair.First, pair.Second.StdError, 0.2));
    }

    [Theory]
    [InlineData(Filters.Guided, 1)]
    [InlineData(Filters.Bootstrap, 2)]
    [InlineData(Filters.Bootstrap, 3)]
    [Slow]
    public void A_search_on_particles_finds_the_Kalman_filters_peak_and_Hessian(string filter, int seed)
    {
        var truth = new LinearGaussianModel(seed, rows: 60);
        Estimate Fit(params (string, object)[] options) =>
            SystemFits.Estimator("ml").Estimate(SystemFits.Problem(truth.Text, truth.Sample, "ml", options) with { Starts = 2 }, Studies.Context);

        var (exact, noisy) = (Fit(("std-errors", "hessian")), Fit((Filters.Name, filter)));

        Assert.True(noisy.Search!.Converged);
        Assert.InRange(noisy.Tuning["search-noise"], 0.1, 0.3);
        var deviance = new Deviance(ModelLikelihood.Of(Texts.CompileAny(truth.Text).Configured(), truth.Sample).CreateLogDensity());
        Assert.InRange((deviance.Value([.. noisy.Values]) - deviance.Value([.. exact.Values])) / 2, -1e-6, 0.1);
        Close.Relative(exact.StandardError(1), noisy.StandardError(1), 0.15);
    }

    [Fact]
    public void A_search_on_particles_climbs_from_as_many_starts_as_were_asked()
    {
        var fit = PercentReturns.Fit(PercentReturns.Normal(60, mean: 0, sd: 1), "{name: sv, fix: {phi: 0.9, sigma: 0.2}}", "{name: ml, starts: 13}");

        Assert.Equal(13, fit.Succeeded().Search!.Starts);
    }

    [Fact]
    [Slow]
    public void Chiarella_on_particles_ends_at_the_Kalman_maximum()
    {
        static FitResult Fit(string estimator) =>
            Studies.Fit("{name: chiarella, fix: {sigma_v: 0.02}}", estimator, "{from: 1872-02, to: 2013-12, detrend: none}", Files.Shiller).Succeeded();

        Close.Absolute(Fit("ml").Likelihood!.Value, Fit("{name: ml, filter: bootstrap}").Likelihood!.Value, 1);
    }

    [Fact]
    public void Polishing_removes_the_shift_that_skew_gives_a_wide_quadratic()
    {
        // The log density of the log of a gamma(2) number, whose peak is at 0.
        static double Skewed(IReadOnlyList<double> point, SeededRandom _) => point.Sum(x => 2 * (x - Math.Exp(x)));
        var climb = new QuadraticClimb(Skewed, [0.3, -0.3], Studies.Context);
        for (var round = 0; round < 4; round++)
        {
            climb.Round(Skewed, radius: 2, pointsPerTerm: 5, noise: 0);
        }

        var shifted = climb.Centre;
        climb.Polish(Skewed, radius: 0.5, pairsPerAxis: 5, share: 1);
        climb.Polish(Skewed, radius: 0.5, pairsPerAxis: 5, share: 1);

        Assert.All(shifted, coordinate => Assert.InRange(coordinate, -1, -0.1));
        Assert.All(climb.Centre, coordinate => Assert.InRange(coordinate, -0.05, 0.05));
    }
}
