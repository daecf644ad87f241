namespace Ham.Tests;

public class UnboundedParameterTests
{
    private const int Rows = 200;
    private const string Drift = "parameter m\nparameter s in [0, inf]\nr ~ normal(m, s)";

    private static readonly double[] Percent = PercentReturns.Normal(Rows, 0.3, 1);
    private static readonly double Mean = Percent.Average() / 100;
    private static readonly double Squares = Percent.Sum(value => Math.Pow((value / 100) - Mean, 2));

    [Theory]
    [InlineData("-inf", "inf", 0)]
    [InlineData("0", "inf", 1)]
    [InlineData("2", "inf", 4)]
    [InlineData("-inf", "-3", -6)]
    [InlineData("-5", "inf", 0)]
    public void Shares_of_an_infinite_range_are_finite_and_have_the_stated_inverse_and_slope(string lower, string upper, double typical)
    {
        static double Bound(string text) => Bounds.Infinite(text) ?? int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        var parameter = new Parameter("a", Bound(lower), Bound(upper));

        Assert.Equal(typical, parameter.Typical);
        Assert.All([parameter.At(0), parameter.At(1)], end => Assert.True(double.IsFinite(end)));
        foreach (var share in new[] { 0.001, 0.3, 0.5, 0.9 })
        {
            var value = parameter.At(share);
            Close.Absolute(share, parameter.ShareOf(value), 1e-12);
            Close.Relative((parameter.At(share + 1e-7) - parameter.At(share - 1e-7)) / 2e-7, parameter.SlopeAt(value), 1e-6);
        }
    }

    [Theory]
    [InlineData(1e-6, "", "[0, inf]")]
    [InlineData(1e-3, "in [0, inf]", "[1e-12, inf]")]
    [InlineData(1, "in [-inf, inf]", "[0, inf] typical 2")]
    [InlineData(1e7, "", "[0, inf]")]
    [InlineData(1e7, "in [-1, inf]", "[0, inf]")]
    [InlineData(-1e7, "in [-inf, 0]", "[0, inf]")]
    public void Maximum_likelihood_finds_a_mean_and_an_sd_of_any_size(double units, string meanBounds, string sdBounds)
    {
        var text = FormattableString.Invariant(
            $"parameter m {meanBounds}\nparameter s in {sdBounds}\nr ~ normal(m / ({units:R}), s / {Math.Abs(units):R})");

        var fit = PercentReturns.Fit(Percent, PercentReturns.ModelFile(text), "{name: ml, std-errors: hessian}").Succeeded();

        var sd = Math.Abs(units) * Math.Sqrt(Squares / Rows);
        Close.Relative(units * Mean, fit.Parameter("m").Estimate, 1e-7);
        Close.Relative(sd, fit.Parameter("s").Estimate, 1e-7);
        Close.Relative(sd / Math.Sqrt(Rows), fit.Parameter("m").StdError, 1e-4);
        Close.Relative(sd / Math.Sqrt(2 * Rows), fit.Parameter("s").StdError, 1e-4);
        Assert.Empty(fit.Codes());
    }

    [Theory]
    [InlineData("nls")]
    [InlineData("gmm")]
    [InlineData("el")]
    public void Other_estimators_give_what_they_give_within_bounds(string estimator)
    {
        FitResult Fit(string bounds) => PercentReturns.Fit(
            Percent, PercentReturns.ModelFile($"parameter m {bounds}\nparameter b {bounds}\nr = m + b * r[t-1]"), $"{{name: {estimator}, starts: 8}}");

        var (open, bounded) = (Fit("").Succeeded(), Fit("in [-1, 1]").Succeeded());

        Assert.All(bounded.Parameters, known => Close.Absolute(known.Estimate, open.Parameter(known.Name).Estimate, 1e-3 * known.StdError));
        Assert.All(bounded.Parameters, known => Close.Relative(known.StdError, open.Parameter(known.Name).StdError, 1e-3));
    }

