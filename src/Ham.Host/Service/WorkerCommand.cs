using System.CommandLine;
using Ham.Service;
using Microsoft.Extensions.Hosting;

namespace Ham.Host;

internal sealed class WorkerCommand : BaseCommand
{
    private readonly WorkerFlags flags = new("The server's PostgreSQL connection");

    public WorkerCommand()
        : base("worker", "Share a server's tasks. It needs the same build of Ham and the same plugins as the server.") => Declare(flags.Symbols);

    protected override int Run(ParseResult args, CommandOptions options)
    {
        using var database = flags.Store(args) is { } store && Database.NamesPostgres(store)
            ? Database.Open(store)
            : throw new HamException("A worker needs --store with the server's PostgreSQL connection, such as 'Host=db;Database=ham;Username=ham'.");
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        flags.Register(builder.Services, database, args, options, options.Threads);
        using var host = builder.Build();
        return WorkerFlags.Run(host, database, _ => { });
    }
}
