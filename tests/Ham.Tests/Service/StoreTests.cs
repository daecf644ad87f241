using System.Net;
using Ham.Service;

namespace Ham.Tests;

public sealed class StoreTests : ServiceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_migration_keeps_the_jobs_a_failed_one_changes_nothing_and_a_newer_store_is_refused(bool onPostgres)
    {
        const string Title = "Robert'); drop table ham_jobs; --";
        using var postgres = onPostgres ? StartPostgres() : null;
        using var database = Database.Open(postgres?.Connection ?? Scratch["store"]);
        var store = new JobStore(database);
        await Schema.Migrate(database, Schema.Steps);
        await store.Add("abc", Title, "build", 1, [new("study", "s.yaml", [1, 2])]);

        await Assert.ThrowsAsync<HamException>(() => Schema.Migrate(database, [.. Schema.Steps, $"delete from ham_jobs", $"nonsense"]));
        await Schema.Migrate(database, [.. Schema.Steps, $"alter table ham_jobs add column owner text"]);

        Assert.Equal(Title, (await store.Find("abc"))!.Title);
        Assert.Equal([1, 2], (await store.Inputs("abc")).Single().Content);
        Assert.Contains("update Ham", (await Assert.ThrowsAsync<HamException>(() => Schema.Migrate(database, Schema.Steps))).Message);
    }

    [Fact]
    public async Task An_output_counts_once_and_only_from_the_jobs_own_build()
    {
        using var database = Database.Open(Scratch["store"]);
        var store = new JobStore(database);
        await Schema.Migrate(database, Schema.Steps);
        await store.Add("abc", "", "build", 2, []);
        var job = (await store.Find("abc"))!;
        await store.Claim(job, Turn.First(1), [0, 1], 0);

        Assert.Null(await store.Save(job with { Build = "other" }, 0, new() { Failure = "foreign" }));
        Assert.Equal(1, await store.Save(job, 0, new()));
        Assert.Equal(1, await store.Save(job, 0, new() { Failure = "again" }));
        Assert.Null((await store.Outputs(job, 0, 1))[0].Failure);
    }

    [Fact]
    public void Only_a_retention_setting_removes_jobs_and_only_finished_ones()
    {
        string finished, running;
        using (var first = new Server(Scratch["store"], Plugins))
        {
            (finished, running) = (first.Submit(Server.SmallStudy), first.Submit(UnrulyPlugin.Study(held: 1)));
            first.AwaitEnd(finished);
        }

        using (var second = new Server(Scratch["store"], Plugins))
        {
            Assert.Contains("formatVersion", second.Results(finished));
        }

        using var third = new Server(Scratch["store"], ["--retention-days", "0.000001", .. Plugins]);

        Command.WaitUntil(() => third.Send(HttpMethod.Get, $"jobs/{finished}").Status == HttpStatusCode.NotFound, "the old job to go");
        Assert.Equal(HttpStatusCode.OK, third.Send(HttpMethod.Get, $"jobs/{running}").Status);
    }
}
