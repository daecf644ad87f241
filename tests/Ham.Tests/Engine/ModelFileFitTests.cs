using System.Text.Json;

namespace Ham.Tests;

/// <summary>Every estimator and diagnostic, on models written as their equations.</summary>
public sealed class ModelFileFitTests : IDisposable
{
    private const string Switching = """
        parameter v     in [0, 0.9]   typical 0.4 symbol "\nu"
        parameter g     in [0, 1.5]   typical 0.8
        parameter sigma in [0.001, 1] typical 0.1
        x = p - fundamental
        fraction = logistic(20 * x[t-1] * x[t-2])
        r ~ normal((fraction * g + (1 - fraction) * v - 1) * x[t-1], sigma)
        output x

        """;

    /// <summary>None of them has sigma.</summary>
    private const string Moments = """
        instrument 1
        instrument x[t-1]
        instrument x[t-1] * fraction
        instrument x[t-2]
        moment r + (1 - v) * x[t-1] near x[t-1] bandwidth 0.1
        """;

    private const string Walk = "r ~ normal(0, 0.1)\ninstrument 1\ninstrument r[t-1]";

    private const string AllEstimators =
        "[{name: nls, starts: 4}, {name: xmm, starts: 4}, {name: gmm, starts: 4}, {name: elxm, starts: 4}, {name: el, starts: 4}]";

