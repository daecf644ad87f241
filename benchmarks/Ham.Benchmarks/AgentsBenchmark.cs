namespace Ham.Benchmarks;

/// <summary>The market of agents with thresholds, beside the same in C and in NumPy, and how its cost grows.</summary>
internal static class AgentsBenchmark
{
    private const int Agents = 1500, Periods = 10_000, WarmUpPeriods = 1_000_000, Turns = 5;
    private const string Statistics = "'sd, mean-abs, kurtosis, abs-acf:1, abs-acf:10'";

    private static string Text => File.ReadAllText(Path.Combine(Bench.Root, "models", "thresholds.ham"));

    public static void Run(Bench bench)
    {
        var model = Compile(bench, Agents);

        // A turn is too short for the runtime to optimise the loop over periods.
        Simulate(model, WarmUpPeriods);
        var best = Timing.Best(Turns, bench.Baseline("agents"), () => AgentPeriod(model, Agents, Periods));
        var (inC, ours) = (best[0], best[1]);
        var inNumPy = new PeerScript("agents.py").Run()[0];
        Bench.Row("An agent and period", $"{ours * 1e9:F2} ns");
        Bench.Row("The same in C", $"{inC * 1e9:F2} ns: {inC / ours:F2} times as long");
        Bench.Row("The same in NumPy", $"{inNumPy * 1e9:F2} ns: {inNumPy / ours:F1} times as long");
        Growth(bench);

        var market = Simulations.ToData(Simulate(model, 2001));
        var estimator = $"{{name: smm, statistics: {Statistics}, warm-up: 2000, starts: 4}}";
        Timing.Threads("A fit by `smm`", bench.Fit("{name: thresholds, N: 500, fix: {lambda: 10}}", estimator, "detrend: none", market));
    }

    private static void Growth(Bench bench)
    {
        const int AgentPeriods = 100_000_000;
        double Compiling(int agents)
        {
            // The code is made at the first run. A second has the same memory to set up and the same work, and nothing to compile.
            IModel? model = null;
            var first = Timing.ProcessorSeconds(() => Simulate(model = Compile(bench, agents), periods: 1));
            return first - Timing.ProcessorSeconds(() => Simulate(model!, periods: 1));
        }

        double Median(int agents) => Enumerable.Range(0, 3 * Turns).Select(_ => Compiling(agents)).Order().ElementAt(3 * Turns / 2);
        double[] compiling = [Median(10), Median(1_000_000)];
        Bench.Row("Compiling, with 10 agents and with a million", $"{compiling[0] * 1e3:F0} and {compiling[1] * 1e3:F0} ms");
        foreach (var agents in (int[])[10_000, 100_000, 1_000_000])
        {
            var model = Compile(bench, agents);
            var each = Timing.Best(2, () => AgentPeriod(model, agents, AgentPeriods / agents))[0];
            double Megabytes(int periods) => Bench.Allocated(() => Simulate(model, periods)) / 1e6;
            Bench.Row($"With {agents:N0} agents; memory for 10 periods and for 100", $"{each * 1e9:F2} ns; {Megabytes(10):F1} and {Megabytes(100):F1} MB");
        }
    }

    private static IModel Compile(Bench bench, int agents) => bench.Catalog.All<IModelLanguage>().Single()
        .Compile(new ModelSource("thresholds.ham", Text.Replace($"N = {Agents}", $"N = {agents}", StringComparison.Ordinal)));

    private static double AgentPeriod(IModel model, int agents, int periods) =>
        Timing.ProcessorSeconds(() => Simulate(model, periods)) / ((double)agents * periods);

    private static SimulatedMarket Simulate(IModel model, int periods)
    {
        var options = new OptionValues(model.Options);
        double[] theta = [.. model.GetParameters(options).Select(parameter => parameter.Typical)];
        return ModelParts.Of(model).Simulator.Create(new() { Theta = theta, Options = options, Periods = periods, Random = new SeededRandom(1) });
    }
}
