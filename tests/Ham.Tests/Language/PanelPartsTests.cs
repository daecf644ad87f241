namespace Ham.Tests;

/// <summary>A model's parts on a panel: natively for a file, and group by group for a released model.</summary>
public sealed class PanelPartsTests
{
    private const string Head = """
        observed y
        series x
        parameter level in [-5, 5] by group
        parameter b in [-1, 1]
        parameter s in [0.1, 5]

        """;

    /// <summary>Means within means, that hold both kinds of parameter, before and after a state.</summary>
    private const string Entangled = Head + """
        e = y[t-1] - level
        m = b * m[t-1] + e - mean(e * b)
        initial m = mean(x * s) + level
        y ~ normal(level - mean(level) + b * m / sd(m) + x[t-2] * mean(x), s)
        """;

    private const string Warmed = Head + "m = b * m[t-1] + y[t-1]\ninitial m = level\nburn-in 4\ny ~ normal(level + m, s)";

    private static readonly Sample Panel = PanelSamples.Noise(30, 17, 41);
    private static readonly double[] Theta = [0.3, -0.2, 0.7, 0.4, 1.3];

    [Theory]
    [InlineData(Entangled)]
    [InlineData(Warmed)]
    public void A_panels_gradient_matches_differences(string text) =>
        Gradients.AssertMatchesDifferences(new Deviance(Texts.CompileAny(text).On(Panel).CreateLogDensity(Panel)), Theta);

    [Theory]
    [InlineData(Entangled)]
    [InlineData(Warmed)]
    public void One_group_is_a_plain_series_and_the_order_of_groups_changes_nothing(string text)
    {
        var one = PanelSamples.Noise(30);
        Assert.Equal(Density(text, one.Groups[0].Rows with { Calibration = null! }, 0.3, 0.4, 1.3), Density(text, one, 0.3, 0.4, 1.3));
        Close.Relative(Density(text, Panel, Theta).Sum(), Density(text, PanelSamples.Reversed(Panel), 0.7, -0.2, 0.3, 0.4, 1.3).Sum(), 1e-13);
    }

    [Theory]
    [InlineData(Entangled)]
    [InlineData(Warmed)]
    public void Default_moments_take_a_panel_in_any_order(string text)
    {
        double J(Sample panel, double[] theta) =>
            new CueCriterion(Texts.CompileAny(text).On(panel).CreateMoments(panel, MomentSet.All), new LagWindow(LagKernel.Bartlett, 1)).Value(theta);
        Close.Relative(J(Panel, Theta), J(PanelSamples.Reversed(Panel), [0.7, -0.2, 0.3, 0.4, 1.3]), 1e-7);
    }

    [Fact]
    public void Each_group_has_its_own_lags_state_and_burn_in()
    {
        var each = Panel.Groups.Select((group, g) => Density(Warmed, group.Rows, Theta[g], 0.4, 1.3)).ToList();
        var density = Texts.CompileAny(Warmed).On(Panel).CreateLogDensity(Panel);
        Assert.Equal(each.SelectMany(rows => rows), density.Values(Theta)[0]);
        Assert.Equal(each.Select(rows => rows.Length), density.GroupLengths);
        Assert.True(density.Length < Panel.Length);
    }

    [Fact]
    public void A_mean_is_over_all_rows_under_each_rows_own_parameters()
    {
        double[] levels = [.. Panel.Groups.SelectMany((group, g) => Enumerable.Repeat(Theta[g], group.Rows.Length))];
        var (x, y) = (Panel.Series["x"], Panel.Series["y"]);
        var mean = (0.4 * x.Zip(levels, (value, level) => value * level).Average()) + levels.Average();
        var errors = Texts.CompileAny(Head + "y ~ normal(mean(b * x * level) + mean(level), s)").On(Panel).CreateErrors(Panel).Values(Theta)[0];
        Assert.All(errors.Zip(y), pair => Close.Absolute(pair.Second - mean, pair.First, 1e-13));
    }

