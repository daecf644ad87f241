namespace Ham.Tests;

public class StoppingRuleTests
{
    private const string OneValley = "parameter m in [-1, 1]\nparameter s in [0.001, 1]\nr ~ normal(m, s)";
    private const string ManyValleys = "parameter w in [-3, 3]\nr ~ normal(0.003 + 0.001 * w * (w^2 - 1) * (w^2 - 4) * (w^2 - 8), 0.01)";

    private static readonly double[] Percent = PercentReturns.Normal(100, 0.3, 1);

    [Theory]
    [InlineData("ml", 15)]
    [InlineData("{name: ml, starts: 100}", 100)]
    [InlineData("{name: ml, starts: 1000, adaptive-starts: true}", 15)]
    [InlineData("{name: ml, adaptive-starts: false}", 100)]
    public void One_valley_needs_fifteen_starts_unless_a_number_is_given(string estimator, int starts) =>
        Assert.Equal(starts, PercentReturns.Fit(Percent, PercentReturns.ModelFile(OneValley), estimator).Search.Starts);

    [Fact]
    public void Many_valleys_get_the_very_search_of_a_hundred_starts()
    {
        FitResult Fit(string estimator) => PercentReturns.Fit(Percent, PercentReturns.ModelFile(ManyValleys), estimator);

        var (adaptive, whole) = (Fit("ml"), Fit("{name: ml, starts: 100}"));

        Assert.Equal((100, whole.Search.Evaluations), (adaptive.Search.Starts, adaptive.Search.Evaluations));
        Assert.Equal(whole.Parameter("w").Estimate, adaptive.Parameter("w").Estimate);
    }

    [Fact]
    public void It_stops_at_the_same_start_on_any_number_of_threads() =>
        PercentReturns.AssertSameOnOneAndTwoThreads(Percent, PercentReturns.ModelFile(OneValley), "ml");

    [Theory]
    [InlineData("ml", true)]
    [InlineData("{name: ml, starts: 100}", false)]
    public void A_stored_study_keeps_its_kind_of_search(string estimator, bool isAdaptive)
    {
        var stored = ResolvedStudy.ToJson(Studies.Bind($"{{models: [garch], estimators: [{estimator}]}}"));

        var again = Studies.Bind(stored.ToJsonString()).Samples[0].Estimators[0];

        Assert.Equal((100, isAdaptive), (again.Starts, again.AdaptiveStarts));
    }

    [Fact]
    public void Garch_reaches_the_benchmark_from_few_starts()
    {
        var fit = PercentReturns.Fit(PercentReturns.Peer("dem2gbp.csv"), "garch", "ml").Succeeded();

        Close.Absolute(-1106.6079, fit.Likelihood!.Value, 1e-4);
        Assert.InRange(fit.Search.Starts, 15, 25);
    }
}
