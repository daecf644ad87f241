using System.Text.Json.Nodes;

namespace Ham.Tests;

/// <summary>What the service's tests share: a scratch folder, the unruly plugin, and the results that <c>ham run</c> gives.</summary>
[Slow]
public abstract class ServiceTests : IDisposable
{
    private protected Scratch Scratch { get; } = new();

    private protected UnrulyPlugin Unruly => field ??= new(Scratch);

    private protected string[] Plugins => field ??= Unruly.Flags();

    /// <summary>For a test of the order in which ordinary slots are filled.</summary>
    private protected string[] NoSpare => ["--spare-time", "0", .. Plugins];

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string LocalResults(string study, params string[] flags)
    {
        File.Copy(Files.SimulatedMarket, Scratch["prices.csv"], overwrite: true);
        Command.Ham(["run", Scratch.Write("study.yaml", study), "--out", Scratch["local"], "--threads", "16", .. flags]).Expect(0);
        return File.ReadAllText(Scratch["local/results.json"]);
    }

    private protected static Postgres StartPostgres(string? certificate = null, string encoding = "UTF8")
    {
        Assert.SkipWhen(Postgres.Programs is null, "needs PostgreSQL's initdb and pg_ctl");
        return new Postgres(certificate, encoding);
    }

    private protected static Command Worker(Postgres database, params string[] flags)
    {
        var worker = Command.StartHam(["worker", "--store", database.Url, "--threads", "1", .. flags]);
        Command.WaitUntil(() => worker.ErrorSoFar.Contains("Ready on"), "the worker to start");
        return worker;
    }

    /// <summary>The entries of a process's log whose message begins with <paramref name="words"/>.</summary>
    private protected static List<JsonNode> Logged(Command process, string words) =>
    [
        .. process.ErrorSoFar.Split('\n').Where(line => line.StartsWith('{')).Select(line => JsonNode.Parse(line)!)
            .Where(entry => ((string)entry["RenderedMessage"]!).TrimStart('"').StartsWith(words, StringComparison.Ordinal)),
    ];

    private protected static string JobOf(JsonNode entry) => (string)entry["Properties"]!["JobId"]!;

    private protected static void AwaitLog(Command process, string words, int times = 1) => Command.WaitUntil(() => Logged(process, words).Count >= times, $"'{words}' in the log");
}
