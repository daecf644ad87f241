namespace Ham.Tests;

public sealed class MemoryTests : ServiceTests
{
    private const string Study = "{data: prices.csv, models: [chartist], estimators: [greedy, nls]}";

    private static readonly Dictionary<string, string> QuarterGigabyte = new() { ["DOTNET_GCHeapHardLimit"] = "10000000" };

    private string[] Greedy => ["--threads", "1", "--plugins", PluginSource.Compile(Scratch["plugin/Greedy.dll"], """
        public class Greedy : IEstimator
        {
            public string Name => "greedy";
            public Estimate Estimate(EstimationProblem problem, WorkContext context)
            {
                for (var kept = new List<double[]>(); ; kept.Add(new double[1000])) { }
            }
        }
        """)];

    [Fact]
    public void A_task_that_outgrows_the_memory_fails_with_its_cause_and_the_server_goes_on()
    {
        using var server = new Server(new Command("dotnet", [Command.HamPath, .. Server.Arguments(Scratch["store"]), .. Greedy], null, QuarterGigabyte));

        var job = server.AwaitEnd(server.Submit(Study), "failed");

        Assert.Contains("1 of 2 tasks failed", (string)job["reason"]!);
        Assert.Contains("Memory ran out: Ham may use 0.25 GB", (string)job["reason"]!);
        server.AwaitEnd(server.Submit(Server.SmallStudy));
    }

    [Fact]
    public void The_heap_has_a_limit_even_outside_a_container()
    {
        MemoryLimit.Enforce();

        Assert.Equal(MemoryLimit.Bytes, (long)GC.GetConfigurationVariables()["GCHeapHardLimit"]);
    }

    [Fact]
    public void A_fit_that_outgrows_the_memory_fails_with_its_cause()
    {
        string[] fit = [Command.HamPath, "fit", Files.SimulatedMarket, "--model", "chartist", "--estimator", "greedy", .. Greedy];

        var outcome = Command.Run("dotnet", fit, environment: QuarterGigabyte).Expect(1);

        Assert.Contains("Memory ran out: Ham may use 0.25 GB", outcome.Output);
    }

    [Fact]
    public void An_evaluation_that_cannot_fit_is_refused_by_the_memory_that_there_is()
    {
        var model = Scratch.Write("wide.ham", $"""
            parameter phi in [0, 0.9]
            h ~ normal(phi * h[t-1], 1)
            initial h = 0
            r ~ normal(0, exp({string.Join(" + ", Enumerable.Range(1, 40).Select(lag => $"h[t-{lag}] / 99"))}))
            """);
        string[] fit = [Command.HamPath, "fit", Files.SimulatedMarket, "--model", model, "--at", "phi=0.5", "--set", "particles=2000000"];

        var outcome = Command.Run("dotnet", fit, environment: QuarterGigabyte).Expect(1);

        Assert.Contains("can have 0.25 GB", outcome.Output);
    }
}