    [Fact]
    public void A_group_alone_takes_its_means_from_the_panel()
    {
        const string Text = Head + "y ~ normal(level + mean(x) + sd(x + b * y[t-1]), s)";
        var alone = Panel.Groups.SelectMany((group, g) => Density(Text, group.Rows, Theta[g], 0.4, 1.3));
        Assert.Equal(Density(Text, Panel, Theta), alone);
        var refusal = Assert.Throws<HamException>(() => Density(Entangled, Panel.Groups[1].Rows, 0.3, 0.4, 1.3));
        Assert.Contains("holds 'level', which is by group", refusal.Message);
    }

    [Fact]
    public void Starts_priors_and_explanations_know_the_groups()
    {
        const string Lines = "start level = mean(y)\nstart s = sd(y)\nprior level ~ normal(0, 1)\ny ~ normal(log(level) + b * x, s)";
        var model = Texts.CompileAny(Head + Lines).On(Panel);
        var starts = model.SuggestStart(Panel);
        Close.Relative(Panel.Groups[1].Rows.Series["y"].Average(), starts["level[g1]"], 1e-12);
        Close.Relative(Series.StandardDeviation(Panel.Series["y"].AsSpan()), starts["s"], 1e-12);
        Assert.Contains("level[g2]", model.Parts.LogPriors().Keys);
        Assert.Contains("of group 'g1', at level = -0.2", model.ExplainUndefined(Panel, Theta));
        Assert.Null(model.ExplainUndefined(Panel, [1, 1, 1, 0, 1]));
    }

    [Fact]
    public void A_released_model_runs_group_by_group()
    {
        Sample[] markets = [Texts.Market(40, seed: 1), Texts.Market(25, seed: 2)];
        var panel = Samples.Stack([("a", markets[0]), ("b", markets[1])]);
        var model = new LaggedRegression().On(panel).WithOption("lag", 3);
        double[] theta = [1, 0.5, 4, 0.25];
        Assert.Equal(markets.SelectMany(market => model.CreateLogDensity(market).Values(theta)[0]), model.CreateLogDensity(panel).Values(theta)[0]);
        Assert.Equal(markets.SelectMany(market => LaggedRegression.Regressor(market, 3)), model.CreateReturns(panel).Outputs(theta)["x"]);
        Assert.Equal([40, 25], model.CreateMoments(panel, MomentSet.All).GroupLengths);
        Gradients.AssertMatchesDifferences(new Deviance(model.CreateLogDensity(panel)), theta);
        Assert.StartsWith("In group 'a': No number", model.WithOption("undefined-below", 1.0).ExplainUndefined(panel, theta));
    }

    [Fact]
    public void A_filters_likelihood_is_the_sum_over_groups()
    {
        // The hidden level is drawn anew in each group, so a group's rows are jointly normal with a known covariance.
        const string Text = Head + "h = h[t-1]\ninitial h ~ normal(level, b)\ny ~ normal(h, s)";
        static double Exact(SampleGroup group, int g)
        {
            double[] e = [.. group.Rows.Series["y"].Select(y => y - Theta[g])];
            var (n, between, within) = (e.Length, 0.4 * 0.4, 1.3 * 1.3);
            var form = (e.Sum(one => one * one) - (between * e.Sum() * e.Sum() / (within + (n * between)))) / within;
            return -((n * Math.Log(2 * Math.PI * within)) + Math.Log(1 + (n * between / within)) + form) / 2;
        }

        var filter = new FilterLikelihood(Texts.CompileAny(Text).On(Panel), Panel);
        Close.Absolute(Panel.Groups.Select(Exact).Sum(), filter.At(Theta, 20_000, new SeededRandom(1), CancellationToken.None), 0.1);
    }

    private static double[] Density(string text, Sample sample, params double[] theta) =>
        Texts.CompileAny(text).On(sample).CreateLogDensity(sample).Values(theta)[0];
}
