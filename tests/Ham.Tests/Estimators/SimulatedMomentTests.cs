using System.Text.Json;
using Ham.Estimators.SimulatedMoments;

namespace Ham.Tests;

public sealed class SimulatedMomentTests : IDisposable
{
    private const string Autoregression = """
        parameter rho in [-0.9, 0.9] typical 0
        parameter sigma in [0.001, 0.1] typical 0.05
        r ~ normal(rho * r[t-1], sigma)
        """;

    private const string Quick = "name: smm, starts: 10, warm-up: 200";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(103, 0.05, 0)]
    [InlineData(6866, 0.05, 0)]
    [InlineData(2000, 0.5, 0)]
    [InlineData(500, 0.001, 0)]
    [InlineData(3000, 0.05, 4)]
    public void Hills_statistic_is_that_of_a_full_sort(int rows, double share, int stepsPerUnit)
    {
        var random = new SeededRandom(rows);
        for (var round = 0; round < 30; round++)
        {
            // Tails from thin to very heavy, and with steps many ties.
            double Draw() => random.NextNormal() / Math.Pow(random.NextUniform(), round / 20.0);
            double[] returns = [.. Enumerable.Range(0, rows).Select(_ => stepsPerUnit == 0 ? Draw() : Math.Round(stepsPerUnit * Draw()) / stepsPerUnit)];
            double[] sizes = [.. returns.Select(Math.Abs).OrderDescending()];
            var k = Math.Max(1, (int)(share * rows));

            Close.Relative(sizes[..k].Average(size => Math.Log(size / sizes[k])), Statistic("hill").Compute(returns, share), 1e-11);
        }
    }

    [Fact]
    public void The_other_statistics_are_their_definitions()
    {
        var random = new SeededRandom(4);
        double[] r = [.. Enumerable.Range(0, 301).Select(t => 0.2 + (random.NextNormal() * (1 + Math.Sin(t / 9.0))))];
        static double Acf(IEnumerable<double> series, int lag)
        {
            double[] centred = [.. series.Select(value => value - series.Average())];
            return centred.Zip(centred.Skip(lag), (a, b) => a * b).Sum() / centred.Sum(value => value * value);
        }

        var moments = new MathNet.Numerics.Statistics.RunningStatistics(r);
        Close.Relative(moments.StandardDeviation, Statistic("sd").Compute(r, null), 1e-12);
        Close.Relative(moments.PopulationSkewness, Statistic("skewness").Compute(r, null), 1e-11);
        Close.Relative(moments.PopulationKurtosis + 3, Statistic("kurtosis").Compute(r, null), 1e-12);
        Close.Relative(Acf(r, 3), Statistic("acf").Compute(r, 3), 1e-11);
        Close.Relative(Acf(r.Select(value => value * value), 10), Statistic("square-acf").Compute(r, 10), 1e-11);
        Close.Relative(Enumerable.Range(1, 3).Average(lag => Acf(r.Select(Math.Abs), lag)), Statistic("smooth-abs-acf").Compute(r, 2), 1e-11);
        Close.Relative(1 + (4.0 / 3 * Acf(r, 1)) + (2.0 / 3 * Acf(r, 2)), Statistic("variance-ratio").Compute(r, 3), 1e-12);
    }

    [Fact]
    public void An_autoregression_is_recovered_with_its_textbook_standard_errors()
    {
        const int Rows = 6000;
        var fit = Studies.Fit(Inline(Autoregression), $"{{{Quick}, statistics: [sd, 'acf:1'], block-size: 30}}", "{detrend: none}", Market(Rows));

        var (rho, sigma) = (fit.Parameter("rho"), fit.Parameter("sigma"));
        Close.Absolute(0.4, rho.Estimate, 3 * rho.StdError);
        Close.Absolute(0.01, sigma.Estimate, 3 * sigma.StdError);
        Close.Relative(Math.Sqrt((1 - 0.16) / Rows), rho.StdError, 0.15);
        Close.Relative(0.01 / Math.Sqrt(2 * Rows), sigma.StdError, 0.15);
        Assert.Equal(Rows - 1, fit.Sample.Observations);
    }

    [Fact]
    public void A_true_model_is_accepted_in_about_nineteen_samples_of_twenty()
    {
        // Not an autocorrelation: the joins of short blocks bias its draws, which raises their J and so the acceptance.
        var fit = Studies.Fit(Inline(Autoregression, ", fix: {rho: 0.4}"), $"{{{Quick}, statistics: sd, block-size: 30}}", "{detrend: none}", Market(6000));

        Close.Absolute(0.95, fit.Simulation!.Acceptance, 0.03);
    }

    [Fact]
    public void A_fit_has_the_same_bytes_on_any_number_of_threads()
    {
        var study = $"{{models: [{Inline(Autoregression)}], estimators: [{{{Quick}, paths: 100}}]}}";
        var market = Market(400);

        Assert.Equal(ResultsFile.ToBytes(Studies.Run(study, market, threads: 1)), ResultsFile.ToBytes(Studies.Run(study, market, threads: 3)));
    }

    [Fact]
    [Slow]
    public void Plugins_and_files_on_one_sample_are_held_to_the_same_statistics_and_weights()
    {
        var results = Studies.Run($"{{detrend: none, models: [{{name: full, noise: true}}, lux, brock-hommes], estimators: [{{{Quick}, paths: 8}}]}}");

        Assert.All(results.Fits, fit => Assert.Equal(FitStatus.Ok, fit.Status));
        Assert.Single(results.Fits.Select(fit => fit.Sample).Distinct());
        Assert.Single(results.Fits.Select(fit => string.Join(',', fit.Simulation!.Statistics.Select(row => (row.Data, row.StdError)))).Distinct());
    }

    [Fact]
    public void A_path_that_explodes_rejects_its_point_and_not_the_fit()
    {
        var wide = Autoregression.Replace("[-0.9, 0.9] typical 0", "[-3, 3] typical 2");
        var (estimator, market) = ($"{{name: smm, warm-up: 200, statistics: 'sd, acf:1'}}", Market(1000));

        var searched = Studies.Fit(Inline(wide), estimator, "{detrend: none}", market);
        var atExplosive = Studies.Fit(Inline(wide, ", at: {rho: 2, sigma: 0.01}"), estimator, "{detrend: none}", market);

        Close.Absolute(0.4, searched.Parameter("rho").Estimate, 0.1);
        Assert.Equal(FitStatus.Failed, atExplosive.Status);
        Assert.Contains("exploded", atExplosive.Reason);
    }

    [Fact]
    public void Rare_explosions_at_the_estimate_are_a_warning()
    {
        const string RarelyNaN = "parameter sigma in [0.001, 0.1]\nu ~ uniform(0, 1)\nr ~ normal(0 * sqrt(u - 0.00002), sigma)";

        var fit = Studies.Fit(Inline(RarelyNaN, ", at: {sigma: 0.01}"), "{name: smm, warm-up: 0, statistics: sd}", "{}", Market(1000));

        Assert.Equal(FitStatus.Ok, fit.Status);
        Assert.Contains(WarningCodes.Explosive, fit.Codes());
    }

    [Fact]
    public void A_scale_that_no_statistic_feels_is_not_identified()
    {
        var fit = Studies.Fit(Inline(Autoregression), $"{{{Quick}, statistics: [kurtosis, 'acf:1', 'acf:2']}}", "{detrend: none}", Market(500));

        Assert.Equal(["sigma"], fit.Warnings.Single(warning => warning.Code == WarningCodes.SingularVariance).Parameters);
        Assert.Equal(2, fit.Test!.Df);
        Assert.InRange(fit.Parameter("rho").StdError, 0.01, 0.1);
    }

    [Fact]
    public void Parameters_that_act_only_through_their_sum_are_not_identified()
    {
        var sum = "parameter extra in [0.01, 0.3]\n" + Autoregression.Replace("rho * r", "(rho + extra) * r");
        var estimator = $"{{{Quick}, statistics: [sd, 'acf:1', 'acf:2', 'acf:3']}}";

        var fit = Studies.Fit(Inline(sum, ", at: {extra: 0.1, rho: 0.3, sigma: 0.01}"), estimator, "{detrend: none}", Market(500));

        Assert.Equal(["extra", "rho"], fit.Warnings.Single(warning => warning.Code == WarningCodes.SingularVariance).Parameters);
        Assert.Equal(2, fit.Test!.Df);
    }

    [Theory]
    [InlineData("typical 0.93", "")]
    [InlineData("typical 0.1", "start a = 0.93")]
    public void The_models_own_start_is_followed_though_it_screens_badly(string typical, string start)
    {
        // A plain on which the sd is a fifth too high, and past a = 0.9 a steep slope that passes through the truth.
        var model = $"""
            parameter a in [0, 1] {typical}
            {start}
            r ~ normal(0, 0.0109 * (1.2 + max(0, min(1, 1000 * (a - 0.9))) * (min(3, 100 * abs(a - 0.95)) - 0.2)))
            """;

        var fit = Studies.Fit(Inline(model), "{name: smm, starts: 2, warm-up: 0, statistics: [sd, mean-abs]}", "{detrend: none}", Market(1000));

        Close.Absolute(0.95, fit.Parameter("a").Estimate, 0.005);
    }

    [Fact]
    public void A_plugin_can_add_a_statistic()
    {
        var fit = Studies.Fit(Inline(Autoregression), $"{{{Quick}, statistics: [sd, same-sign]}}", "{detrend: none}", Market(2000), Studies.With(new SameSign()));

        // For normal returns the share is 1/2 + asin(rho) / π.
        var share = fit.Simulation!.Statistics[1];
        Assert.Equal("same-sign", share.Name);
        Close.Absolute(0.5 + (Math.Asin(fit.Parameter("rho").Estimate) / Math.PI), share.Model, 0.003);
        Close.Absolute(share.Data, share.Model, 0.005);
    }

    [Theory]
    [InlineData("statistics: [sd, volume]", "there is no statistic 'volume'")]
    [InlineData("statistics: [sd, acf]", "as in acf:5")]
    [InlineData("statistics: [sd, 'hill:2']", "hill:0.05")]
    [InlineData("statistics: [sd, sd]", "listed twice")]
    [InlineData("statistics: sd", "1 statistics cannot identify 2 parameters")]
    [InlineData("statistics: [sd, 'acf:200']", "acf:200 needs 800")]
    [InlineData("bootstrap: franke-westerhoff", "fewer than 3 blocks of 750")]
    public void Settings_that_cannot_work_are_refused_before_any_work(string setting, string reason) =>
        Assert.Contains(reason, Assert.Throws<HamException>(() => Studies.Plan($"{{models: [{Inline(Autoregression)}], estimators: [{{name: smm, {setting}}}]}}")).Message);

    [Fact]
    public void A_list_of_statistics_can_be_given_as_a_flag()
    {
        var fit = InProcess.Ham(
            "fit", Market(300), "--model", "random-walk", "--estimator", "smm", "--at", "mu=0,sigma=0.01", "--set", "statistics=mean,sd,acf:1,warm-up=0", "--json").Json;

        Assert.Equal(["mean", "sd", "acf:1"], fit["simulation"]!["statistics"]!.AsArray().Select(row => (string)row!["name"]!));
    }

    [Fact]
    public void A_list_of_priors_can_be_given_as_a_flag_though_one_starts_with_a_number()
    {
        const string Priors = "priors=mu ~ normal(0, 1), 1 / sigma^2 ~ gamma(2, 0.001),draws=200";

        var fit = InProcess.Ham("fit", Market(300), "--model", "random-walk", "--estimator", "bayes", "--set", Priors, "--json").Json;

        Assert.Contains("1 / sigma^2 ~ gamma", (string)fit["estimatorOptions"]!["priors"]!);
    }

    private static BuiltInStatistic Statistic(string name) => BuiltInStatistic.All.Single(statistic => statistic.Name == name);

    private static string Inline(string text, string more = "") => $"{{name: mine, source: {JsonSerializer.Serialize(text)}{more}}}";

    private string Market(int periods) => scratch.Write("market.csv", Simulations.ToCsv(Simulations.ToData(Texts.Simulate(Autoregression, periods, 0.4, 0.01))));

    private sealed class SameSign : IStatistic
    {
        public string Name => "same-sign";

        public double Compute(ReadOnlySpan<double> returns, double? argument)
        {
            var count = 0;
            for (var t = 1; t < returns.Length; t++)
            {
                count += returns[t] * returns[t - 1] > 0 ? 1 : 0;
            }

            return count / (returns.Length - 1.0);
        }
    }
}
