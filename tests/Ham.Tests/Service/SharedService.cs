using Ham.Service;
using PuppeteerSharp;

namespace Ham.Tests;

/// <summary>One server and one browser for many tests. The store starts with more old jobs than the page shows at once.</summary>
[CollectionDefinition(nameof(SharedService))]
public sealed class SharedService : ICollectionFixture<SharedService>, IAsyncLifetime
{
    public const int OldJobs = 110;

    private readonly Scratch scratch = new();
    private Task<IBrowser>? browser;

    internal Server Server { get; private set; } = null!;

    internal UnrulyPlugin Unruly => field ??= new(scratch);

    public async ValueTask InitializeAsync()
    {
        await StoreOldJobs();
        Server = new Server(scratch["store"], ["--threads", "2", "--max-upload", "4", .. Unruly.Flags()]);
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is { IsCompletedSuccessfully: true })
        {
            await (await browser).DisposeAsync();
        }

        Server.Dispose();
        scratch.Dispose();
    }

    internal Task<IBrowser> Browser() => browser ??= Tests.Browser.Launch();

    private async Task StoreOldJobs()
    {
        using var database = Database.Open(scratch["store"]);
        await Schema.Migrate(database, Schema.Steps);
        await database.InTransaction(async sql =>
        {
            for (var age = 1; age <= OldJobs; age++)
            {
                await sql.Execute(
                    $"""
                    insert into ham_jobs (id, title, state, created, finished, build, stage, total, done, failed)
                    values ({$"{age:x32}"}, {$"old {age}"}, 'cancelled', {OldJobs - age}, {OldJobs}, '', 0, 1, 0, 0)
                    """);
            }

            return 0;
        });
    }
}
