using System.Text.Json;
using Ham.Diagnostics.FitQuality;

namespace Ham.Tests;

public class WindowTests
{
    private static readonly MarketData Market = DataReader.Read(new(Files.SimulatedMarket));

    [Theory]
    [InlineData("rolling", "{name: full, noise: true}", "fundamental")]
    [InlineData("expanding", "{name: dispersed, varying-tau: true, fix: {dispersion: 0.5}}", "dividend")]
    [InlineData("rolling", "lux", "neither")]
    [Slow]
    public void Rows_after_a_window_change_neither_its_fit_nor_its_forecast(string kind, string model, string source)
    {
        const int End = 12 + 200 - 1;
        MarketData With(Func<double, int, double> change) => Market with
        {
            Price = [.. Market.Price.Select(change)],
            Fundamental = source == "fundamental" ? [.. Market.Fundamental!.Select(change)] : null,
            Dividend = source == "dividend" ? [.. Market.Fundamental!.Select((value, t) => change(value, 2 * t - End) / 25)] : null,
        };
        var study = $"{{detrend: {(source == "dividend" ? "none" : "linear")}, samples: [{{to: 1920-12, windows: {{kind: {kind}, length: 200, step: 30}}}}], models: [{model}], "
            + "estimators: [{name: xmm, starts: 6}], diagnostics: [out-of-sample]}";
        StudyResults Run(MarketData data) => Studies.Run(new StudyPlan(Studies.Bind(study), data, Studies.Catalog));
        static string Json(FitResult fit) => JsonSerializer.Serialize(fit, ResultJson.Format.FitResult);
        static IReadOnlyList<Cell> Forecast(StudyResults results, int row) => results.Diagnostics.Single().Tables[1].Rows[row];

        var (plain, changed) = (Run(With((value, _) => value)), Run(With((value, t) => t > End ? value * (1.2 + (0.05 * Math.Sin(t))) : value)));

        Assert.Equal(Json(plain.Fits[0]), Json(changed.Fits[0]));
        Assert.Equal(Forecast(plain, 0).Skip(2), Forecast(changed, 0).Skip(2));
        Assert.NotEqual(Json(plain.Fits[1]), Json(changed.Fits[1]));
        Assert.NotEqual(Forecast(plain, 1)[2], Forecast(changed, 1)[2]);
    }

    [Theory]
    [InlineData("full", "lagged", "withheld")]
    [InlineData("full", "current", "given to the model")]
    [InlineData("chartist", "current", "not used")]
    public void The_use_of_the_current_fundamental_is_stated(string model, string option, string use)
    {
        var results = Studies.Run(
            $"{{samples: [{{name: s, windows: {{length: 400, step: 100}}}}], models: [{{name: {model}, noise: true}}], estimators: [nls], diagnostics: [{{name: out-of-sample, fundamental: {option}}}]}}");

        var (result, table) = (results.Diagnostics.Single(), results.Diagnostics.Single().Tables[0]);
        Assert.Equal(["1901-01", "1909-05", "1917-09"], results.Fits.Select(fit => fit.Sample.From));
        Assert.Equal((use, 200), (table.Cell("random walk", "current fundamental").Text, table.Number("random walk", "forecasts")));
        Assert.Equal(use == "given to the model", result.Warnings.Any(warning => warning.Code == WarningCodes.LookAhead));
        Assert.InRange(table.Number("random walk", "RMSE ratio"), 0.4, 1);
        Assert.Contains(ResultFigures.All(results), figure => figure.Path == $"s/{model}/nls/path-tau");
    }

    [Fact]
    public void The_findings_say_how_the_model_forecasts()
    {
        var results = Studies.Run(
            "{samples: [{windows: {length: 400, step: 100}}], models: [{name: full, noise: true}], estimators: [nls], "
            + "diagnostics: [{name: out-of-sample, fundamental: current}]}");

        var ratio = results.Diagnostics.Single().Tables[0].Number("random walk", "RMSE ratio");
        var expected = FormattableString.Invariant($"given news that no forecaster has, the model's RMSE is {ratio:F3} times the random walk's");
        Assert.Contains(results.Findings, finding => finding.Contains(expected) && finding.Contains("finds the model better"));
    }

    [Fact]
    public void Forecasts_are_of_the_return_before_detrending()
    {
        var results = Studies.Run("{samples: [{windows: {length: 590}}], models: [he-westerhoff], estimators: [nls], diagnostics: [out-of-sample]}");

        Close.Relative(Math.Log(Market.Price[602] / Market.Price[601]), results.Diagnostics.Single().Tables[1].Rows[0][1].Number!.Value, 1e-9);
    }

    /// <summary>One step ahead and with no lags, both are t tests; the figures are from R's t.test.</summary>
    [Fact]
    public void The_forecast_tests_match_R()
    {
        double[] model = [0.5, -1.2, 0.3, 0.9, -0.4, 1.1, -0.7, 0.2], benchmark = [0.8, -1.0, 0.9, 1.4, -0.2, 1.5, -1.3, 0.1];

        var (statistic, pValue) = ForecastTests.DieboldMariano(model, benchmark, 0);

        Close.Absolute(2.1808986489, statistic, 1e-9);
        Close.Absolute(0.0655536828, pValue, 1e-9);
        Close.Absolute(0.0222440874, ForecastTests.ClarkWestPValue(model, benchmark, 0), 1e-9);
    }

    [Fact]
    public void A_diagnostic_with_nothing_to_run_on_says_so()
    {
        Assert.Contains("needs a sample with windows", Studies.Run("{models: [chartist], estimators: [nls], diagnostics: [out-of-sample]}").Diagnostics.Single().Reason);
        Assert.Contains("the sample's 600 rows", Assert.Throws<HamException>(() => Studies.Plan("{samples: [{windows: {length: 601}}], models: [chartist], estimators: [nls]}")).Message);
    }
}
