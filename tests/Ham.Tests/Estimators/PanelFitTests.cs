using System.Text.Json;

namespace Ham.Tests;

/// <summary>Clustered errors, long-run variances within groups, and the arrow of a panel with many parameters by group.</summary>
public sealed class PanelFitTests
{
    private const string Head = """
        observed y
        series x
        parameter level in [-9, 9] by group
        parameter b in [-3, 3]
        parameter s in [0.01, 9]

        """;

    private const string Linear = Head + "y ~ normal(level + b * x, s)";

    private const string Curved = Head + "parameter k in [-3, 3] by group\ny ~ normal(level + k * x + tanh(b * y[t-1] + k), s)";

    private const string OwnScale = """
        observed y
        series x
        parameter level by group
        parameter b
        parameter s in [0, inf] by group
        y ~ normal(level + b * x, s * exp(0.2 * level + 0.3 * b * x))
        """;

    private static readonly Sample Many = PanelSamples.Noise([.. Enumerable.Range(0, 36).Select(g => 30 + g)]);

    [Theory]
    [InlineData("ml")]
    [InlineData("nls")]
    [InlineData("gmm")]
    public void Grunfeld_gives_the_references_estimates_and_clustered_errors(string estimator)
    {
        const string Source = @"observed invest\nseries value\nseries capital\nparameter level in [-500, 500] by group\nparameter b1 in [-1, 1]\n"
            + @"parameter b2 in [-1, 1]\nparameter s in [1, 500]\ninvest ~ normal(level + b1 * value + b2 * capital, s)";
        var instruments = estimator == "gmm" ? @"\ninstrument 1\ninstrument value\ninstrument capital" : "";
        var study = $$"""
            {data: {group: firm}, models: [{name: m, source: "{{Source}}{{instruments}}"}], estimators: [{name: {{estimator}}, std-errors: cluster}]}
            """;
        var fit = Studies.Run(study, Files.Shared("data/peers/grunfeld.csv"), threads: 1).Fits[0];
        var reference = JsonDocument.Parse(File.ReadAllText(Files.Shared("reference/systems.json"))).RootElement.GetProperty("grunfeld");
        ParameterResult Named(string name) => fit.Parameters.Single(parameter => parameter.Name == name);

        Assert.True(fit.Status == FitStatus.Ok, fit.Reason);
        Assert.All(reference.GetProperty("estimate").EnumerateObject(), one => Close.Relative(one.Value.GetDouble(), Named(one.Name).Estimate, 1e-4));
        Assert.All(reference.GetProperty("stdError").EnumerateObject(), one => Close.Relative(one.Value.GetDouble(), Named(one.Name).StdError, 1e-4));
        if (estimator == "ml")
        {
            Close.Absolute(reference.GetProperty("logLikelihood").GetDouble(), fit.Likelihood!.Value, 1e-6);
        }

        // Student's 97.5% point on 10 degrees of freedom, from R's qt.
        Close.Relative(2.228138852, (Named("b1").Upper - Named("b1").Estimate) / Named("b1").StdError, 1e-8);
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("nls")]
    [InlineData("xmm")]
    [InlineData("el")]
    public void Clustered_errors_need_two_groups(string estimator) => Assert.Contains(
        "needs a panel of two groups", SystemFits.Estimator(estimator).Refuse(Problem(Linear, PanelSamples.Noise(200), estimator, "cluster")));

    [Fact]
    public void Empirical_likelihoods_blocks_lie_within_groups_and_cluster_as_least_squares_does()
    {
        // With as many moments as parameters and no row left over, both solve the same equations.
        const string Text = "observed y\nseries x\nparameter b in [-3, 3]\ny = b * x\ninstrument x";
        var panel = PanelSamples.Noise(21, 27, 24, 30, 18);
        var (blocks, squares) = (Fit(Text, panel, "el", "cluster"), Fit(Text, panel, "nls", "cluster"));
        Assert.Equal(3, blocks.Tuning["block-size"]);
        Close.Relative(squares.StandardError(0), blocks.StandardError(0), 1e-4);
        Assert.Equal(2 + 3, Fit(Text, PanelSamples.Noise(8, 11), "el", "hac", ("block-size", 3)).Tables[0].Rows.Count);
    }

    [Theory]
    [InlineData(LagKernel.Bartlett, true)]
    [InlineData(LagKernel.Parzen, false)]
    [InlineData(LagKernel.QuadraticSpectral, true)]
    public void A_long_run_variance_takes_no_lag_across_groups(LagKernel kernel, bool symmetric)
    {
        var panel = PanelSamples.Noise(9, 1, 600, 14);
        var window = new LagWindow(kernel, 5) { Symmetric = symmetric, Groups = panel.CountedLengths(0) };
        var series = new SeriesMatrix(1, panel.Length);
        panel.Series["y"].CopyTo(series[0]);
        var variance = new LongRunVariance(1, panel.Length, window);
        variance.Compute(series);

        var mean = panel.Series["y"].Average();
        double InGroup(double[] u) => u.Select((left, t) => u.Select((right, s) => left * right * window.Weight(t - s)).Sum()).Sum();
        var expected = panel.Groups.Sum(group => InGroup([.. group.Rows.Series["y"].Select(y => y - mean)])) / panel.Length;
        Close.Relative(expected, variance.Matrix[0], 1e-10);
        var moments = Texts.CompileAny(Linear).On(panel).WithFixed([new("level[g1]", 0), new("level[g0]", 0), new("level[g2]", 0), new("level[g3]", 0)]);
        Gradients.AssertMatchesDifferences(new CueCriterion(moments.CreateMoments(panel, MomentSet.All), window), [0.3, 1.2]);
    }

