using System.Text.Json.Nodes;

namespace Ham.Tests;

public sealed class PluginLogTests : ServiceTests
{
    [Fact]
    public void What_a_plugin_logs_or_prints_is_a_json_line_with_its_job()
    {
        var plugin = PluginSource.Compile(Scratch["plugin/Chatty.dll"], """
            using Microsoft.Extensions.Logging;
            public class Chatty(ILogger<Chatty> log) : IEstimator
            {
                public string Name => "chatty";
                public Estimate Estimate(EstimationProblem problem, WorkContext context)
                {
                    log.LogInformation("Chatter in the log");
                    Console.Error.WriteLine("Chatter on the console");
                    return new() { Values = [0.01, 0.5] };
                }
            }
            """);
        using var server = new Server(Scratch["store"], "--plugins", plugin);

        var id = server.Submit("{data: prices.csv, models: [chartist], estimators: [chatty]}");

        server.AwaitEnd(id);
        Command.WaitUntil(() => server.Process.ErrorSoFar.Contains("on the console"), "the plugin's lines");
        Assert.All(server.Process.ErrorSoFar.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => Assert.NotNull(JsonNode.Parse(line)));
        Assert.Equal([id, id], Logged(server.Process, "Chatter").Select(JobOf));
    }
}
