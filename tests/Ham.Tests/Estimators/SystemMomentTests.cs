namespace Ham.Tests;

public class SystemMomentTests
{
    private const string TwoRegressions = """
        observed gap, inflation, rate
        parameter a0 in [-5, 5]
        parameter a1 in [-2, 2]
        parameter a2 in [-2, 2]
        parameter b0 in [-5, 5]
        parameter b1 in [-2, 2]
        parameter s in [0.1, 10]
        gap ~ normal(a0 + a1 * gap[t-1] + a2 * rate[t-1], s)
        inflation ~ normal(b0 + b1 * inflation[t-1], 2)
        rate ~ normal(rate[t-1], 1)
        """;

    private const string SupplyAndDemand = """
        observed q, v
        series income
        series cost
        parameter a in [-3, 3]
        parameter b in [-3, 3]
        parameter c in [-3, 3]
        parameter d in [-3, 3]
        parameter s in [0.1, 5]
        q ~ normal(a * v + b * income, s)
        v ~ normal(c * q + d * cost, 1)
        """;

    /// <summary>statsmodels' OLS on each equation, with HAC errors on 3 lags.</summary>
    [Fact]
    public void Least_squares_on_a_system_is_that_on_each_equation()
    {
        var sample = Systems.Rows(Systems.Peer("us-quarterly"), first: 1);
        var estimate = SystemFits.Of(TwoRegressions, sample, "nls", ("lag-width", 4.0)).Estimate;

        double[] values = [0.0618811445, 0.8700278821, -0.0160215967, 1.4232186347, 0.6442037178];
        double[] errors = [0.1752643782, 0.041701705, 0.0333637117, 0.2797877799, 0.0844744773];
        Assert.All(values.Index(), one => Close.Absolute(one.Item, estimate.Values[one.Index], 1e-5));
        Assert.All(errors.Index(), one => Close.Relative(one.Item, estimate.StandardError(one.Index), 1e-4));
        Close.Relative(Math.Sqrt(120.70197158639625 / 201), estimate.Values[5], 1e-5);
    }

    /// <summary>statsmodels' IV2SLS, with as many instruments as slopes.</summary>
    [Theory]
    [InlineData("consumption", "wages + public_wages, profits, profits[t-1]", "spending, taxes, profits[t-1]", 0.755155019, -0.4497066401)]
    [InlineData("investment", "profits, profits[t-1], capital_before", "spending, profits[t-1], capital_before", -0.101476272, 0.8321051683)]
    [InlineData("wages", "product, product[t-1], year - 1931", "spending, product[t-1], year - 1931", 0.4848716252, 0.1031951338)]
    public void Gmm_on_each_of_Kleins_equations_is_two_stage_least_squares(string left, string regressors, string instruments, double a1, double a2)
    {
        var columns = Systems.Peer("klein");
        string[] lines =
        [
            $"observed {left}",
            .. columns.Keys.Except([left]).Select(name => $"series {name}"),
            "parameter a0 in [-50, 50]", "parameter a1 in [-2, 2]", "parameter a2 in [-2, 2]", "parameter a3 in [-2, 2]",
            "product = consumption + investment + spending",
            "profits = product - taxes - wages",
            $"{left} ~ normal(a0{string.Concat(regressors.Split(", ").Select((x, j) => $" + a{j + 1} * ({x.Replace(left, "own", StringComparison.Ordinal)})"))}, 1)",
            .. $"1, {instruments}".Split(", ").Select(z => $"instrument {z}"),
        ];

        // The regressors read a copy of the left side, so that the equation stands alone.
        var text = string.Join('\n', lines.Select(line => line.StartsWith("pro", StringComparison.Ordinal) ? line.Replace(left, "own", StringComparison.Ordinal) : line));
        columns["own"] = columns[left];
        var estimate = SystemFits.Of($"{text}\nseries own", Systems.Rows(columns, first: 1), "gmm", ("weighting", "two-step")).Estimate;

        Close.Absolute(a1, estimate.Values[1], 1e-4);
        Close.Absolute(a2, estimate.Values[2], 1e-4);
    }

    [Theory]
    [InlineData("gmm")]
    [InlineData("el")]
    public void Default_moments_recover_a_simultaneous_system_whose_typical_slopes_are_zero(string estimator)
    {
        var columns = Systems.Noise(2000, 1, "income", "cost", "q", "v");
        for (var t = 0; t < 2000; t++)
        {
            var (demand, supply) = (columns["income"][t] + (0.7 * columns["q"][t]), (0.8 * columns["cost"][t]) + columns["v"][t]);
            columns["q"][t] = (demand - (0.6 * supply)) / (1 + (0.6 * 0.5));
            columns["v"][t] = (0.5 * columns["q"][t]) + supply;
        }

        var fit = SystemFits.Of(SupplyAndDemand, Systems.Rows(columns), estimator);

        double[] truth = [-0.6, 1, 0.5, 0.8, 0.7];
        Assert.All(truth.Index(), one => Close.Absolute(one.Item, fit.Estimate.Values[one.Index], 3 * fit.Estimate.StandardError(one.Index)));
        Assert.All(truth.Index(), one => Assert.InRange(fit.Estimate.StandardError(one.Index), 0.005, 0.05));
        Assert.InRange(fit.Estimate.Test!.PValue!.Value, 0.01, 1);
        Assert.Contains("simultaneous", SystemFits.Estimator("nls").Refuse(fit.Problem), StringComparison.Ordinal);
    }

