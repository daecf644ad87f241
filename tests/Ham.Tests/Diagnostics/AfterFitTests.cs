using Ham.Models.Language;

namespace Ham.Tests;

/// <summary>What must hold of forecasts, responses and counterfactuals for every kind of model, and what they say of bad input.</summary>
public sealed class AfterFitTests
{
    private const string Ar = """
        observed y
        parameter phi in [-2, 2] typical 0.5
        parameter s in [0, 10] typical 1
        constant pull = 0
        y ~ normal((phi - pull) * y[t-1], s)
        """;

    private static readonly (string, object)[] Few = [("paths", 16), ("particles", 64)];

    public static TheoryData<string> AllLaws => [.. Laws.All.Keys];

    private static Fit Short => AfterFit.At(Ar, AfterFit.Rows(("y", [.. Enumerable.Range(0, 40).Select(t => Math.Sin(t))])));

    [Theory]
    [InlineData("garch")]
    [InlineData("sv")]
    [InlineData("alw")]
    [InlineData("chiarella")]
    [InlineData("fw-dca-w")]
    [InlineData("brock-hommes-4")]
    [InlineData("lux")]
    [InlineData("full")]
    [InlineData("he-westerhoff.ham")]
    [InlineData("many-types.ham")]
    [InlineData("animal-spirits")]
    [InlineData("heuristic-switching")]
    public void WithNoChangeTheDataComeBack(string model)
    {
        var fit = Shipped(model);
        var first = fit.Problem.Model.Parts.Observed is [var observed, ..] ? observed : "price";

        var history = fit.Run("counterfactual", Few);

        Assert.DoesNotContain(history.Warnings, warning => warning.Code is "history-drifts" or "lost-paths");
        foreach (var column in (string[])["counterfactual", "lower", "upper"])
        {
            Assert.All(history.Column("actual", first).Zip(history.Column(column, first)), pair => Close.Relative(pair.First, pair.Second, 1e-7, 1e-7));
        }

        Assert.All(fit.Run("forecast", Few).Column("sd", first), sd => Assert.True(sd > 0));
        Assert.Contains(fit.Run("impulse-response", [.. Few, ("horizon", 2)]).Column("mean", first), mean => Math.Abs(mean) > 0);
        Assert.All(fit.Run("residuals", ("particles", 64)).Tables[0].Rows, row => Assert.True(row[2].Number > 0));
    }

    [Theory]
    [InlineData("random-walk", "price")]
    [InlineData("lux", "price")]
    [InlineData("full", "price")]
    public void TheRemovedTrendIsPutBack(string model, string series)
    {
        var fit = Shipped(model);
        var (last, sample) = (File.ReadLines(Files.SimulatedMarket).Last(line => line.StartsWith("1905-12", StringComparison.Ordinal)), fit.Problem.Sample);
        var price = double.Parse(last.Split(',')[1], System.Globalization.CultureInfo.InvariantCulture);

        var fan = fit.Run("forecast", ("paths", 3), ("horizon", 1));

        Assert.NotEqual(0, sample.PriceDrift);
        Close.Relative(price, fit.Run("counterfactual", Few).Column("counterfactual", series)[^1], 1e-9);
        Close.Relative(price * Math.Exp(fan.Column("median", "return")[0]), fan.Column("median", series)[0], 1e-9);
    }

    [Theory]
    [InlineData("full")]
    [InlineData("chartist")]
    [InlineData("dispersed")]
    [InlineData("shi-zheng.ham")]
    public void TheErrorsAreThoseOfTheFit(string model)
    {
        var fit = Shipped(model);
        var fitted = FittedSeries.Of(fit.Problem.Model, fit.Problem.Sample, fit.Estimate.Values);
        double[] errors = [.. fit.Problem.Sample.Return.Zip(fitted.Return, (actual, expected) => actual - expected)];

        var scores = fit.Run("residuals").Figures[0].Layers[0].Y;

        Assert.All(errors.Zip(scores), pair => Close.Absolute(pair.First / errors[^1], pair.Second / scores[^1], 1e-7));
    }

