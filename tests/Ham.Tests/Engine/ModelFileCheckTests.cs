namespace Ham.Tests;

/// <summary>The plugin check's rules, on every shape of model file.</summary>
public sealed class ModelFileCheckTests
{
    private const string Head = "parameter a in [0, 1] typical 0.2\nparameter sigma in [0.001, 1] typical 0.03\n";
    private const string Recovered = "parameters recovered";

    [Theory]
    [InlineData("r ~ normal(a * (log(25 * dividend[t-1]) - p[t-1]), sigma)", "no use of future rows")]
    [InlineData("series rate\nr ~ normal(rate - a * p[t-1], sigma)", "no use of future rows")]
    [InlineData("burn-in 200\nr ~ normal(-a * (p[t-1] + 0.1 * r[t-300]), sigma)", Recovered)]
    [InlineData("initial h = 0\nh ~ normal(a * h[t-1], 0.1)\nr ~ normal(0, sigma * exp(h))", "safe across threads")]
    [Slow]
    public void A_sound_file_breaks_no_rule(string lines, string passing)
    {
        var results = Check(Head + lines);

        Assert.DoesNotContain(results.Values, result => result.Passed == false);
        Assert.True(results[passing].Passed, results[passing].Detail);
        Assert.All(results.Values.Where(result => result.Passed is null), result => Assert.NotEmpty(result.Detail));
    }

    [Fact]
    public void A_file_without_parameters_has_none_to_recover()
    {
        var results = Check("r ~ normal(0, 0.04)");

        Assert.DoesNotContain(results.Values, result => result.Passed == false);
        Assert.Equal("it has no parameters", results[Recovered].Detail);
    }

    [Theory]
    [InlineData("r ~ normal(-sqrt(a - 0.1) * p[t-1], sigma)", "finite over its bounds")]
    [InlineData("r ~ normal(a * p[t-1], sigma)", Recovered)]
    public void Undefined_points_and_explosions_are_notes(string line, string rule)
    {
        var results = Check(Head + line);

        Assert.DoesNotContain(results.Values, result => result.Passed == false);
        Assert.True(results[rule].IsNote, results[rule].Detail);
    }

    [Theory]
    [InlineData("parameter b in [0, 1]\nr ~ normal(-a * b * p[t-1], sigma)", Recovered)]
    [InlineData("fraction = 2 * a\nr ~ normal(-fraction * p[t-1], sigma)", "fractions in [0, 1]")]
    public void A_fault_of_the_model_itself_fails(string lines, string rule) => Assert.False(Check(Head + lines)[rule].Passed);

    private static Dictionary<string, CheckResult> Check(string text)
    {
        var model = Studies.Catalog.Languages[0].Compile(new ModelSource("my.ham", text));
        var leastSquares = Studies.Catalog.All<IEstimator>().Where(estimator => estimator.Name == "nls");
        return new ModelChecks(model, isFromFile: true, leastSquares, Studies.Context).Run().ToDictionary(result => result.Rule);
    }
}
