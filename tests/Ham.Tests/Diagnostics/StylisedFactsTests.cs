namespace Ham.Tests;

public sealed class StylisedFactsTests
{
    private const string Garch = "{name: garch, at: {mu: 0, omega: 0.05, alpha: 0.12, beta: 0.83}}";
    private const string Walk = "{name: random-walk, at: {mu: 0, sigma: 0.01}}";
    private const string Clustering = "mean autocorrelation of |r|", Verdict = "the data are";

    /// <summary>
    /// From R, with e = r - mean(r) and s = sort(abs(e), TRUE): sqrt(mean(e^2)), mean(e^4) / mean(e^2)^2,
    /// 1 / mean(log(s[1:20] / s[21])), acf(r, 25), acf(abs(e), 25) and log10(s[c(1, 200)] / sqrt(mean(e^2))).
    /// </summary>
    [Fact]
    public void The_statistics_match_R()
    {
        static double Return(double t) => 0.002 + (0.01 * Math.Pow(Math.Sin(t * t / 7), 3) * (1.2 + Math.Cos(t / 9)) / (1.05 + Math.Cos(t * t / 3)));
        var findings = Run(Walk, [.. Enumerable.Range(1, 400).Select(t => Return(t))]);
        double Data(string statistic) => findings.Tables[0].Number(statistic, "data");
        IReadOnlyList<double> Points(string figure) => findings.Figures.Single(known => known.Name == figure).Layers[^1].Y;

        Close.Relative(0.047937876084150, Data("standard deviation"), 1e-10);
        Close.Relative(30.064764815754835, Data("kurtosis"), 1e-10);
        Close.Relative(1.542179544867555, Data("Hill index"), 1e-10);
        Close.Relative(-0.069610242848965, Data("autocorrelation of r at lag 1"), 1e-10);
        Close.Relative(0.030997421398694, Points("autocorrelation")[24], 1e-10);
        Close.Relative(0.101837907843648, Data("autocorrelation of |r| at lag 1"), 1e-10);
        Close.Relative(0.078406286429500, Data("autocorrelation of |r| at lag 5"), 1e-10);
        Close.Relative(-0.017384498503865, Data("autocorrelation of |r| at lag 25"), 1e-10);
        Close.Relative(-0.009589896599601, Data(Clustering), 1e-10);
        Close.Relative(0.885445365308046, Points("tails")[0], 1e-10);
        Close.Relative(-1.108728011215390, Points("tails")[^1], 1e-10);
    }

    [Fact]
    public void A_garch_market_is_outside_a_walks_bands_and_inside_its_own()
    {
        var market = Returns(Garch, 3000);
        var (walk, own) = (Run(Walk, market), Run(Garch, market));

        Assert.All([Clustering, "kurtosis"], statistic => Assert.Equal("above", walk.Tables[0].Cell(statistic, Verdict).Text));
        Assert.All([Clustering, "kurtosis"], statistic => Assert.Equal("inside", own.Tables[0].Cell(statistic, Verdict).Text));
        var warning = Assert.Single(walk.Warnings);
        Assert.Equal("facts-missed", warning.Code);
        Assert.Equal(walk.Tables[0].Rows.Where(row => row[^1].Text != "inside").Select(row => row[0].Text), warning.Parameters);
    }

    [Fact]
    public void A_walks_band_for_an_autocorrelation_is_Bartletts()
    {
        const int Rows = 900;
        var table = Run(Walk, Returns(Walk, Rows), "draws: 1999, lags: 1").Tables[0];

        // The quantile of 1,999 draws has a standard error of 0.06 / √T.
        Close.Absolute((-1.0 / Rows) + (1.96 / 30), table.Number("autocorrelation of r at lag 1", "upper"), 0.2 / 30);
        Close.Absolute((-1.0 / Rows) - (1.96 / 30), table.Number("autocorrelation of r at lag 1", "lower"), 0.2 / 30);
    }