    /// <summary>Chiarella's market with no trend followers is linear, and hides its value.</summary>
    [Theory]
    [InlineData("chiarella", "return", "1902-03", "1905-01", new[] { 0.05, 0, 0.003, 0.04, 0.02 })]
    [InlineData("animal-spirits", "gap", "1903-Q1", "1910-Q2", new[] { 0.5, 0.2, 0.5, 0.05, 1.5, 0.5, 0.5, 0, 0.5, 0.5, 0.5 })]
    public void ALinearResponseIsFreeOfTheStateAndProportionalToTheShock(string model, string series, string early, string late, double[] theta)
    {
        var fit = AfterFit.At(Shipped(model).Problem, theta);
        double[] Response(params (string, object)[] options) => fit.Run("impulse-response", [.. options, ("paths", 4)]).Column("mean", series);

        var average = Response();

        Assert.True(average.Count(mean => Math.Abs(mean) > 1e-4) > 10);
        Assert.All(average.Zip(Response(("from", early))), pair => Close.Absolute(pair.First, pair.Second, 1e-10));
        Assert.All(average.Zip(Response(("from", late), ("size", -2.5))), pair => Close.Absolute(-2.5 * pair.First, pair.Second, 1e-10));
    }

    [Fact]
    public void EachGroupOfAPanelRunsUnderItsOwnParameters()
    {
        double[] Wave(int rows, double level) => [.. Enumerable.Range(0, rows).Select(t => level + Math.Sin(t * t))];
        var panel = Samples.Stack([("a", AfterFit.Rows(("y", Wave(30, 2)))), ("b", AfterFit.Rows(("y", Wave(20, 8))))]);
        var fit = AfterFit.At("observed y\nparameter level by group\nparameter phi in [-1, 1]\ny = level + phi * y[t-1]", panel, 1, 4, 0.5);

        var means = fit.Run("forecast", ("horizon", 1), ("paths", 20_000)).Column("mean", "y");
        var history = fit.Run("counterfactual", ("change", "level[b]=5"));

        Assert.All(means.Zip([1 + (0.5 * Wave(30, 2)[^1]), 4 + (0.5 * Wave(20, 8)[^1])]), pair => Close.Absolute(pair.Second, pair.First, 0.03));
        var gaps = history.Column("counterfactual", "y").Zip(history.Column("actual", "y"), (changed, actual) => changed - actual).ToList();
        Assert.All(gaps.Index(), gap => Close.Absolute(gap.Index < 30 ? 0 : 2 - Math.Pow(0.5, gap.Index - 30), gap.Item, 1e-10));
        var response = fit.Run("impulse-response", ("paths", 20)).Column("mean", "y");
        Assert.All(response.Index(), step => Close.Relative(response[0] * Math.Pow(0.5, step.Index), step.Item, 1e-7));
    }

    [Fact]
    public void AConstantChangesFromTheDateOn()
    {
        var history = Short.Run("counterfactual", ("change", "pull=0.5"), ("from", "1910-01-01"));

        var changed = history.Column("counterfactual", "y");
        Assert.Equal(30, changed.Length);
        Assert.All(changed.Index(), row => Close.Absolute(Math.Sin(row.Index + 10) - (0.5 * Math.Sin(row.Index + 9)), row.Item, 1e-12));
    }

    [Fact]
    public void AMissingLastCellWidensTheForecast()
    {
        var fit = AfterFit.At(Ar, AfterFit.Rows(("y", [0.3, 1, double.NaN, -1, 2, double.NaN])));

        var (fan, history) = (fit.Run("forecast", ("paths", 40_000)), fit.Run("counterfactual", ("paths", 4000)));

        Close.Absolute(0.5, fan.Column("mean", "y")[0], 0.025);
        Close.Relative(Math.Sqrt(1.25), fan.Column("sd", "y")[0], 0.015);
        Close.Absolute(0, history.Column("counterfactual", "y")[2], 0.08);
        Close.Absolute(2, history.Column("lower", "y")[4], 1e-12);
    }

