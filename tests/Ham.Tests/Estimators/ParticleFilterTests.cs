using Gauss = MathNet.Numerics.Distributions.Normal;

namespace Ham.Tests;

public sealed class ParticleFilterTests
{
    private const string Volatility = "{name: sv, at: {mu: 0, beta: 1, phi: 0.9, sigma: 0.1}}";

    private static readonly double[] Returns = PercentReturns.Normal(150, mean: 0, sd: 1);

    [Fact]
    public void The_Nile_has_the_Kalman_filters_likelihood()
    {
        const string LocalLevel = """
            level ~ normal(level[t-1], sqrt(1469.1))
            initial level ~ normal(1000, sqrt(100000 - 1469.1))
            flow = 100000 * r
            flow ~ normal(level, sqrt(15099))
            """;
        double[] flows = [.. PercentReturns.Peer("nile.csv").Select(flow => flow / 1000)];

        var fit = PercentReturns.Fit(flows, PercentReturns.ModelFile(LocalLevel), "{name: ml, filter: bootstrap, particles: 8192}").Succeeded();

        AssertWithinItsError(-639.30072, fit, largestError: 0.05);
    }

    [Fact]
    public void Stochastic_volatility_has_the_likelihood_that_quadrature_gives()
    {
        var (reference, returns) = (PercentReturns.Reference("sv"), PercentReturns.Peer("gbpusd.csv"));
        var (mu, best, exact) = ((double)reference["mu"]!, reference["ml"]!, (double)reference["logLikelihood"]!);

        var fit = PercentReturns.Fit(returns, $"{{name: sv, fix: {{mu: {reference["mu"]}}}, at: {best.ToJsonString()}}}", "ml").Succeeded();

        AssertWithinItsError(exact, fit, largestError: 0.2);
        Close.Absolute(exact, VolatilityQuadrature.LogLikelihood(returns, mu, (double)best["beta"]!, (double)best["phi"]!, (double)best["sigma"]!), 1e-3);
    }

    [Fact]
    public void Stochastic_volatility_agrees_with_quadrature_on_made_data()
    {
        var fit = PercentReturns.Fit(Returns, "{name: sv, at: {mu: 0.1, beta: 0.8, phi: 0.9, sigma: 0.4}}", "{name: ml, particles: 4096}").Succeeded();

        AssertWithinItsError(VolatilityQuadrature.LogLikelihood(Returns, 0.1, 0.8, 0.9, 0.4), fit, largestError: 0.06);
    }

    [Fact]
    public void A_filter_step_in_CSharp_is_fitted_to_its_closed_form()
    {
        var fit = PercentReturns.Fit(Returns, "hidden-news", "ml", Studies.With(new HiddenNews())).Succeeded();

        double[] used = [.. Returns[^fit.Likelihood!.Rows..].Select(percent => percent / 100)];
        var (mu, sd) = (fit.Parameter("mu"), Math.Sqrt(2) * HiddenNews.Sd);
        var stdError = sd / Math.Sqrt(used.Length);
        Close.Absolute(used.Average(), mu.Estimate, stdError / 4);
        Close.Relative(stdError, mu.StdError, 0.1);
        AssertWithinItsError(used.Sum(r => Gauss.PDFLn(mu.Estimate, sd, r)), fit, largestError: 0.2);
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("bayes")]
    public void A_filter_that_fails_names_the_date_and_the_cause(string estimator)
    {
        const string Bounded = "parameter a in [4, 5]\nh ~ normal(0, 0.1)\ny = 100 * r\ny ~ normal(h, sqrt(a^2 - y[t-1]^2))";

        var fit = PercentReturns.Fit(WithCrash(row: 70), PercentReturns.ModelFile(Bounded), $"{{name: {estimator}, filter: bootstrap}}");

        Assert.Equal(FitStatus.Failed, fit.Status);
        Assert.Contains($"The filter failed on {PercentReturns.DateOf(71):O}", fit.Reason);
        Assert.Contains($"line 6, gives no number on {PercentReturns.DateOf(71):O}: it needs the root of -", fit.Reason);
    }

