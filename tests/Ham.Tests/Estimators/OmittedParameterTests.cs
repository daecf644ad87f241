using System.Text;
using MathNet.Numerics.LinearRegression;

namespace Ham.Tests;

public sealed class OmittedParameterTests : IDisposable
{
    private static readonly PluginCatalog Catalog = Studies.With(new LaggedRegression());
    private readonly Scratch scratch = new();

    public static TheoryData<string> Estimators => ["nls", "xmm", "gmm, weighting: two-step", "gmm, lag-rule: andrews", "elxm", "el"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Least_squares_gives_the_regression_and_its_residual_scale()
    {
        var fit = Fit("regression", "nls, lag-width: 1");
        var (x, y) = Columns();
        var (a, b) = SimpleRegression.Fit(x, y);
        double[] squares = [.. x.Zip(y, (lagged, price) => Math.Pow(price - a - (b * lagged), 2))];
        var variance = squares.Average();
        var scaleError = Math.Sqrt(squares.Sum(square => Math.Pow(square - variance, 2))) / squares.Length / (2 * Math.Sqrt(variance));

        Assert.Equal(b, fit.Parameter("b").Estimate, 1e-5);
        Assert.Equal(1, fit.SumOfSquares!.Value / squares.Sum(), 1e-9);
        Assert.Equal(Math.Sqrt(variance), fit.Parameter("sigma").Estimate, 1e-4);
        Assert.Equal(1, fit.Parameter("sigma").StdError / scaleError, 1e-2);
        Assert.Equal(@"\beta", fit.Parameter("b").Symbol);
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void An_omitted_parameter_changes_nothing_else(string estimator)
    {
        var fit = Fit("{name: regression, start: {a: 0, b: 0.5, sigma: 1, idle: 0.75}}", estimator);
        var held = Fit("{name: regression, fix: {sigma: 1, idle: 0}, start: {a: 0, b: 0.5}}", estimator);
        var (x, y) = Columns();
        var (a, b) = (fit.Parameter("a").Estimate, fit.Parameter("b").Estimate);

        Assert.Equal(held.Test, fit.Test);
        Assert.Equal(estimator == "nls" ? null : 1, fit.Test?.Df);
        Assert.Equal(estimator == "nls", fit.SumOfSquares is not null);
        Assert.Equal(held.Parameter("b"), fit.Parameter("b"));
        Assert.Equal(Math.Sqrt(x.Zip(y, (lagged, price) => Math.Pow(price - a - (b * lagged), 2)).Average()), fit.Parameter("sigma").Estimate, 1e-4);
        Assert.InRange(fit.Parameter("sigma").StdError, 0.1, 1);
        Assert.Equal(0.75, fit.Parameter("idle").Estimate);
        Assert.Equal(["idle"], fit.Warnings.Single(warning => warning.Code == OmittedParameters.NotEstimated).Parameters);
        Assert.DoesNotContain(WarningCodes.SingularVariance, fit.Codes());
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void A_search_passes_over_points_with_no_number(string estimator)
    {
        // The typical value of b, 0, is among them.
        var fit = Fit("{name: regression, undefined-below: 0.2}", estimator);

        Assert.Equal(Fit("regression", estimator).Parameter("b").Estimate, fit.Parameter("b").Estimate, 0.01);
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void With_no_point_left_the_model_gives_the_reason(string estimator)
    {
        var given = Fit("{name: regression, undefined-below: 0.2, at: {a: 0, b: 0.1, sigma: 1, idle: 0}}", estimator);
        var searched = Fit("{name: regression, undefined-below: 5}", estimator);

        Assert.Equal((FitStatus.Failed, "No number at b = 0.1."), (given.Status, given.Reason));
        Assert.Equal((FitStatus.Failed, "No number at b = 0."), (searched.Status, searched.Reason));
    }

    [Fact]
    public void Diagnostics_give_what_they_would_with_the_parameter_fixed()
    {
        List<Table> Tables(string fix) => [.. Studies.Run(
            $"{{models: [{{name: regression, label: large, fix: {{{fix}}}}}, {{name: regression, label: small, fix: {{a: 0, {fix}}}}}], "
            + "estimators: [{name: gmm, starts: 5}], diagnostics: [{name: robust-intervals, grid: 5}, sensitivity, nested-test, kleibergen-paap]}",
            AnnualMarket.Write(scratch),
            Catalog).Diagnostics.SelectMany(result => result.Tables).Where(table => table.Name != "tuning")];
        static IEnumerable<Cell> Cells(List<Table> tables) =>
            tables.SelectMany(table => table.Rows).Where(row => row[^1].Text != "not in the moments").SelectMany(row => row);
        var (free, held) = (Tables(""), Tables("sigma: 1, idle: 0"));

        Assert.Equal(["sets", "moments", "drivers", "tests", "rank"], free.Select(table => table.Name).Distinct());
        Assert.Equal(Cells(held), Cells(free));
    }

    [Fact]
    public void Results_without_the_newer_fields_open()
    {
        var results = Studies.Run("{models: [regression], estimators: [{name: nls, starts: 2}]}", AnnualMarket.Write(scratch), Catalog);
        var json = Encoding.UTF8.GetString(ResultsFile.ToBytes(results));

        Assert.Equal(199, ResultsFile.Parse(json, "new").Fits[0].Series!.Outputs["x"].Count);
        Assert.Empty(ResultsFile.Parse(json.Replace("\"outputs\"", "\"other\""), "old").Fits[0].Series!.Outputs);
    }

    private FitResult Fit(string model, string estimator) =>
        Studies.Fit(model, $"{{starts: 12, name: {estimator}}}", data: AnnualMarket.Write(scratch), catalog: Catalog);

    private (double[] X, double[] Y) Columns()
    {
        var plan = Studies.Plan("{models: [regression], estimators: [nls]}", AnnualMarket.Write(scratch), Catalog);
        var sample = plan.Tasks.OfType<FitTask>().Single().Problem.Sample;
        return ([.. sample.LaggedPrice.Select(price => 100 * price)], [.. sample.Price.Select(price => 100 * price)]);
    }
}
