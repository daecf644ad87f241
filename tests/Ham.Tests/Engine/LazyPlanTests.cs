namespace Ham.Tests;

public sealed class LazyPlanTests
{
    [Fact]
    [Slow]
    public void Thousands_of_expanding_windows_run_in_a_small_heap()
    {
        using var scratch = new Scratch();
        scratch.Write("market.csv", Simulations.ToCsv(Studies.Simulate("{name: he-westerhoff, at: {b: 0.3, c: 0.4, d: 100}}", 3212)));
        var study = scratch.Write("study.yaml", """
            data: market.csv
            samples: [{name: growing, windows: {kind: expanding, length: 301, step: 1}}]
            models: [{name: he-westerhoff, at: {b: 0.3, c: 0.4, d: 100}}]
            estimators: [nls]
            diagnostics: [out-of-sample]
            """);
        var heapOf256Megabytes = new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = "10000000" };

        Command.Run("dotnet", [Command.HamPath, "run", study, "--out", scratch["out"]], environment: heapOf256Megabytes).Expect(0);

        var results = ResultsFile.Read(scratch["out/results.json"]);
        Assert.Equal(2900, results.Fits.Count(fit => fit.Status == FitStatus.Ok));
        Assert.Equal(2900, results.Comparison.Count);
    }

    [Fact]
    public void Planning_a_monte_carlo_study_simulates_only_short_markets()
    {
        var model = new Watched();

        var plan = Plan(model, "xmm", CancellationToken.None);

        Assert.Single(plan.Tasks);
        Assert.InRange(model.LongestMarket, 1, 2000);
    }

    [Fact]
    public void A_setting_that_only_a_long_market_allows_is_not_refused() =>
        Assert.Single(Plan(new Watched(), "{name: el, block-size: 500}", CancellationToken.None).Tasks);

    [Fact]
    public void Planning_stops_when_it_is_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => Plan(new Watched(), "xmm", new CancellationToken(canceled: true)));

    [Theory]
    [InlineData("{name: he-westerhoff, at: {b: 0.3, c: 0.4, d: 100}}")]
    [InlineData("{name: chartist, at: {sigma_mu: 0.03, tau: 0.1}}")]
    public void A_simulation_stops_when_it_is_cancelled(string entry)
    {
        var model = Studies.Model(entry);
        var settings = new SampleSettings(Conventions.Stated);

        Assert.Throws<OperationCanceledException>(
            () => Simulations.Run(model.Model, model.At!, settings, 100, new SeededRandom(1), new CancellationToken(canceled: true)));
    }

    private static StudyPlan Plan(Watched model, string estimator, CancellationToken cancellation)
    {
        var catalog = Studies.With(model);
        var text = $"{{montecarlo: {{periods: 1000000, replications: 10}}, models: [{{name: watched, at: {{a: 0.1}}}}], estimators: [{estimator}]}}";
        var study = new StudyBinder(catalog).Bind(YamlNodes.Parse(text, "study.yaml"));
        return new StudyPlan(study, null, catalog, cancellation: cancellation);
    }

    private sealed class Watched : EquationModel
    {
        public int LongestMarket { get; private set; }

        public override string Name => "watched";

        protected override IReadOnlyList<Parameter> Parameters => [new("a", 0, 1)];

        protected override Step Next(Period now, ReadOnlySpan<double> theta)
        {
            LongestMarket = Math.Max(LongestMarket, now.Index);
            return -theta[0] * now.Mispricing(1);
        }
    }
}