    [Fact]
    public void Weights_that_collapse_are_dated()
    {
        var calm = PercentReturns.Fit(Returns, Volatility, "{name: ml, particles: 512}").Succeeded();
        var crashed = PercentReturns.Fit(WithCrash(row: 70), Volatility, "{name: ml, particles: 512}").Succeeded();

        Assert.DoesNotContain(FilterReport.Degenerate, calm.Codes());
        Assert.Contains($"{PercentReturns.DateOf(70):O}", crashed.Warnings.Single(warning => warning.Code == FilterReport.Degenerate).Message);
    }

    [Fact]
    public void The_fit_is_the_same_on_one_and_two_threads() =>
        PercentReturns.AssertSameOnOneAndTwoThreads(Returns, "{name: sv, fix: {mu: 0, phi: 0.9, sigma: 0.2}}", "ml");

    [Fact]
    [Slow]
    public void One_climb_finds_the_peak_and_the_errors_that_quadrature_gives_for_herding()
    {
        var market = Studies.Simulate("{name: alw, at: {a: 0.0003, b: 0.0014, sigma_f: 0.03}}", 600);
        var study = Studies.Bind("{detrend: none, models: [{name: alw, fix: {a: 0.0003}}], estimators: [{name: ml, starts: 1}]}");
        var plan = new StudyPlan(study, market, Studies.Catalog);

        var fit = Studies.Run(plan).Fits.Single().Succeeded();

        var returns = plan.Tasks.OfType<FitTask>().Single().Problem.Sample.Return;
        ParameterResult[] free = [fit.Parameter("b"), fit.Parameter("sigma_f")];
        var theta = Array.ConvertAll(free, parameter => parameter.Estimate);
        var exact = ExactPeak.Near(x => HerdingQuadrature.LogLikelihood(returns, 0.0003, x[0], x[1]), theta, [.. theta.Select(value => value / 100)]);
        Close.Absolute(exact.Value, fit.Likelihood!.Value, 0.5);
        Assert.InRange(fit.Tuning["search-noise"], exact.Shortfall, 0.4);
        Assert.All(exact.StdErrors.Zip(free), pair => Close.Relative(pair.First, pair.Second.StdError, 0.2));
    }

    private static double[] WithCrash(int row) => [.. Returns.Select((value, t) => t == row ? -15 : value)];

    private static void AssertWithinItsError(double exact, FitResult fit, double largestError)
    {
        var error = fit.Likelihood!.Error!.Value;
        Assert.InRange(error, double.Epsilon, largestError);
        Close.Absolute(exact, fit.Likelihood.Value, 3 * error);
    }

    /// <summary>The return is a drift, hidden normal news and as much normal noise, so that it is normal itself.</summary>
    private sealed class HiddenNews : IFilterModel
    {
        public const double Sd = 0.008;

        public string Name => "hidden-news";

        public string Description => "A drift and hidden news";

        public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("mu", -0.02, 0.02)];

        public IParticleStep CreateStep(Sample sample, OptionValues options, int particles) => new Steps(sample);

        private sealed class Steps(Sample sample) : IParticleStep
        {
            private double mu;

            public int StateCount => 1;

            public void Start(ReadOnlySpan<double> theta, SeriesMatrix state, IShocks shocks) => mu = theta[0];

            public void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix logWeights, IShocks shocks, SeriesMatrix? outputs)
            {
                Span<double> news = after[0], logs = logWeights[0];
                shocks.Normal(news);
                for (var i = 0; i < news.Length; i++)
                {
                    logs[i] += Gauss.PDFLn(mu + (Sd * news[i]), Sd, sample.Return[row]);
                }

                outputs?[0].Fill(mu);
            }
        }
    }
}
