namespace Ham.Tests;

public sealed class ExplosionTests
{
    private static readonly IFitCheck Check = Studies.Catalog.All<IFitCheck>().Single(check => check.Name == "stability");

    [Theory]
    [InlineData("{name: full, at: {sigma_mu: 0.0067, eta: 0.1, tau: 0.325, alpha: 4.6}}", "xmm", true)]
    [InlineData("{name: full, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5}}", "xmm", false)]
    [InlineData("{name: chartist, at: {sigma_mu: 0.03, tau: 0.19}}", "nls", true)]
    [InlineData("{name: chartist, at: {sigma_mu: 0.03, tau: 0.17}}", "nls", false)]
    [InlineData("{name: he-westerhoff, at: {b: 0.3, c: 2.2, d: 1000}}", "nls", true)]
    [InlineData("{name: he-westerhoff, at: {b: 0.3, c: 0.4, d: 100}}", "nls", false)]
    [InlineData("{name: garch, at: {mu: 0, omega: 0.1, alpha: 0.3, beta: 0.85}}", "ml", true)]
    [InlineData("{name: brock-hommes, at: {v: 1, g: 1.05, beta: 100, sigma: 0.03}}", "ml", true)]
    [InlineData("{name: brock-hommes, at: {v: 0.5, g: 0.95, beta: 100, sigma: 0.03}}", "ml", false)]
    [Slow]
    public void A_fit_is_warned_if_its_model_diverges(string model, string estimator, bool diverges)
    {
        var fit = Studies.Fit(model, estimator);

        Assert.Equal(FitStatus.Ok, fit.Status);
        Assert.Equal(diverges, fit.Codes().Contains(WarningCodes.Explosive));
        Assert.DoesNotContain(FitTask.CheckFailed, fit.Codes());
    }

    [Theory]
    [InlineData(1.003)]
    [InlineData(1.02)]
    [InlineData(3)]
    [InlineData(1e30)]
    [InlineData(-1.01)]
    public void Geometric_growth_is_found_from_a_short_sample_whatever_stops_it(double root)
    {
        foreach (var guard in Enum.GetValues<Guard>().Where(guard => guard != Guard.Own || root is > 1 and < 2))
        {
            var fit = FitOf(new Autoregression(root, drift: 0, guard), rows: 60);
            var warning = Assert.Single(Check.Check(fit));

            Assert.Matches(@"[5-8] of 8 paths diverged by period \d+; the sample has 60\.", warning.Message);
            Assert.Equal(warning.Message, Check.Check(fit).Single().Message);
        }
    }

    [Fact]
    public void The_period_is_the_one_in_which_the_price_passed_the_limit()
    {
        // The price is 2^n - 1 after n returns, and so passes 20 with the fifth.
        var warning = Check.Check(FitOf(new Autoregression(2, drift: 1, Guard.Shared, noise: 0), rows: 60)).Single();

        Assert.Contains("8 of 8 paths diverged by period 5;", warning.Message);
    }

    [Theory]
    [InlineData(0, 0.03)]
    [InlineData(0, 0.3)]
    [InlineData(0.002, 0.01)]
    [InlineData(0.05, 0.01)]
    [InlineData(0.01, 0)]
    public void A_walk_or_a_trend_that_passes_the_limit_is_not_explosive(double drift, double noise) =>
        Assert.All(Enum.GetValues<Guard>(), guard => Assert.Empty(Check.Check(FitOf(new Autoregression(1, drift, guard, noise), rows: 25_000))));

    [Theory]
    [InlineData("{name: random-walk, at: {mu: 0.05, sigma: 0.01}}")]
    [InlineData("{name: garch, at: {mu: 0.1, omega: 0.01, alpha: 0.1, beta: 0.895}}")]
    [InlineData("{name: garch, at: {mu: 0, omega: 0.01, alpha: 0.1, beta: 0.9}}")]
    public void A_benchmark_that_wanders_for_a_century_of_days_is_not_explosive(string entry)
    {
        var model = Studies.Model(entry);

        Assert.Empty(Check.Check(FitOf(model.Model, model.At!, rows: 25_000)));
    }

    [Fact]
    public void A_price_that_is_undefined_is_no_explosion() => Assert.Empty(Check.Check(FitOf(new Autoregression(double.NaN, 0, Guard.Shared), rows: 60)));

    private static Fit FitOf(IModel model, int rows) => FitOf(new ConfiguredModel(model, Studies.Model("random-walk").Model.Options), [], rows);

    private static Fit FitOf(ConfiguredModel model, IReadOnlyList<double> theta, int rows)
    {
        var random = new SeededRandom(3);
        var template = Studies.Task("random-walk", estimator: "ml");
        return new Fit
        {
            Label = "test",
            Estimator = template.Estimator.Estimator,
            Problem = template.Problem with { Model = model, Sample = Diagnose.Series([.. Enumerable.Range(0, rows).Select(_ => 0.01 * random.NextNormal())]) },
            Estimate = new Estimate { Values = theta },
        };
    }

    private enum Guard
    {
        None,
        Shared,
        Own,
    }

    private sealed class Autoregression(double root, double drift, Guard guard, double noise = 0.01) : ISimulatedModel
    {
        public string Name => "autoregression";

        public string Description => "A log price that is a multiple of the last, plus a drift and noise";

        public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [];

        public SimulatedMarket Simulate(SimulationRequest request)
        {
            var price = new double[request.Periods];
            for (var t = 1; t < price.Length; t++)
            {
                price[t] = (root * price[t - 1]) + drift + (noise * request.Random.NextNormal());
                if (guard == Guard.Shared)
                {
                    SimulatedMarket.ThrowIfExploded(price[t], 0, "");
                }
                else if (guard == Guard.Own && Math.Abs(price[t]) > 50)
                {
                    throw new HamException("The price is out of range.");
                }
            }

            return new SimulatedMarket(price, new double[price.Length]);
        }
    }
}