    [Theory]
    [InlineData(Garch)]
    [InlineData("{name: he-westerhoff, at: {b: 0.3, c: 0.4, d: 100}}")]
    [Slow]
    public void The_bands_cover_the_models_own_markets_at_their_level(string model)
    {
        var rows = Enumerable.Range(1, 60).SelectMany(seed => Run(model, Returns(model, 200, seed), "draws: 39, level: 0.8", seed).Tables[0].Rows);

        Assert.InRange(rows.Average(row => row[^1].Text == "inside" ? 1 : 0), 0.72, 0.88);
    }

    [Fact]
    public void The_result_is_the_same_on_any_number_of_threads()
    {
        var market = Returns(Garch, 300);

        Assert.Equal(Run(Garch, market, threads: 1).Tables[0].Rows.SelectMany(row => row), Run(Garch, market).Tables[0].Rows.SelectMany(row => row));
    }

    [Fact]
    public void Lost_paths_are_counted_and_too_many_leave_no_bands()
    {
        const string Escaping = "{name: brock-hommes, at: {v: 0.46, g: 1.5, beta: 13, sigma: 0.035}}";
        var some = Run(Escaping, Returns(Walk, 150));
        var all = Run("{name: chartist, at: {sigma_mu: 0.03, tau: 0.5}}", Returns(Walk, 150));

        Assert.Matches(@"^(\d+) of 199 simulated paths were lost: \1 diverged\.", some.Warnings.Single(warning => warning.Code == "failed-draws").Message);
        Assert.Contains("199 of 199 simulated paths were lost: 199 diverged.", all.NotApplicable);
    }

    [Theory]
    [InlineData(Walk)]
    [InlineData("{name: garch, at: {mu: 0.05, omega: 0.01, alpha: 0.1, beta: 0.895}}")]
    [InlineData("{name: chartist, noise: true, at: {sigma_mu: 0.03, tau: 0.17, sigma_e: 0.005}}")]
    public void No_path_of_a_market_that_only_wanders_counts_as_diverged(string model) =>
        Assert.DoesNotContain(Run(model, Returns(Walk, 2000), "draws: 499, lags: 1").Warnings, warning => warning.Code == "failed-draws");

    [Fact]
    public void Data_that_cannot_show_the_facts_get_a_reason()
    {
        Assert.Contains("at least 50 returns", Run(Walk, Returns(Walk, 30)).NotApplicable);
        Assert.Contains("too few different values", Run(Walk, [.. Enumerable.Range(0, 100).Select(t => t % 2 == 0 ? 0.25 : -0.25)]).NotApplicable);
    }

    [Fact]
    public void A_study_skips_a_level_that_its_draws_cannot_give()
    {
        var results = Studies.Run($"{{models: [{Walk}], estimators: [ml], diagnostics: [{{name: stylised-facts, level: 0.99, draws: 99}}]}}");

        Assert.Contains("at least 199 draws", results.Diagnostics.Single().Reason);
    }

    private static double[] Returns(string model, int rows, int seed = 1)
    {
        var price = Studies.Simulate(model, rows + 1, seed).Price;
        return [.. price.Zip(price.Skip(1), (before, after) => Math.Log(after / before))];
    }

    private static Findings Run(string model, double[] returns, string options = "", int seed = 1, int threads = 2)
    {
        var study = Studies.Bind($"{{models: [{model}], estimators: [nls], diagnostics: [{{name: stylised-facts, {options}}}]}}").Samples[0];
        var (entry, estimator, diagnostic) = (study.Models[0], study.Estimators[0], study.Diagnostics[0]);
        var fit = new Fit
        {
            Label = entry.Label,
            Estimator = estimator.Estimator,
            Problem = new EstimationProblem { Model = entry.Model, Sample = Diagnose.Series(returns), Options = estimator.Options },
            Estimate = new Estimate { Values = entry.At! },
        };
        return ((IFitDiagnostic)diagnostic.Diagnostic).Run(fit, diagnostic.Options, new WorkContext(seed, threads, CancellationToken.None));
    }
}
