using Ham.Diagnostics.TimeSeries;

namespace Ham.Tests;

public class MarkovSwitchingTests
{
    [Fact]
    public void Matches_Statas_log_likelihood_on_the_federal_funds_rate()
    {
        double[] rate = [.. File.ReadLines(Files.Shared("data/peers/markov_fedfunds.csv")).Skip(1).Select(line => double.Parse(line))];

        var table = Diagnose.Sample("{name: markov-switching, slope: false, variance: common}", Diagnose.Series(rate)).Tables[0];

        Close.Absolute(-508.63592, table.Number("log likelihood", "estimate"), 1e-5);
    }

    [Theory]
    [InlineData(-6)]
    [InlineData(0)]
    [InlineData(6)]
    public void The_boom_is_the_same_rows_wherever_the_fundamental_is_centred(double level)
    {
        var (noise, x) = Noise(240);
        static bool InBoom(int t) => t / 40 % 2 == 0;
        double[] y = [.. x.Select((value, t) => ((InBoom(t) ? 1 : -1) * (1 + (0.3 * value))) + (0.1 * noise[t]))];

        var findings = Diagnose.Sample("{name: markov-switching, searches: 4}", Diagnose.Series(y, [.. x.Select(value => value + level)]));

        var shaded = findings.Figures[0].Layers.Single().Y;
        Assert.Equal(Enumerable.Range(0, y.Length).Select(InBoom), shaded.Select(probability => probability > 0.5));
        Close.Absolute(0.3, findings.Tables[0].Number("boom slope", "estimate"), 0.05);
    }

    [Fact]
    public void The_score_equals_the_likelihoods_differences()
    {
        var (y, x) = Noise(200);

        Gradients.AssertMatchesDifferences(new RegimeLikelihood(y, x, commonVariance: false), [0.3, 0.2, 0.9, 0.1, -0.4, -0.1, 1.2, 0.2]);
        Gradients.AssertMatchesDifferences(new RegimeLikelihood(y, null, commonVariance: true), [0.3, 0.9, 0.1, -0.4, 0.2]);
    }

    [Fact]
    public void A_fifty_sigma_outlier_is_named_by_its_date()
    {
        var (y, x) = Noise(300);
        y[120] = 50;

        var findings = Diagnose.Sample("markov-switching", Diagnose.Series(y, x));

        Assert.Contains("1910-01-01", findings.Warnings.Single(warning => warning.Code == "degenerate-regime").Message);
        Assert.Equal(Cell.Empty, findings.Tables[0].Cell("boom intercept", "std. error"));
    }

    [Fact]
    public void A_long_constant_stretch_is_named_by_its_dates()
    {
        var (y, x) = Noise(300);
        Array.Fill(y, 0.25, 120, 96);

        var findings = Diagnose.Sample("markov-switching", Diagnose.Series(y, x));

        Assert.Contains("96 rows from 1910-01-01 to 1917-12-01", findings.Warnings.Single().Message);
        Assert.Empty(findings.Figures);
    }

    [Fact]
    public void A_constant_series_is_not_fitted() => Assert.Contains("does not vary", Diagnose.Sample("markov-switching", Diagnose.Series(new double[50])).NotApplicable);

    private static (double[] Y, double[] X) Noise(int rows)
    {
        var random = new SeededRandom(4);
        double[] Draw() => [.. Enumerable.Range(0, rows).Select(_ => random.NextNormal())];
        return (Draw(), Draw());
    }
}