    /// <summary>The plain simulator draws each law in another way, so its data check both the scores and their inverse.</summary>
    [Theory]
    [MemberData(nameof(AllLaws))]
    [Slow]
    public void EveryLawHasNormalScores(string law)
    {
        var text = $"observed y\nparameter a in [0.5, 4] typical 1\ny ~ {EveryLawTests.Call(law, lastTimes: "a")}";
        var model = Texts.CompileAny(text);
        double[] y = [.. ModelParts.Of(model).Simulator.Create(Texts.Request(model, 1500, 1)).Series["y"]];
        var fit = AfterFit.At(text, AfterFit.Rows(("y", y)));

        double[] scores = [.. fit.Run("residuals").Figures[0].Layers[0].Y];

        Close.Absolute(0, scores.Average(), 0.1);
        Close.Absolute(1, scores.Average(score => score * score), 0.15);
        Assert.All(y.Zip(fit.Run("counterfactual", ("paths", 2)).Column("counterfactual", "y")), pair => Close.Relative(pair.First, pair.Second, 1e-6, 1e-9));
    }

    /// <summary>SciPy's t.ppf(norm.cdf(score), df).</summary>
    [Theory]
    [InlineData(1, -5, -1110441.795581)]
    [InlineData(2.5, 0.01, 0.01102646018089)]
    [InlineData(4, 1.5, 1.877839722159)]
    [InlineData(30, -6, -8.451195340653)]
    [InlineData(0.5, 2, 198.7151927363)]
    [InlineData(5000, 3, 3.001500690242)]
    public void StudentsValueAtAScoreIsSciPys(double df, double score, double value) => Close.Relative(value, NormalScores.StudentAt(df, score), 1e-9);

    [Fact]
    public void ALongIndexRespondsAsAShortOne()
    {
        double[] Response(int types)
        {
            var text = $"observed y\nparameter s in [0, 9] typical 1\nindex h = 1..{types}\nview[h] = 0.5 * view[h, t-1] + y[t-1] * 2 * h / ({types} + 1)\n"
                + "initial view[h] = 0\ny ~ normal(tanh(0.4 * mean(h, view[h])), s)";
            return AfterFit.At(text, Short.Problem.Sample).Run("impulse-response", ("paths", 20)).Column("mean", "y");
        }

        Assert.All(Response(3).Zip(Response(50)), pair => Close.Absolute(pair.First, pair.Second, 1e-12));
    }

    [Fact]
    public void AgentsWithNoFilterAreRunAlongTheDataWithAWarning()
    {
        var fit = AfterFit.At(Texts.Shipped("thresholds").Replace("N = 1500", "N = 40"), Texts.Market(30, detrend: false));

        var response = fit.Run("impulse-response", ("paths", 40), ("horizon", 3), ("shock", "news, resets"));

        Assert.Equal("unfiltered-state", Assert.Single(fit.Run("forecast", [.. Few, ("parameters", "fixed")]).Warnings).Code);
        Assert.True(response.Column("mean", "return", "news")[0] > 0);
        Assert.Equal(0, response.Column("mean", "return", "resets")[0]);
        Assert.Contains("r has no law of its own", fit.Refusal("counterfactual"));
    }

    [Fact]
    public void AnOutsideSeriesNeedsItsFutureRows()
    {
        using var folder = new Scratch();
        var model = AfterFit.Entry("observed y\nseries x\nparameter b typical 2\nparameter s in [0, 9] typical 0.001\ny ~ normal(b * x, s)");
        var rows = Enumerable.Range(0, 43).Select(t => $"{1950 + t},{(t < 40 ? $"{(2 * t) + (t % 3)}" : "")},{t}");
        var fit = AfterFit.At(Studies.Task(model, data: folder.Write("d.csv", $"year,y,x\n{string.Join('\n', rows)}\n"), estimator: "ml").Problem);

        var fan = fit.Run("forecast", ("horizon", 3));

        Assert.All(fan.Column("mean", "y").Index(), step => Close.Absolute(2 * (40 + step.Index), step.Item, 1e-4));
        Assert.Equal("1990", fan.Tables[0].Rows[0][2].Text);
        Assert.Contains("the model reads x, which the data give for 3 of the 12 periods after the sample", fit.Refusal("forecast"));
    }

