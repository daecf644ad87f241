using System.CommandLine;
using Ham.Service;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Ham.Host;

internal sealed class ServeCommand : BaseCommand
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    /// <summary>About the longest that .NET waits: 24 days.</summary>
    private const int LongestWaitSeconds = int.MaxValue / 1000;

    private readonly Option<string> urls = new("--urls") { HelpName = "URLS", Description = "Where to listen, separated by semicolons; any address but loopback needs a token", DefaultValueFactory = _ => DefaultUrl };
    private readonly WorkerFlags worker = new("A folder for SQLite (default ham-store), or a PostgreSQL connection");
    private readonly TokenFlag token = new();
    private readonly Option<bool> noWork = new("--no-work") { Description = "Only take requests, and leave the tasks to 'ham worker' processes" };
    private readonly Option<int> upload = WorkerFlags.Limit("--max-upload", "MB", ServerOptions.DefaultUploadMegabytes, "The largest upload");
    private readonly Option<int> tasks = WorkerFlags.Limit("--max-tasks", "N", ServerOptions.DefaultTasks, "The most tasks in a job");
    private readonly Option<int> searches = WorkerFlags.Limit("--max-searches", "N", ServerOptions.DefaultSearches, "The most starts in a job, over all its fits and replications");
    private readonly Option<int> queue = WorkerFlags.Limit("--max-queue", "N", ServerOptions.DefaultQueue, "The most unfinished jobs");
    private readonly Option<int> planTime = WorkerFlags.Limit("--plan-timeout", "SECONDS", ServerOptions.DefaultPlanSeconds, "How long checking a submission may take");
    private readonly Option<int?> jobTime = new("--job-timeout") { HelpName = "SECONDS", Description = "How long a job may go on after its first task starts (default: no limit)" };
    private readonly Option<double?> retention = new("--retention-days") { HelpName = "DAYS", Description = "Remove jobs that finished this long ago (default: keep them all)" };

    public ServeCommand()
        : base("serve", "Run the batch service: a web page and an HTTP API over a durable job queue.") =>
        Declare([urls, .. worker.Symbols, token.Option, noWork, upload, tasks, searches, queue, planTime, jobTime, retention]);

    protected override int Run(ParseResult args, CommandOptions options)
    {
        var (server, store) = (ReadOptions(args), worker.Store(args) ?? "ham-store");
        var addresses = args.GetRequiredValue(urls).Split(';', StringSplitOptions.TrimEntries);
        Guards.CheckAddresses(addresses, server.Token is not null);
        if (args.GetValue(noWork) && !Database.NamesPostgres(store))
        {
            throw new HamException("--no-work needs a PostgreSQL --store, since no worker can share SQLite.");
        }

        // The empty builder reads no settings file or variable, so nothing but --urls can change where it listens.
        using var database = Database.Open(store);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "ham" });
        builder.WebHost.UseKestrelCore().UseUrls(addresses).ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = server.UploadBytes);
        worker.Register(builder.Services, database, args, options, args.GetValue(noWork) ? 0 : options.Threads);
        builder.Services.AddServer(server);
        using var app = builder.Build();
        app.MapHam();
        return WorkerFlags.Run(app, database, session => session.Output.Line($"Listening on {string.Join(' ', app.Urls)}"));
    }

    private ServerOptions ReadOptions(ParseResult args) => new()
    {
        Token = token.Read(args),
        UploadBytes = Math.Min((long)args.GetValue(upload) << 20, Limits.FileBytes),
        TasksPerJob = Math.Min(args.GetValue(tasks), StudyPlan.MaximumTasks),
        SearchesPerJob = args.GetValue(searches),
        UnfinishedJobs = args.GetValue(queue),
        PlanTimeLimit = TimeSpan.FromSeconds(Math.Min(args.GetValue(planTime), LongestWaitSeconds)),
        JobTimeLimit = args.GetValue(jobTime) switch
        {
            null => null,
            > 0 and { } seconds => TimeSpan.FromSeconds(seconds),
            _ => throw new HamException("--job-timeout must be at least 1."),
        },
        Retention = args.GetValue(retention) switch
        {
            null => null,
            > 0 and <= 36_500 and { } days => TimeSpan.FromDays(days),
            _ => throw new HamException("--retention-days must be above 0 and at most 36500."),
        },
    };
}
