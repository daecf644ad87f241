using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Ham.Service;

namespace Ham.Tests;

/// <summary>
/// The stores in ReleasedStores were made by commit 81cf17e on simulated prices. Its server finished one job, and was killed
/// a few tasks into another of 36. The PostgreSQL one is the output of <c>pg_dump --inserts</c>.
/// </summary>
public sealed class ReleasedStoreTests : ServiceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_store_of_the_first_schema_keeps_its_results_and_finishes_its_jobs(bool onPostgres)
    {
        using var postgres = onPostgres ? StartPostgres() : null;
        var store = postgres is null ? RestoreSqlite() : await Restore(postgres);
        var stored = await StoredResults(store);

        using var server = new Server(store);

        var jobs = JsonNode.Parse(server.Send(HttpMethod.Get, "jobs").Body)!.AsArray();
        var ids = jobs.ToDictionary(job => (string)job!["title"]!, job => (string)job!["id"]!);
        Assert.Equal(stored, server.Results(ids["finished"]));
        Assert.Contains("chartist", server.Send(HttpMethod.Get, $"jobs/{ids["finished"]}/report").Body);
        Assert.Equal(36, (int)server.AwaitEnd(ids["unfinished"])["tasks"]!["done"]!);
        Command.Ham("jobs", "fetch", ids["unfinished"], "--out", Scratch["fetched"], "--server", server.Url).Expect(0);
        Command.Ham("run", Scratch["fetched/input/unfinished.yaml"], "--out", Scratch["local"]).Expect(0);
        Assert.Equal(File.ReadAllText(Scratch["local/results.json"]), server.Results(ids["unfinished"]));
        Assert.Equal(HttpStatusCode.NoContent, server.Send(HttpMethod.Delete, $"jobs/{ids["finished"]}/record").Status);
        server.AwaitEnd(server.Submit(Server.SmallStudy));
    }

    private static byte[] Unpack(string name)
    {
        var path = Path.Combine(Files.Root, "tests", "Ham.Tests", "Service", "ReleasedStores", name);
        using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var content = new MemoryStream();
        packed.CopyTo(content);
        return content.ToArray();
    }

    private string RestoreSqlite() => Path.GetDirectoryName(Scratch.Write("store/ham.db", Unpack("sqlite-1.db.gz")))!;

    private static async Task<string> Restore(Postgres postgres)
    {
        // The dump empties its connection's search path, so that connection must not be used again.
        await using var connection = new Npgsql.NpgsqlConnection($"{postgres.Connection};Pooling=false");
        await connection.OpenAsync();
        await using var command = new Npgsql.NpgsqlCommand(Encoding.UTF8.GetString(Unpack("postgresql-1.sql.gz")), connection);
        await command.ExecuteNonQueryAsync();
        return postgres.Connection;
    }

    private static async Task<string> StoredResults(string store)
    {
        using var database = Database.Open(store);
        Assert.Equal(1, await database.Once(sql => sql.Number($"select version from ham_schema")));
        var results = await database.Once(sql => sql.Query($"select content from ham_files where role = 'results'", row => row.GetFieldValue<byte[]>(0)));
        return Encoding.UTF8.GetString(results.Single());
    }
}