    [Fact]
    public void A_lag_that_repeats_a_slope_but_for_the_first_row_is_no_instrument()
    {
        var sample = Systems.Rows(Systems.Peer("us-quarterly"), first: 3);
        var moments = Texts.CompileAny(Texts.Shipped("animal-spirits")).Configured().CreateMoments(sample, MomentSet.All);
        double[] theta = [0.26, 0.1, 0.9, 0.3, 0.9, 0.9, 0.88, 0.05, 0.8, 2.3, 0.8];

        Assert.Null(MomentProblems.ExplainSingularity(moments, new LagWindow(LagKernel.Bartlett, 4), theta));
    }

    /// <summary>statsmodels' OLS with a dummy for each firm.</summary>
    [Theory]
    [InlineData("nls", "")]
    [InlineData("gmm", "instrument 1\ninstrument value\ninstrument capital")]
    [InlineData("el", "instrument capital\ninstrument value\ninstrument 1")]
    public void A_level_by_firm_gives_the_within_estimates(string estimator, string instruments)
    {
        var text = $"""
            observed invest
            series value
            series capital
            parameter b1 in [-2, 2]
            parameter b2 in [-2, 2]
            parameter level in [-500, 500] by group
            invest ~ normal(level + b1 * value + b2 * capital, 50)
            {instruments}
            """;
        var columns = Systems.Peer("grunfeld");
        Sample Firm(int g) => Systems.Rows(columns.ToDictionary(column => column.Key, column => column.Value[(20 * g)..(20 * (g + 1))]));
        var panel = Samples.Stack([.. Enumerable.Range(0, 11).Select(g => ($"firm {g}", Firm(g)))]);

        var estimate = (estimator == "el" ? SystemFits.Of(text, panel, "el", ("block-size", 1)) : SystemFits.Of(text, panel, estimator)).Estimate;

        Close.Absolute(0.110129119, estimate.Values[0], 1e-5);
        Close.Absolute(0.3100334419, estimate.Values[1], 1e-5);
    }

    [Fact]
    public void A_group_cannot_be_given_up_to_lower_j()
    {
        var panel = PanelSamples.Noise(20, 30, 25);
        var model = Texts.CompileAny("observed y\nseries x\nparameter m in [-99, 99] by group\nparameter b in [-2, 2]\ny ~ normal(m + b * x, 1)").On(panel);
        var criterion = new CueCriterion(model.CreateMoments(panel, MomentSet.All), new LagWindow(LagKernel.Bartlett, 4));

        Assert.True(criterion.Value([50, 0, 0, 0]) > 50 * criterion.Value([5, 0, 0, 0]));
        Gradients.AssertMatchesDifferences(criterion, [0.3, -0.2, 0.1, 0.4]);
    }

    [Fact]
    public void A_missing_cell_adds_nothing_and_one_that_is_read_is_refused()
    {
        const string Text = "observed x, y\nparameter m in [-3, 3]\nparameter s in [0.1, 5]\nx ~ normal(0, 1)\ny ~ normal(m, s)";
        var columns = Systems.Noise(300, 2, "x", "y");
        columns["y"] = [.. columns["y"].Select((y, t) => t % 3 == 0 ? double.NaN : 1 + y)];
        var (sample, present) = (Systems.Rows(columns), Array.FindAll(columns["y"], double.IsFinite));

        Close.Absolute(present.Average(), SystemFits.Of(Text, sample, "nls").Estimate.Values[0], 1e-6);
        var moments = Texts.CompileAny(Text).Configured().CreateMoments(sample, MomentSet.All);
        var ofY = moments.Values(1, 1).Where((_, i) => moments.Moments[i].Description.Contains("error of y", StringComparison.Ordinal));
        Assert.All(ofY, values => Assert.Equal(100, values.Where((value, t) => t % 3 == 0 && value == 0).Count()));
        Assert.All(moments.Values(1, 1), values => Assert.True(values.All(double.IsFinite)));
        Gradients.AssertMatchesDifferences(new CueCriterion(moments, new LagWindow(LagKernel.Bartlett, 3)), [0.8, 1.2]);

        var lagged = Text.Replace("normal(m,", "normal(m * y[t-1],", StringComparison.Ordinal);
        Assert.All(["nls", "gmm", "el"], name => Assert.Contains("missing", SystemFits.Estimator(name).Refuse(SystemFits.Problem(lagged, sample, name))));
    }

    [Theory]
    [InlineData("ml", 1)]
    [InlineData("nls", 2)]
    [InlineData("gmm", 3)]
    [InlineData("el", 4)]
    public void A_price_written_as_observed_gives_the_estimates_of_its_market_file(string estimator, int seed)
    {
        const string Market = """
            parameter mu in [-0.1, 0.1]
            parameter a in [-1, 1]
            parameter b in [-1, 1]
            parameter s in [0.001, 1]
            r ~ normal(mu + a * r[t-1] + b * tanh(20 * r[t-2]) / 20, s)
            instrument 1
            instrument r[t-1]
            instrument tanh(20 * r[t-2])
            instrument r[t-3]
            """;
        var market = Texts.Market(300, seed, detrend: false);
        var prices = market.Before(10)!.Price.AddRange(market.Price).Select(Math.Exp).ToArray();
        var series = Systems.Rows(new Dictionary<string, double[]> { ["price"] = prices }, first: 10);

        var expected = SystemFits.Of(Market, market, estimator).Estimate;
        var actual = SystemFits.Of($"observed price\nr = log(price) - log(price[t-1])\n{Market}", series, estimator).Estimate;

        Assert.All(expected.Values.Index(), one => Close.Absolute(one.Item, actual.Values[one.Index], 1e-3 * expected.StandardError(one.Index)));
        Assert.All(expected.Values.Index(), one => Close.Relative(expected.StandardError(one.Index), actual.StandardError(one.Index), 1e-3));
        Close.Absolute(expected.Likelihood?.Value ?? 0, actual.Likelihood?.Value ?? 0, 1e-6);
    }
}
