using System.Text.Json;

namespace Ham.Tests;

public class MomentEstimatorTests
{
    private const string Raw = "{detrend: none}";

    public static TheoryData<string> Estimators => ["xmm", "elxm"];

    [Theory]
    [InlineData(0, 1e9, "stated")]
    [InlineData(3, 1e-9, "published")]
    [InlineData(7, -1e12, "stated")]
    [Slow]
    public void Rescaling_a_moment_changes_nothing(int moment, double factor, string conventions)
    {
        var catalog = Studies.With(new AlteredMoments("scaled", AlteredMoments.Full) { Rescale = (moment, factor) });
        var sample = $"{{detrend: none, conventions: {{long-run-variance: {conventions}}}}}";

        var plain = Studies.Fit("{name: full, noise: true}", "xmm", sample);
        var scaled = Studies.Fit("{name: scaled, noise: true}", "xmm", sample, catalog: catalog);

        Close.Relative(plain.Test!.Statistic, scaled.Test!.Statistic, 1e-7);
        foreach (var (expected, actual) in plain.Parameters.Zip(scaled.Parameters))
        {
            Close.Relative(expected.Estimate, actual.Estimate, 1e-3);
            Close.Relative(expected.StdError, actual.StdError, 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    [Slow]
    public void Fits_are_identical_on_one_and_two_threads(string estimator)
    {
        var study = $"{{detrend: none, models: [{{name: full, noise: true}}, chartist], estimators: [{estimator}, gmm]}}";
        string Json(int threads) => JsonSerializer.Serialize(Studies.Run(study, threads: threads), ResultJson.Format.StudyResults);

        Assert.Equal(Json(1), Json(2));
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void A_duplicated_moment_is_named(string estimator)
    {
        var catalog = Studies.With(new AlteredMoments("twice", AlteredMoments.Full) { Repeat = 5 });

        var fit = Studies.Fit("{name: twice, noise: true}", estimator, Raw, catalog: catalog);

        Assert.Equal(FitStatus.Failed, fit.Status);
        Assert.Contains("copy (a repeated moment) repeats g6.", fit.Reason);
        Assert.Contains(WarningCodes.SingularVariance, fit.Codes());
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    [Slow]
    public void A_parameter_that_the_model_ignores_is_named_and_gets_no_standard_error(string estimator)
    {
        var catalog = Studies.With(new AlteredMoments("padded", AlteredMoments.Full) { HasIdleParameter = true });

        var fit = Studies.Fit("{name: padded, noise: true}", estimator, Raw, catalog: catalog);
        var plain = Studies.Fit("{name: full, noise: true}", estimator, Raw);

        Assert.Equal(["idle"], fit.Warnings.Single(warning => warning.Code == WarningCodes.SingularVariance).Parameters);
        Assert.True(double.IsNaN(fit.Parameter("idle").StdError));
        Close.Relative(plain.Parameter("eta").StdError, fit.Parameter("eta").StdError, 1e-3);
        Assert.Equal(plain.Test!.Df, fit.Test!.Df);
    }

    [Fact]
    public void A_fixed_parameter_keeps_its_value_and_frees_a_degree_of_freedom()
    {
        var fit = Studies.Fit("{name: full, noise: true, fix: {alpha: 1.5}, bounds: {eta: [0.5, 1]}}", "xmm", Raw);

        Assert.Equal((1.5, true), (fit.Parameter("alpha").Estimate, fit.Parameter("alpha").Fixed));
        Assert.InRange(fit.Parameter("eta").Estimate, 0.5, 1);
        Assert.Equal(4, fit.Test!.Df);
    }

    [Fact]
    public void A_search_that_stopped_short_says_so()
    {
        var estimate = new Estimate { Values = [0.5], Search = new SearchSummary(1, 1, Converged: false, []) };

        Assert.Equal(WarningCodes.NotConverged, FitWarnings.Of([new("a", 0, 1)], estimate).Single().Code);
    }

    [Theory]
    [InlineData(0.9, 3.8, true)]
    [InlineData(0.9, 3.9, false)]
    [InlineData(0.52, 0.1, false)]
    public void A_second_minimum_matters_when_it_is_distant_and_fits_about_as_well(double value, double worse, bool warned)
    {
        var search = new SearchSummary(2, 2, Converged: true, [new([0.5], 1, 1), new([value], 1 + worse, 1)]);
        var estimate = new Estimate { Values = [0.5], Covariance = [[0.01]], Search = search };

        Assert.Equal(warned, FitWarnings.Of([new("a", 0, 1)], estimate).Any(warning => warning.Code == WarningCodes.MultipleMinima));
    }
}
