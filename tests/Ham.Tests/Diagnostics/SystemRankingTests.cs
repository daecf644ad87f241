using Ham.Diagnostics.Ranking;

namespace Ham.Tests;

public sealed class SystemRankingTests
{
    private const string Persistent = """
        observed gap, inflation, rate
        parameter a in [-2, 2]
        parameter s in [0.1, 10]
        gap ~ normal(a * gap[t-1], s)
        inflation ~ normal(1 + 0.7 * inflation[t-1], 2.5)
        rate ~ normal(rate[t-1], 1)
        """;

    private static readonly OptionValues None = new([]);

    /// <summary>statsmodels' VAR(data).fit(maxlags=12, ic="aic").</summary>
    [Theory]
    [InlineData(202, 11, -746.9815346664194)]
    [InlineData(150, 3, -625.4203867640033)]
    public void The_var_has_the_order_and_likelihood_of_statsmodels(int rows, int order, double logLikelihood)
    {
        var sample = Systems.Rows(Systems.Peer("us-quarterly"), end: rows);
        var fit = SystemBenchmarks.Of("var", "var", sample, ["rate", "gap", "inflation"]);
        var scores = Contestant.InSample(fit, Studies.Context).AsBenchmark().Scores;

        Assert.Equal((rows - order, (9 * order) + 9), (scores.Count, fit.Estimate.Values.Count));
        Close.Absolute(logLikelihood, scores.Values.Sum(score => score.LogDensity), 1e-7);
    }

    [Fact]
    public void A_system_is_ranked_on_the_shared_rows_and_found_inside_the_var()
    {
        var sample = Systems.Rows(Systems.Peer("us-quarterly"), first: 1, end: 150);
        var findings = new RankingDiagnostic().Run(sample, [SystemFits.Of(Persistent, sample, "ml")], None, Studies.Context);

        var ranking = findings.Ranking!;
        Assert.Equal(["var", "m", "random-walk"], ranking.Models.Select(model => model.Label));
        Assert.Equal(147, ranking.Rows);
        Close.Absolute(-625.4203867640033, ranking.Models[0].LogLikelihood, 1e-7);
        Assert.Equal([true, true, false], ranking.Pairs.Select(pair => pair.Nested));
        Assert.Empty(findings.Warnings);
    }

    /// <summary>The normal law of statsmodels' one-step forecasts, from a fit on the first 150 rows.</summary>
    [Fact]
    public void Out_of_sample_the_var_is_that_of_the_window()
    {
        var columns = Systems.Peer("us-quarterly");
        var window = Systems.Rows(columns, first: 1, end: 150);
        var continued = Systems.Rows(columns, first: 1) with { Calibration = window };
        var ranking = new RankingDiagnostic().Compare([[new(window, SystemFits.Of(Persistent, window, "ml"), continued)]], None, Studies.Context).Ranking!;

        Assert.Equal(52, ranking.Rows);
        Close.Absolute(-253.5437851628618, ranking.Models.Single(model => model.Label == "var").LogLikelihood, 1e-7);
    }

    [Fact]
    public void Models_in_logs_and_in_levels_are_ranked_on_the_column_itself()
    {
        var level = 0.0;
        var columns = Systems.Noise(200, 1, "y");
        columns["y"] = [.. columns["y"].Select(shock => Math.Exp(level += 0.2 * shock))];
        var sample = Systems.Rows(columns, first: 1);
        var inLogs = SystemFits.Of("observed y\nparameter s in [0.01, 9]\ng = log(y) - log(y[t-1])\ng ~ normal(0, s)", sample, "ml");
        var inLevels = SystemFits.Of("observed y\nparameter s in [0.001, 9]\ny ~ normal(y[t-1], s)", sample, "ml") with { ModelLabel = "levels" };
        var other = SystemFits.Of("observed x\nparameter s in [0.01, 9]\nx ~ normal(0, s)", Systems.Rows(Systems.Noise(200, 2, "x")), "ml");

        var findings = new RankingDiagnostic().Run(sample, [inLogs, inLevels, other], None, Studies.Context);

        Assert.Equal("m", findings.Ranking!.Models[0].Label);
        Assert.Equal(["m"], findings.Ranking.Models.Where(model => double.IsNaN(model.Rmse)).Select(model => model.Label));
        Assert.Equal("different-data", Assert.Single(findings.Warnings).Code);
    }

    [Fact]
    public void Benchmarks_that_would_cost_most_rows_stay_out()
    {
        var columns = Systems.Noise(90, 1, "x", "y");
        columns["y"] = [.. columns["y"].Select((y, t) => t % 3 == 0 ? y : double.NaN)];
        var sample = Systems.Rows(columns);
        var fit = SystemFits.Of("observed x, y\nparameter s in [0.1, 9]\nx ~ normal(0, s)\ny ~ normal(0, s)", sample, "ml");

        var findings = new RankingDiagnostic().Run(sample, [fit], None, Studies.Context);

        Assert.Equal(90, findings.Ranking!.Rows);
        Assert.Equal(["no-benchmark", "no-benchmark"], findings.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void No_lag_of_the_test_and_no_block_spans_two_groups()
    {
        double[] first = [1, 2, 4], second = [-3, 0.5, 7, 1];
        Close.Relative(MeanTest.Statistic([.. first, .. second], 2, [3, 4]), MeanTest.Statistic([.. second, .. first], 2, [4, 3]), 1e-12);

        // The deviations are -1 and 0, then -1 and 2: their squares sum to 6, and the products within groups to -2.
        Close.Relative(8 / Math.Sqrt(6 - 2), MeanTest.Statistic([1, 2, 1, 4], 1, [2, 2]), 1e-12);

        var runs = new BootstrapBlocks([30, 5, 65]).Draw(100, isStationary: false, new SeededRandom(1)).ToList();
        static int GroupOf(int row) => row < 30 ? 0 : row < 35 ? 1 : 2;
        Assert.Equal(100, runs.Sum(run => run.Length));
        Assert.Single(runs.SelectMany(run => Enumerable.Range(run.Start, run.Length)).Select(GroupOf).Distinct());
    }
}