    [Theory]
    [InlineData(Curved, "ml", "sandwich")]
    [InlineData(Curved, "ml", "hessian")]
    [InlineData(Curved, "nls", "hac")]
    [InlineData(Linear, "nls", "cluster")]
    [InlineData(OwnScale, "ml", "cluster")]
    [InlineData(OwnScale, "nls", "hac")]
    [InlineData(Head + "y ~ normal(level + b * x, s * exp(0.2 * level + 0.3 * b * x))", "nls", "hac")]
    public void The_arrow_gives_what_dense_matrices_do(string text, string estimator, string errors)
    {
        // A mean that holds a group's parameter keeps the matrices dense, and this one moves nothing.
        var (arrow, dense) = (Fit(text, Many, estimator, errors), Fit(text.Replace("(level +", "(level + 1e-300 * mean(level * x) +"), Many, estimator, errors));

        Assert.NotNull(GroupCovariance.Behind(arrow.Covariance));
        Assert.Null(GroupCovariance.Behind(dense.Covariance));
        Assert.True(arrow.Search!.Converged);
        for (var i = 0; i < dense.Values.Count; i++)
        {
            Close.Absolute(dense.Values[i], arrow.Values[i], 2e-3);
            for (var j = 0; j <= i; j++)
            {
                Close.Relative(dense.Covariance[i][j], arrow.Covariance[i][j], 0, floor: (5e-3 * dense.StandardError(i) * dense.StandardError(j)) + 1e-9);
            }
        }
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("nls")]
    public void The_evaluations_of_a_search_do_not_grow_with_the_groups(string estimator)
    {
        long Evaluations(int groups) => Fit(Linear, PanelSamples.Noise([.. Enumerable.Repeat(10, groups)]), estimator, "cluster").Search!.Evaluations;
        Assert.InRange(Evaluations(800), 1, 2 * Evaluations(40));
    }

    [Fact]
    public void Each_group_ends_in_the_better_of_its_two_basins()
    {
        // The square's two roots differ only in the sign of a small slope, so the better one varies by group.
        const string Text = "observed y\nseries x\nparameter k in [-2, 2] by group\nparameter s in [0.01, 9]\ny ~ normal(k^2 - 1 + 0.1 * k * x, s)";
        var problem = Problem(Text, Many, "ml", "sandwich") with { Starts = 12 };
        var estimate = SystemFits.Estimator("ml").Estimate(problem, Studies.Context);
        foreach (var (g, group) in Many.Groups.Index())
        {
            double Squares(double k) => group.Rows.Series["y"].Zip(group.Rows.Series["x"], (y, x) => Math.Pow(y - (k * k) + 1 - (0.1 * k * x), 2)).Sum();
            Assert.True(Squares(estimate.Values[g]) <= Enumerable.Range(-200, 401).Min(step => Squares(step / 100.0)) + 1e-9, group.Name);
        }
    }

    [Fact]
    public void A_common_constant_beside_a_level_by_group_is_not_identified()
    {
        var estimate = Fit(Head + "parameter c in [-9, 9]\ny ~ normal(level + c + b * x, s)", Many, "ml", "sandwich");
        var names = Assert.Single(estimate.Warnings).Parameters;
        Assert.Equal(["c", "level[g0]"], names.Take(2));
        Close.Relative(Fit(Linear, Many, "ml", "sandwich").StandardError(36), estimate.StandardError(36), 1e-4);
    }

    [Fact]
    public void Many_groups_are_stored_compactly_and_read_back()
    {
        using var scratch = new Scratch();
        var panel = PanelSamples.Noise([.. Enumerable.Repeat(12, 210)]);
        var rows = panel.Groups.SelectMany(group => group.Rows.Series["y"].Select((y, t) => $"{group.Name},{1900 + t},{y:R},{group.Rows.Series["x"][t]:R}"));
        var file = scratch.Write("panel.csv", string.Join('\n', rows.Prepend("firm,year,y,x")));
        var study = $$"""{data: {group: firm}, models: [{name: m, source: "{{Linear.Replace("\n", @"\n")}}"}], estimators: [nls]}""";
        var json = JsonSerializer.Serialize(Studies.Run(study, file, threads: 1), ResultJson.Format.StudyResults);
        var fit = JsonSerializer.Deserialize(json, ResultJson.Format.StudyResults)!.Fits[0];

        Assert.Empty(fit.Covariance);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Code == FitTask.CheckFailed);
        Assert.All(fit.Parameters.Index(), one => Close.Relative(one.Item.StdError, StoredEstimate.Restore(fit).StandardError(one.Index), 1e-12));
    }

    private static EstimationProblem Problem(string text, Sample panel, string estimator, string errors, params (string, object)[] options) =>
        SystemFits.Problem(text, panel, estimator, [("std-errors", errors), .. options]) with { Model = Texts.CompileAny(text).On(panel) };

    private static Estimate Fit(string text, Sample panel, string estimator, string errors, params (string, object)[] options)
    {
        var estimate = SystemFits.Estimator(estimator).Estimate(Problem(text, panel, estimator, errors, options), Studies.Context);
        Assert.True(estimate.Status == FitStatus.Ok, estimate.Reason);
        return estimate;
    }
}