    [Fact]
    public void The_one_finite_bound_is_reached_and_named()
    {
        var fit = PercentReturns.Fit(Percent, PercentReturns.ModelFile(Drift, "bounds: {m: [-.inf, 0]}"), "ml").Succeeded();

        Assert.Equal(0, fit.Parameter("m").Estimate);
        Assert.Contains("upper", fit.Warnings.Single(warning => warning.Code == WarningCodes.AtBound).Message);
    }

    [Fact]
    public void The_study_in_the_results_binds_again_to_the_same_bounds()
    {
        var results = PercentReturns.Run(Percent, PercentReturns.ModelFile(Drift, "bounds: {m: [-1, inf]}"), "ml");

        var stored = System.Text.Json.Nodes.JsonNode.Parse(ResultsFile.ToBytes(results))!["provenance"]!["study"]!;
        var again = Studies.Bind(stored.ToJsonString()).Samples[0].Models[0].Model.Parameters;

        Assert.Equal([(-1, double.PositiveInfinity), (0, double.PositiveInfinity)], again.Select(p => (p.Lower, p.Upper)));
    }

    [Theory]
    [InlineData("[inf, inf]")]
    [InlineData("[inf, 0]")]
    [InlineData("[nan, 1]")]
    public void Bounds_that_hold_no_value_are_refused(string bounds)
    {
        Assert.Contains("bounds of tau", Assert.Throws<HamException>(() => Studies.Model($"{{name: full, bounds: {{tau: {bounds}}}}}")).Message);
        Assert.Throws<HamException>(() => Studies.Model(PercentReturns.ModelFile($"parameter m in {bounds}\nr = m")));
    }

    /// <summary>Under flat priors on the mean and the sd, the mean is Student's t on T - 2 degrees of freedom.</summary>
    [Fact]
    public void Flat_priors_give_the_known_posterior_and_no_evidence()
    {
        var fit = PercentReturns.Fit(Percent, PercentReturns.ModelFile(Drift), "bayes").Succeeded();

        var sd = Math.Sqrt(Squares / (Rows * (Rows - 4.0)));
        Close.Absolute(Mean, fit.Parameter("m").Estimate, 0.06 * sd);
        Close.Relative(sd, fit.Parameter("m").StdError, 0.05);
        Assert.Null(fit.Likelihood!.LogEvidence);
        Assert.True(fit.IsPosterior);
        Assert.Empty(fit.Codes());
    }

    /// <summary>With a known sd and a normal prior, the evidence is the likelihood times the prior over the posterior, at any point.</summary>
    [Fact]
    public void A_proper_prior_on_the_whole_line_gives_the_known_evidence()
    {
        const double Sd = 0.01, PriorSd = 0.5;
        var model = PercentReturns.ModelFile("parameter m\nr ~ normal(m, 0.01)");

        var fit = PercentReturns.Fit(Percent, model, "{name: bayes, priors: 'm ~ normal(0, 0.5)'}").Succeeded();

        var variance = 1 / ((Rows / (Sd * Sd)) + (1 / (PriorSd * PriorSd)));
        var centre = variance * Rows * Mean / (Sd * Sd);
        var evidence = Percent.Sum(value => MathNet.Numerics.Distributions.Normal.PDFLn(centre, Sd, value / 100))
            + MathNet.Numerics.Distributions.Normal.PDFLn(0, PriorSd, centre) + (0.5 * Math.Log(2 * Math.PI * variance));
        Close.Absolute(evidence, fit.Likelihood!.LogEvidence!.Value, 0.03);
    }

    [Fact]
    public void A_posterior_that_nothing_holds_is_called_improper()
    {
        var model = PercentReturns.ModelFile("parameter m in [0, inf]\nr ~ normal(0.003 * m / (1 + m), 0.01)");

        Assert.Contains("improper-posterior", PercentReturns.Fit(Percent, model, "{name: bayes, draws: 500}").Codes());
    }
}
