namespace Ham.Benchmarks;

/// <summary>What a forecast costs beside plain simulation, and how often its band holds what comes next.</summary>
internal static class ForecastBenchmark
{
    private const int Paths = 10_000, Steps = 24, Turns = 9, Calls = 25;

    private const int Markets = 500, Periods = 400, Lags = 12, Horizon = 12;

    private static readonly SampleSettings Undetrended = new(Conventions.Stated, false);

    private static readonly WorkContext OneThread = new(1, 1, CancellationToken.None);

    public static void Run(Bench bench)
    {
        foreach (var (name, model) in Models(bench))
        {
            var fit = Estimate(bench, model, Simulate(model, Periods, seed: 1), Periods, OneThread)!;
            void Forecast() => ForecastOf(bench, fit, Paths, Steps, OneThread);
            var request = new SimulationRequest { Theta = fit.Estimate.Values, Options = model.Options, Periods = Paths * Steps, Random = new(1) };
            var best = Timing.Best(Turns, () => Seconds(Forecast), () => Seconds(() => model.Parts.Simulator.Create(request)), ManyPaths(fit));
            Bench.Row($"`{name}`: {Paths:N0} paths of {Steps} steps, with drawn parameters and every quantile", $"{best[0] * 1e3:F2} ms");
            Bench.Row("Beside as many days of one simulated path", $"{best[0] / best[1]:F2} times as long");
            Bench.Row("Beside as many days of the bare returns that `smm` simulates side by side", $"{best[0] / best[2]:F1} times as long");

            var longer = Estimate(bench, model, Simulate(model, 10 * Periods, seed: 1), 10 * Periods, OneThread)!;
            var (usual, tenfold) = (Bench.Allocated(Forecast), Bench.Allocated(() => ForecastOf(bench, longer, Paths, Steps, OneThread)));
            Bench.Row($"All that it allocates, after {Periods} rows and after ten times as many", $"{usual / 1e6:F1} and {tenfold / 1e6:F1} MB");
        }
    }

    /// <summary>Each market is fitted by maximum likelihood, and its later prices are held against the 90% band.</summary>
    public static void Coverage(Bench bench)
    {
        const int PathsEach = 2000;
        foreach (var (name, model) in Models(bench))
        {
            bool[]? Holds(int seed)
            {
                var (market, context) = (Simulate(model, Periods + Horizon, seed), new WorkContext(seed, 1, CancellationToken.None));
                var later = new SampleBuilder(market, Undetrended).Build(Lags + Periods, Lags + Periods + Horizon - 1).Price;
                var table = Estimate(bench, model, market, Periods, context) is { } fit ? ForecastOf(bench, fit, PathsEach, Horizon, context) : null;
                bool IsInside(IReadOnlyList<Cell> row, double logPrice) => row[5].Number <= Math.Exp(logPrice) && Math.Exp(logPrice) <= row[7].Number;
                return table?.Rows.Where(row => row[0].Text == "price").Zip(later, IsInside).ToArray();
            }

            var held = Enumerable.Range(1, Markets).Select(Holds).OfType<bool[]>().ToList();
            var shares = ((int[])[1, 4, Horizon]).Select(step => $"{(double)held.Count(market => market[step - 1]) / held.Count:F3}");
            Bench.Row($"`{name}`: the band's coverage at steps 1, 4 and {Horizon}, in the {held.Count} of {Markets} markets fitted", string.Join(", ", shares));
        }
    }

    private static IEnumerable<(string Name, ConfiguredModel Model)> Models(Bench bench)
    {
        var text = System.Text.Json.JsonSerializer.Serialize(File.ReadAllText(Path.Combine(Bench.Root, "examples", "models", "switching.ham")));
        var study = YamlNodes.Parse($"{{models: [{{name: switching, source: {text}}}, garch], estimators: [ml]}}", "benchmark");
        return new StudyBinder(bench.Catalog).Bind(study, Bench.Shiller).Samples[0].Models.Select(entry => (entry.Label, entry.Model));
    }

    private static MarketData Simulate(ConfiguredModel model, int periods, int seed) =>
        Simulations.Run(model, [.. model.Parameters.Select(parameter => parameter.Typical)], Undetrended, Lags + periods, new SeededRandom(seed));

    private static Fit? Estimate(Bench bench, ConfiguredModel model, MarketData market, int periods, WorkContext context)
    {
        var estimator = bench.Catalog.All<IEstimator>().Single(known => known.Name == "ml");
        var sample = new SampleBuilder(market, Undetrended).Build(Lags, Lags + periods - 1);
        var problem = new EstimationProblem { Model = model, Sample = sample, Options = new(estimator.Options), Starts = 4 };
        var estimate = estimator.Estimate(problem, context);
        return estimate.Status == FitStatus.Ok ? new Fit { Label = "benchmark", Estimator = estimator, Problem = problem, Estimate = estimate } : null;
    }

    private static Table ForecastOf(Bench bench, Fit fit, int paths, int horizon, WorkContext context)
    {
        var forecast = bench.Catalog.All<IDiagnostic>().OfType<IFitDiagnostic>().Single(known => known.Name == "forecast");
        return forecast.Run(fit, new OptionValues(forecast.Options).With("paths", paths).With("horizon", horizon), context).Tables[0];
    }

    /// <summary>Times as many days from the simulator of many paths.</summary>
    private static Func<double> ManyPaths(Fit fit)
    {
        var paths = fit.Problem.Model.Parts.Paths.Create(fit.Problem.Sample);
        var (returns, blocks) = (new SeriesMatrix(paths.Lanes, Periods), 1 + (Paths * Steps / (paths.Lanes * Periods)));
        paths.Start([.. fit.Estimate.Values], warmUp: 0, new SeededRandom(1), default);
        return () => Seconds(() => Repeat(blocks, () => paths.Next(returns, default))) * Paths * Steps / (blocks * paths.Lanes * Periods);
    }

    /// <summary>Processor time of one call.</summary>
    private static double Seconds(Action action) => Timing.ProcessorSeconds(() => Repeat(Calls, action)) / Calls;

    private static void Repeat(int times, Action action)
    {
        for (var done = 0; done < times; done++)
        {
            action();
        }
    }
}