    [Theory]
    [InlineData("impulse-response", "shock", "z", "the model has no shock 'z'; it has y")]
    [InlineData("impulse-response", "from", "2020-01-01", "'from' is '2020-01-01', which is in no row of the sample; the sample runs from 1900")]
    [InlineData("counterfactual", "from", "soon", "'from' is 'soon', which is no date")]
    [InlineData("counterfactual", "change", "phi=3", "the change phi = 3 leaves the bounds of phi, -2 to 2")]
    [InlineData("counterfactual", "change", "chi=0", "no parameter or constant 'chi' to change; it has phi, s, pull")]
    [InlineData("counterfactual", "change", "phi", "is not a name and a number")]
    [InlineData("residuals", "lags", 40, "must be less than the 40 rows")]
    public void BadInputIsRefusedWithItsCause(string diagnostic, string option, object value, string cause) =>
        Assert.Contains(cause, Short.Refusal(diagnostic, (option, value)));

    [Fact]
    public void AChangeMustKeepTheOutputs()
    {
        var fit = AfterFit.At($"{Ar}\nconstant H = 2\nindex h = 1..H\nscaled[h] = h * y\noutput scaled[h]", Short.Problem.Sample);

        Assert.Equal("H = 3 would change the list of outputs", fit.Refusal("counterfactual", ("change", "H=3")));
    }

    [Fact]
    public void AHorizonPastTheLimitIsRefused() => Assert.Contains(
        "1000", Assert.Throws<HamException>(() => Studies.Bind("{models: [garch], estimators: [ml], diagnostics: [{name: forecast, horizon: 1001}]}")).Message);

    [Fact]
    public void ExplodedPathsAreCountedAndLeftOut()
    {
        var fit = AfterFit.At("observed y\nparameter s in [0, 9] typical 0.5\ny ~ normal(y[t-1]^3, s)", Short.Problem.Sample);

        var fan = fit.Run("forecast", ("paths", 1000), ("parameters", "fixed"));

        Assert.Matches(@"^\d{3} of 1000 paths \(\d\d(\.\d)?%\) exploded", Assert.Single(fan.Warnings).Message);
        Assert.All(fan.Column("median", "y"), median => Assert.True(double.IsFinite(median)));
    }

    [Fact]
    public void AStudyHasTheirSentencesAmongItsFindings()
    {
        const string Diagnostics = "forecast, {name: impulse-response, paths: 20}, {name: counterfactual, change: alpha=0, paths: 20}, residuals";
        var results = Studies.Run($"{{models: [garch], estimators: [ml], diagnostics: [{Diagnostics}]}}");

        var sentences = StudyFindings.Of(results).ConvertAll(finding => finding.Text);

        Assert.Equal(4, results.Diagnostics.Count);
        Assert.All(results.Diagnostics, result => Assert.Contains(result.Answer, sentences));
    }

    /// <summary>A shipped model at its typical values, on the first years of its example's data.</summary>
    private static Fit Shipped(string model)
    {
        var (data, sample) = model switch
        {
            "animal-spirits" => ("simulated-economy.csv", "{to: 1915-Q4}"),
            "heuristic-switching" => ("simulated-lab.csv", "{}"),
            _ => ("simulated-market.csv", "{to: 1905-12}"),
        };
        var entry = model.EndsWith(".ham", StringComparison.Ordinal) ? AfterFit.Entry(Texts.Example(model[..^4])) : model;
        var grouped = model == "heuristic-switching" ? "data: {file: simulated-lab.csv, group: market}, " : "";
        var estimator = model is "full" or "chartist" or "dispersed" or "shi-zheng.ham" ? "nls" : "ml";
        var plan = Studies.Plan($"{{{grouped}models: [{entry}], estimators: [{estimator}], samples: [{sample}]}}", AfterFit.Example(data));
        return AfterFit.At(plan.Tasks.OfType<FitTask>().Single().Problem);
    }
}
