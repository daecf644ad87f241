namespace Ham.Tests;

public sealed class ExactLikelihoodTests
{
    private static readonly double[] Returns = PercentReturns.Normal(300, mean: 0.2, sd: 1.5);

    [Theory]
    [InlineData("hessian")]
    [InlineData("sandwich")]
    public void GARCH_gives_the_published_benchmark(string errors)
    {
        var reference = PercentReturns.Reference("garch");

        var fit = PercentReturns.Fit(PercentReturns.Peer("dem2gbp.csv"), "garch", $"{{name: ml, starts: 4, std-errors: {errors}}}").Succeeded();

        Assert.Equal(4, fit.Parameters.Count);
        foreach (var (j, parameter) in fit.Parameters.Index())
        {
            Close.Relative((double)reference["published"]![parameter.Name]!, parameter.Estimate, 5e-5);
            Close.Relative((double)reference[$"{errors}StdError"]![j]!, parameter.StdError, 5e-5);
        }

        var logLikelihood = (double)reference["logLikelihood"]!;
        Close.Absolute(logLikelihood, fit.Likelihood!.Value, 1e-6);
        Close.Absolute(logLikelihood + (1974 * Math.Log(100)), fit.Likelihood.OfPrice, 1e-6);
        Close.Absolute(8 - (2 * logLikelihood), fit.Likelihood.Aic, 1e-5);
        Close.Absolute((4 * Math.Log(1974)) - (2 * logLikelihood), fit.Likelihood.Bic, 1e-5);
        Assert.DoesNotContain("spike", fit.Codes());
    }

    [Fact]
    [Slow]
    public void A_fit_that_ends_on_a_spike_says_so_and_has_no_standard_errors()
    {
        const string Model = "{name: fw-dca-hpm, weight: 0.01, bounds: {chi: [-20, 20], sigma_f: [0.3, 5], alpha_0: [-3, 1], alpha_p: [0, 300]}}";
        const string Study = $"{{models: [{Model}], samples: [{{from: 1981-01-02, to: 2007-03-19}}], detrend: none, estimators: [ml]}}";

        var fit = Studies.Run(Study, Files.Shared("data/as-found/sp500_daily.csv")).Fits.Single().Succeeded();

        Assert.Contains("spike", fit.Codes());
        Assert.All(fit.Parameters, parameter => Assert.True(double.IsNaN(parameter.StdError)));
    }

    [Fact]
    public void An_equation_in_CSharp_gets_the_likelihood_of_normal_noise()
    {
        var fit = PercentReturns.Fit(Returns, "drift", "{name: ml, starts: 2, std-errors: hessian}", Studies.With(new Drift())).Succeeded();

        double[] used = [.. Returns[^fit.Likelihood!.Rows..].Select(percent => percent / 100)];
        var (mean, count) = (used.Average(), used.Length);
        var variance = used.Average(r => (r - mean) * (r - mean));
        var logLikelihood = -count / 2.0 * (1 + Math.Log(2 * Math.PI * variance));
        Close.Relative(mean, fit.Parameter("mu").Estimate, 1e-6);
        Close.Relative(Math.Sqrt(variance / count), fit.Parameter("mu").StdError, 1e-4);
        Close.Absolute(logLikelihood, fit.Likelihood.Value, 1e-7);
        Close.Absolute(4 - (2 * logLikelihood), fit.Likelihood.Aic, 1e-6);
    }

    [Fact]
    public void A_density_in_CSharp_gives_its_closed_form()
    {
        var fit = PercentReturns.Fit(Returns, "laplace", "{name: ml, starts: 2, std-errors: hessian}", Studies.With(new Laplace())).Succeeded();

        var count = fit.Likelihood!.Rows;
        var scale = Returns[^count..].Average(Math.Abs) / 100;
        Close.Relative(scale, fit.Parameter("scale").Estimate, 1e-6);
        Close.Relative(scale / Math.Sqrt(count), fit.Parameter("scale").StdError, 1e-3);
        Close.Absolute(-count * (1 + Math.Log(2 * scale)), fit.Likelihood.Value, 1e-7);
    }

    [Fact]
    public void Parameters_that_only_count_as_a_sum_are_named_and_have_no_standard_error()
    {
        var model = PercentReturns.ModelFile("parameter a in [-1, 1]\nparameter b in [-1, 1]\ny = 100 * r\ny ~ normal(a + b, 1.5)");

        var fit = PercentReturns.Fit(Returns, model, "{name: ml, starts: 2}").Succeeded();

        Close.Absolute(Returns.Average(), fit.Parameters.Sum(parameter => parameter.Estimate), 1e-5);
        Assert.Contains(fit.Warnings, warning => warning.Message.Contains("does not curve down in a, b"));
        Assert.All(fit.Parameters, parameter => Assert.True(double.IsNaN(parameter.StdError)));
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("bayes")]
    public void Advice_on_weak_identification_names_only_what_a_likelihood_has(string estimator)
    {
        var model = PercentReturns.ModelFile("parameter mu in [-1, 1]\ny = 100 * r\ny ~ normal(mu, 1.5)");
        double[] balanced = [.. Returns[..20], .. Returns[..20].Select(value => 0.1 - value)];

        var fit = PercentReturns.Fit(balanced, model, estimator).Succeeded();

        var message = fit.Warnings.Single(warning => warning.Code == WarningCodes.WeakIdentification).Message;
        Assert.DoesNotContain("the test", message);
        Assert.DoesNotContain("robust-intervals", message);
        Assert.Equal(estimator == "bayes", message.Contains("prior"));
    }

    [Fact]
    public void The_fit_is_the_same_on_one_and_two_threads() => PercentReturns.AssertSameOnOneAndTwoThreads(Returns, "garch", "{name: ml, starts: 4}");

    internal sealed class Drift : EquationModel
    {
        public override string Name => "drift";

        protected override IReadOnlyList<Parameter> Parameters => [new("mu", -0.1, 0.1)];

        protected override Step Next(Period now, ReadOnlySpan<double> theta) => theta[0];
    }

    private sealed class Laplace : IDensityModel
    {
        public string Name => "laplace";

        public string Description => "Returns with Laplace's law about zero";

        public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("scale", 0.001, 1)];

        public IMomentFunction CreateLogDensity(Sample sample, OptionValues options) => new LogDensity(sample);

        private sealed class LogDensity(Sample sample) : IMomentFunction
        {
            public IReadOnlyList<Moment> Moments { get; } = [new("g1", "the log density")];

            public int Length => sample.Length;

            public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
            {
                for (var t = 0; t < Length; t++)
                {
                    values[0][t] = -Math.Log(2 * theta[0]) - (Math.Abs(sample.Return[t]) / theta[0]);
                }
            }
        }
    }
}
