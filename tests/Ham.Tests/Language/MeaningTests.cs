using Ham.Models.Language;

namespace Ham.Tests;

public sealed class MeaningTests
{
    private static readonly Sample Rows = Texts.Market(40);

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-1", 0.5)]
    [InlineData("(-2)^3", -8)]
    [InlineData("7 - 2 - 1", 4)]
    [InlineData("12 / 3 / 2", 2)]
    [InlineData("1 + 2 * 3 < 8", 1)]
    [InlineData("not 1 > 2 and 3", 1)]
    [InlineData("1 or 0 and 0", 1)]
    [InlineData("6 / 3 == 2", 1)]
    [InlineData("3 − 2 × 4 · 0.5", -1)]
    [InlineData("if(1 < 2, 5, log(-1))", 5)]
    [InlineData("min(3, 1, 2) + max(4) + clamp(9, 0, 2)", 7)]
    [InlineData("logsumexp(1000, 1000) - log(2)", 1000)]
    [InlineData("1 +\n  2 * (3\n  + 4) # a comment", 15)]
    [InlineData("1.5e1 + .5 + 1.", 16.5)]
    [InlineData("T", 40)]
    [InlineData("pi\npi = 3", 3)]
    [InlineData("exp(2)\nexp(x) = x + 1", 3)]
    [InlineData("start + β + moment(1)\nstart = 1\nβ = 2\nmoment(x) = x", 4)]
    public void An_expression_has_the_value_that_an_article_means(string expression, double expected) =>
        Assert.Equal(expected, Moment(expression)[3], 12);

    [Fact]
    public void Lags_reach_the_rows_before_the_sample()
    {
        var earlier = Rows.Before(20)!;

        Assert.Equal(earlier.Price[^5], Moment("p[t-5]")[0]);
        Assert.Equal(earlier.Return[^2] + earlier.Series["rate"][^3], Moment("x[t-2]\nx = r + rate[t-1]\nseries rate")[0]);
        Assert.Equal(Rows.Trend[0], Moment("p[t-1] - average(p[t-1], n)\nconstant n = 12")[0], 13);
    }

    [Fact]
    public void The_price_is_in_levels_with_its_trend() =>
        Close.Relative(Math.Exp(Texts.Market(40, detrend: false).Price[7]) / Rows.Dividend[7], Moment("price[t-1] / dividend[t-1]")[8], 1e-14);

    [Fact]
    public void Aggregates_are_over_the_rows_after_the_burn_in()
    {
        double[] counted = [.. Rows.Return.Skip(4)];

        Assert.Equal(Series.StandardDeviation(counted) + counted.Average() + 36, Moment("sd(r) + mean(r) + T\nburn-in 4")[0], 12);
    }

    [Fact]
    public void A_forecast_takes_aggregates_from_its_window()
    {
        var window = Rows.Head(25) with { Calibration = null! };
        var model = Texts.Compile("parameter a in [0, 1]\nr = mean(a * r)").Configured();

        Assert.Equal(0.5 * window.Return.Average(), FittedSeries.Of(model, Rows with { Calibration = window }, [0.5]).Return[39], 15);
    }

    [Fact]
    public void An_initial_value_is_worked_out_at_the_first_row()
    {
        var values = Moment("a\na = a[t-1] + b[t-2]\nb = 1\ninitial a = p[t-1] + b\ninitial b = 10");

        Assert.Equal([20, 30, 31], values[..3].Select(value => Math.Round(value - Rows.LaggedPrice[0], 10)));
    }

    [Theory]
    [InlineData("y = price\ny ~ normal(1, 1)", 0)]
    [InlineData("r ~ normal(0, 1)", 1)]
    [InlineData("r = x[t-2]\nx = r[t-1]", 4)]
    [InlineData("r = x[t-2]\nx = r[t-1]\ninitial x = 0", 2)]
    [InlineData("r = trend[t-1]", 13)]
    [InlineData("r = 0\nunused = p[t-9]\nshown = p[t-5]\noutput shown", 5)]
    public void A_model_needs_as_many_earlier_rows_as_it_reads(string text, int lags)
    {
        var model = Texts.Compile(text);

        Assert.Equal(lags, model.Lags(new OptionValues(model.Options), movingAverage: 12));
    }

