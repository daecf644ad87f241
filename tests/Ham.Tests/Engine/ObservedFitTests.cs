using System.Text.Json;

namespace Ham.Tests;

public class ObservedFitTests
{
    private const string Nls = "estimators: [{name: nls, starts: 4}]";

    [Fact]
    public void A_model_of_the_price_dividend_ratio_is_judged_by_that_ratio()
    {
        var results = Studies.Run($"{{data: {{resample: annual, aggregate: first}}, models: [bhm], {Nls}, samples: [{{to: 2003}}]}}", Files.Shiller);
        var fit = results.Fits.Single();

        Assert.True(results.Comparison.Single().RSquared < -0.1);
        Assert.StartsWith($"Judged by its own observed variable (R² {fit.Observed!.RSquared:F2})", results.Findings[0]);
        Assert.Equal(0.88263, fit.Observed.RSquared, 1e-5);
        Assert.DoesNotContain(results.Findings, text => text.Contains("worse than a constant", StringComparison.Ordinal));
    }

    [Fact]
    public void The_R_squared_of_an_autoregression_in_levels_is_its_squared_correlation()
    {
        var results = Run("parameter a in [-9, 9]\nparameter b in [0, 2]\np = a + b * p[t-1]");
        var sample = results.Samples.Single();
        double[] lagged = [.. sample.Price.Zip(sample.Return, (price, change) => price - change)];

        var observed = results.Fits.Single().Observed!;

        Assert.Equal(Math.Pow(Descriptive.Correlation([.. sample.Price], lagged), 2), observed.RSquared, 1e-8);
        Assert.False(observed.OwnErrors);
    }

    [Fact]
    public void A_poor_fit_of_the_own_variable_is_still_a_caution() => Assert.Contains(
        "Tracks its observed variable worse than a constant does: mine.",
        Run("parameter a in [0.1, 0.2]\ny = price / 10\ny ~ normal(a * y[t-1], 1)").Findings);

    [Fact]
    public void The_return_in_other_units_is_no_variable_of_its_own() =>
        Assert.Null(Run("parameter a in [-1, 1]\ny = 100 * r\ny ~ normal(a * y[t-1], 1)").Fits.Single().Observed);

    [Fact]
    public void A_standardised_residual_is_no_variable_to_explain() =>
        Assert.Null(Run("parameter a in [-1, 1] typical 0.1\ny = (r - a * r[t-1]) / 0.02\ny ~ normal(0, 1)").Fits.Single().Observed);

    private static StudyResults Run(string text) =>
        Studies.Run($"{{models: [{{name: mine, source: {JsonSerializer.Serialize(text)}}}], {Nls}, detrend: none}}");
}
