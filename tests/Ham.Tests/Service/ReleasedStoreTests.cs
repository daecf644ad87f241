using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Ham.Service;

namespace Ham.Tests;

/// <summary>
/// The stores in ReleasedStores were made on simulated prices, by commit 81cf17e (version 1) and 46d93ba (version 2). Each server
/// finished one job, and was killed a few tasks into another. A PostgreSQL one is the output of <c>pg_dump --inserts</c>.
/// </summary>
public sealed class ReleasedStoreTests : ServiceTests
{
    [Theory]
    [InlineData(1, 36, false)]
    [InlineData(1, 36, true)]
    [InlineData(2, 25, false)]
    [InlineData(2, 25, true)]
    public async Task A_released_store_keeps_its_results_and_finishes_its_jobs(int version, int tasks, bool onPostgres)
    {
        using var postgres = onPostgres ? StartPostgres() : null;
        var store = postgres is null ? RestoreSqlite(version) : await Restore(postgres, version);
        var stored = await StoredResults(store, version);

        using var server = new Server(store);

        var jobs = JsonNode.Parse(server.Send(HttpMethod.Get, "jobs").Body)!.AsArray();
        var ids = jobs.ToDictionary(job => (string)job!["title"]!, job => (string)job!["id"]!);
        Assert.Equal(stored, server.Results(ids["finished"]));
        Assert.Contains("chartist", server.Send(HttpMethod.Get, $"jobs/{ids["finished"]}/report").Body);
        Assert.Equal(tasks, (int)server.AwaitEnd(ids["unfinished"])["tasks"]!["done"]!);
        Command.Ham("jobs", "fetch", ids["unfinished"], "--out", Scratch["fetched"], "--server", server.Url).Expect(0);
        Command.Ham("run", Scratch["fetched/input/unfinished.yaml"], "--out", Scratch["local"]).Expect(0);
        Assert.Equal(File.ReadAllText(Scratch["local/results.json"]), server.Results(ids["unfinished"]));
        Assert.Equal(HttpStatusCode.NoContent, server.Send(HttpMethod.Delete, $"jobs/{ids["finished"]}/record").Status);
        server.AwaitEnd(server.Submit(Server.SmallStudy));
    }

    private static byte[] Unpack(string name) =>
        ReleasedFileTests.Unpack(Path.Combine(Files.Root, "tests", "Ham.Tests", "Service", "ReleasedStores", name));

    private string RestoreSqlite(int version) => Path.GetDirectoryName(Scratch.Write("store/ham.db", Unpack($"sqlite-{version}.db.gz")))!;

    private static async Task<string> Restore(Postgres postgres, int version)
    {
        // The dump empties its connection's search path, so that connection must not be used again.
        await using var connection = new Npgsql.NpgsqlConnection($"{postgres.Connection};Pooling=false");
        await connection.OpenAsync();
        await using var command = new Npgsql.NpgsqlCommand(Encoding.UTF8.GetString(Unpack($"postgresql-{version}.sql.gz")), connection);
        await command.ExecuteNonQueryAsync();
        return postgres.Connection;
    }

    private static async Task<string> StoredResults(string store, int version)
    {
        using var database = Database.Open(store);
        Assert.Equal(version, await database.Once(sql => sql.Number($"select version from ham_schema")));
        var results = await database.Once(sql => sql.Query($"select content from ham_files where role = 'results'", row => row.GetFieldValue<byte[]>(0)));
        return Encoding.UTF8.GetString(results.Single());
    }
}