    [Theory]
    [InlineData("100 * r")]
    [InlineData("price / dividend - mean(price / dividend)")]
    [InlineData("(price + dividend) / price[t-1] - 1")]
    [InlineData("p + r^3 + tanh(r)")]
    public void The_fitted_return_puts_the_observed_variable_at_its_mean(string observed)
    {
        var model = Texts.Compile($"y = {observed}\ny ~ normal(y[t-1], 1)").Configured();
        var fitted = FittedSeries.Of(model, Rows, []).Return[39];
        var moved = Rows with { Price = Rows.Price.SetItem(39, Rows.LaggedPrice[39] + fitted), Return = Rows.Return.SetItem(39, fitted), Calibration = Rows };

        Assert.Equal(0, model.CreateErrors(moved).Values()[0][39], 10);
    }

    [Fact]
    public void A_density_is_of_the_log_price_whatever_is_observed()
    {
        var inPercent = Texts.Compile("y = 100 * r\ny ~ normal(1, 4)").Configured();
        var ofLevel = Texts.Compile("price ~ lognormal(log(price[t-1]) + 0.01, 0.04)").Configured();
        var expected = MathNet.Numerics.Distributions.Normal.PDFLn(0.01, 0.04, Rows.Return[3]);

        Assert.Equal(expected, inPercent.CreateLogDensity(Rows).Values()[0][3], 11);
        Assert.Equal(40 * Math.Log(100), ((ILikelihoodModel)inPercent.Model).LogJacobian(Rows, inPercent.Options, []), 10);
        var levels = Texts.Market(40, detrend: false);
        Assert.Equal(MathNet.Numerics.Distributions.Normal.PDFLn(0.01, 0.04, levels.Return[3]), ofLevel.CreateLogDensity(levels).Values()[0][3], 10);
    }

    [Theory]
    [InlineData("r = r[t-1]", "nls", true, false)]
    [InlineData("r ~ normal(0, 1)", "ml", true, true)]
    [InlineData("r ~ normal(0, 1)\ninstrument 1", "xmm", true, true)]
    [InlineData("r = z\nz ~ normal(0, 1)", "smm", false, false)]
    public void What_a_model_can_do_follows_from_its_equations(string text, string estimator, bool hasMean, bool hasDensity)
    {
        var model = Texts.Compile(text);

        Assert.Equal((estimator, hasMean, hasDensity), (model.PreferredEstimators[0], model is IReturnModel, model is IDensityModel));
    }

    [Fact]
    public void A_constant_is_an_option_and_may_be_a_lag()
    {
        var model = Texts.Compile("constant k = 1\nr = p[t-k]").Configured();

        Assert.Equal(Rows.Price[7], FittedSeries.Of(model.WithOption("k", 3.0), Rows, []).Return[10]);
        Assert.Contains("m.ham:2:9: a lag must be a whole number", Assert.Throws<HamException>(() => model.Model.GetParameters(model.Options.With("k", 0.5))).Message);
    }

    [Fact]
    public void A_value_that_is_no_number_is_traced_to_its_line_and_date()
    {
        var model = Texts.Compile("parameter a in [0, 1]\nsafe = if(r[t-1] > 0, sqrt(r[t-1]), 0)\nrisky = log(a + r[t-1])\nr ~ normal(safe + risky, 1)");
        var row = Rows.Return.Prepend(Rows.Before(1)!.Return[0]).Index().First(lagged => 0.02 + lagged.Item < 0).Index;

        var explanation = model.ExplainUndefined(Rows, new OptionValues([]), [0.02]);

        Assert.StartsWith($"m.ham, line 3, gives no number on {Rows.Dates[row]:O}, at a = 0.02: it needs the log of -", explanation);
        Assert.Null(model.ExplainUndefined(Rows, new OptionValues([]), [1]));
    }

    private static double[] Moment(string expression) =>
        Texts.Compile($"r = 0\nmoment {expression}").Configured().CreateMoments(Rows, MomentSet.All).Values()[0];
}
