using Ham.Diagnostics.TimeSeries;

namespace Ham.Tests;

/// <summary>The peers' figures come from the scripts in tests/peers.</summary>
public class DickeyFullerTests
{
    [Theory]
    [InlineData("none", "lags: 0", 0, -1.4222517721155397, 0.14449717246406235, -1.9414576472049725)]
    [InlineData("none", "lags: 4", 4, -1.477236625005451, 0.13067419819986326, -1.9414607853241148)]
    [InlineData("none", "lag-selection: aic", 1, -1.490876134185838, 0.1273980382914629, -1.9414584277234748)]
    [InlineData("none", "lag-selection: bic", 0, -1.4222517721155397, 0.14449717246406235, -1.9414576472049725)]
    [InlineData("constant", "lags: 0", 0, -0.6776022258146749, 0.852466084863127, -2.866377195394498)]
    [InlineData("constant", "lags: 4", 4, -0.6398487053415827, 0.8617212848059597, -2.8664097967491498)]
    [InlineData("constant", "lag-selection: aic", 1, -0.5895049594220209, 0.8733358851633899, -2.86638530474078)]
    [InlineData("constant", "lag-selection: bic", 0, -0.6776022258146749, 0.852466084863127, -2.866377195394498)]
    [InlineData("trend", "lags: 0", 0, -2.6185475826095677, 0.2714293190936693, -3.4178449442436967)]
    [InlineData("trend", "lags: 4", 4, -2.5289255918720324, 0.3136546149460668, -3.417894562555818)]
    [InlineData("trend", "lag-selection: aic", 1, -2.49106335774684, 0.33244460347101423, -3.417857286373346)]
    [InlineData("trend", "lag-selection: bic", 0, -2.6185475826095677, 0.2714293190936693, -3.4178449442436967)]
    public void Matches_statsmodels(string terms, string option, int lags, double statistic, double pValue, double critical)
    {
        var row = Test(terms, option);

        Close.Relative(statistic, row[1].Number!.Value, 1e-9);
        Close.Relative(pValue, row[2].Number!.Value, 1e-9);
        Close.Relative(critical, row[3].Number!.Value, 1e-9);
        Assert.Equal(lags, row[4].Number);
    }

    /// <summary>urca takes its p-values from MacKinnon's tables of 1996, which the formulas of 1994 approximate to about 0.01.</summary>
    [Theory]
    [InlineData("none", 0, -1.42225177212, 0.14470023547)]
    [InlineData("none", 4, -1.47723662501, 0.130819925946)]
    [InlineData("constant", 0, -0.677602225815, 0.850503642897)]
    [InlineData("constant", 4, -0.639848705342, 0.859408364261)]
    [InlineData("trend", 0, -2.61854758261, 0.27188904397)]
    [InlineData("trend", 4, -2.52892559187, 0.313938790498)]
    public void Matches_urca(string terms, int lags, double statistic, double pValue)
    {
        var row = Test(terms, $"lags: {lags}");

        Close.Relative(statistic, row[1].Number!.Value, 1e-9);
        Close.Absolute(pValue, row[2].Number!.Value, 0.01);
    }

    [Fact]
    public void Lag_selection_finds_the_order_of_an_autoregression()
    {
        var (random, y) = (new SeededRandom(5), new double[2000]);
        for (var t = 3; t < y.Length; t++)
        {
            y[t] = y[t - 1] + (0.5 * (y[t - 1] - y[t - 2])) - (0.3 * (y[t - 2] - y[t - 3])) + random.NextNormal();
        }

        Assert.Equal(2, UnitRootRegression.Select(y, Deterministic.Constant, 8, schwarz: true).Lags);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_exactly_linear_series_is_named(bool detrend)
    {
        var market = Studies.Simulate("{name: chartist, at: {sigma_mu: 0.01, tau: 0.1}}", 100) with { Fundamental = [.. Enumerable.Range(0, 100).Select(t => 50 * Math.Exp(0.01 * t))] };

        var findings = Diagnose.Sample("dickey-fuller", new SampleBuilder(market, new(Conventions.Stated, detrend)).Build(12, 99));

        Assert.Contains("exactly linear", findings.NotApplicable);
    }

    [Fact]
    public void Seven_rows_give_a_statistic_with_a_warning_or_a_named_cause()
    {
        var sample = Diagnose.Series([1, 3, 2, 5, 4, 4.5, 7]);

        var plain = Diagnose.Sample("dickey-fuller", sample);

        // By hand: Σ y Δy = 13.25, Σ y² = 75.25 and Σ Δy² = 21.5, on 6 rows.
        Close.Relative(13.25 / Math.Sqrt(75.25 * (21.5 - (13.25 * 13.25 / 75.25)) / 5), plain.Tables[0].Rows[0][1].Number!.Value, 1e-12);
        Assert.Equal("few-observations", plain.Warnings.Single().Code);
        Assert.Contains("too short", Diagnose.Sample("{name: dickey-fuller, deterministic: trend, lags: 3}", sample).NotApplicable);
    }

    [Fact]
    public void A_detrended_series_gets_the_trend_case_too()
    {
        var findings = Diagnose.Sample("dickey-fuller", Studies.Task("full").Sample.Sample);

        Assert.Equal(["none", "trend"], findings.Tables[0].Rows.Select(row => row[0].Text));
        Assert.Equal(["none"], findings.Warnings.Single().Parameters);
    }

    private static IReadOnlyList<Cell> Test(string terms, string option) =>
        Diagnose.Sample($"{{name: dickey-fuller, deterministic: {terms}, {option}}}", Studies.Task("full", "{detrend: none}").Sample.Sample).Tables[0].Rows.Single();
}