    private const string AllDiagnostics =
        "[{name: robust-intervals, grid: 5, searches: 0}, sensitivity, nested-test, kleibergen-paap, dickey-fuller, thin-set, fit-summary, "
        + "{name: markov-switching, searches: 2}, {name: fraction-band, draws: 9}, out-of-sample]";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Slow]
    public void Every_estimator_and_diagnostic_works()
    {
        var models = $"{Entry("free", Switching + Moments)}, {Entry("held", Switching + Moments, "fix: {g: 0.8}")}";
        var samples = "[{name: whole}, {name: moving, windows: {length: 170, step: 10}}]";
        var results = Run($"models: [{models}], estimators: {AllEstimators}, diagnostics: {AllDiagnostics}, samples: {samples}");
        var whole = results.Fits.Where(fit => fit is { Label: "free", Sample.Name: "whole" }).ToList();

        Assert.All(results.Fits, fit => Assert.True(fit.Status == FitStatus.Ok, fit.Reason));
        Assert.All(results.Diagnostics, result => Assert.True(result.Status == DiagnosticStatus.Ok, $"{result.Name}: {result.Reason}"));
        Assert.Equal(10, results.Diagnostics.DistinctBy(result => result.Name).Count());
        Assert.Equal([null, 3, 2, 3, 2], whole.Select(fit => fit.Test?.Df));
        Assert.All(whole, fit => Assert.Equal(198, fit.Sample.Observations));
        Assert.All(whole, fit => Assert.Equal(@"\nu", fit.Parameter("v").Symbol));
        Assert.All(whole, fit => Assert.Equal(RmseOf(results, fit), fit.Parameter("sigma").Estimate, 1e-5));
        Assert.Contains(ReportFiles.Render(results), file => file.Path == "figures/whole-free-nls-output-x.svg");
    }

    [Fact]
    public void A_model_with_no_parameters_is_tested_and_reported()
    {
        var results = Run($"models: [{Entry("walk", Walk)}], estimators: {AllEstimators}, diagnostics: {AllDiagnostics.Replace(", out-of-sample", "")}");

        Assert.All(results.Fits, fit => Assert.True(fit.Status == FitStatus.Ok, fit.Reason));
        Assert.Equal([null, 2, 2, 2, 2], results.Fits.Select(fit => fit.Test?.Df));
        Assert.Equal(results.Samples[0].Return.TakeLast(198).Sum(r => r * r), results.Fits[0].SumOfSquares!.Value, 1e-10);
        Assert.All(results.Diagnostics, result => Assert.True(result.Status != DiagnosticStatus.Failed, $"{result.Name}: {result.Reason}"));
        Assert.NotEmpty(ReportFiles.Render(results));
    }

    [Theory]
    [InlineData("brock-hommes", "{}", "{from: 1961, to: 2013}", "", "sumOfSquares")]
    [InlineData("brock-hommes", "{}", "{from: 1961, to: 2013}", ", at: {v: 0.9, g: 1.05, beta: 500, sigma: 0.04}", "sumOfSquaresAt")]
    [InlineData("bhm", "{resample: annual, aggregate: first}", "{to: 2003}", "", "sumOfSquares")]
    public void Shipped_models_reach_the_reference_sums_of_squares(string model, string data, string sample, string point, string field)
    {
        using var reference = JsonDocument.Parse(File.ReadAllText(Files.Shared("reference/model-files.json")));
        var expected = reference.RootElement.GetProperty(model);
        var study = $"{{data: {data}, models: [{{name: {model}{point}}}], estimators: [nls], samples: [{sample}]}}";
        var fit = Studies.Run(study, Files.Shiller).Fits.Single();

        Assert.Equal(expected.GetProperty("observations").GetInt32(), fit.Sample.Observations);
        Assert.Equal(expected.GetProperty(field).GetDouble(), fit.SumOfSquares!.Value, 1e-6);
    }

    [Fact]
    public void A_point_with_no_number_fails_with_its_line_and_date()
    {
        const string Root = "parameter a in [0, 1]\nx = sqrt(a - 2 + r[t-1])\nr ~ normal(x, 0.1)\ninstrument 1\ninstrument r[t-1]";
        var results = Run($"models: [{Entry("searched", Root)}, {Entry("given", Root, "at: {a: 0.25}")}], estimators: {AllEstimators}");

        Assert.All(results.Fits, fit => Assert.Equal(FitStatus.Failed, fit.Status));
        Assert.All(results.Fits, fit => Assert.Matches(@"(?s)(?=.*(:|ine )2\b)(?=.*1802)(?=.*a = 0\.)", fit.Reason));
    }

    [Theory]
    [InlineData("rate - rate[t-1]\nseries rate")]
    [InlineData("dividend - dividend[t-1]")]
    public void Forecasts_do_not_see_the_periods_own_news(string news)
    {
        var model = Entry("news", $"parameter b in [-9, 9]\nr ~ normal(b * news, 0.1)\nnews = {news}");
        var study = $"models: [{model}], estimators: [{{name: nls, starts: 2}}], diagnostics: [out-of-sample]";
        var tables = Run($"{study}, samples: [{{detrend: none, windows: {{length: 180, step: 20}}}}]").Diagnostics.Single().Tables;

        Assert.Equal("withheld", tables[0].Cell("random walk", "current fundamental").Text);
        Assert.All(tables[1].Rows, row => Assert.Equal(0, row[2].Number!.Value, 1e-12));
    }

    [Fact]
    public void Rows_with_no_fitted_return_are_left_out_of_the_measures()
    {
        // The mean is a price below zero wherever the last rate is below -1.
        const string Level = "series rate\nparameter a in [0, 99]\ny = price / dividend\ny ~ normal(a * (1 + rate[t-1]), 1)";
        var results = Run($"models: [{Entry("level", Level)}], estimators: [{{name: nls, starts: 2}}], diagnostics: [fit-summary]");

        Assert.Contains(SeriesWarnings.UndefinedReturn, results.Fits[0].Codes());
        Assert.InRange(results.Comparison[0].Rows, 150, 190);
        Assert.True(double.IsFinite(results.Comparison[0].Rmse));
        Assert.True(double.IsFinite(results.Diagnostics[0].Tables[0].Number("level by nls", "mean")));
    }

    private static string Entry(string name, string source, string? more = null) =>
        $"{{name: {name}, source: \"{JsonEncodedText.Encode(source)}\"{(more is null ? "" : $", {more}")}}}";

    private static double RmseOf(StudyResults results, FitResult fit) => ResultTables.MeasuresByFit(results)[ResultTables.Key(fit)].Single().Rmse;

    private StudyResults Run(string study) => Studies.Run($"{{{study}}}", AnnualMarket.Write(scratch));
}
