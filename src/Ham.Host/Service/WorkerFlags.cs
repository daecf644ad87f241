using System.CommandLine;
using Ham.Service;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Json;

namespace Ham.Host;

/// <summary>The flags and the start-up that a server and a worker share.</summary>
internal sealed class WorkerFlags(string storeDescription)
{
    private readonly Option<string> store = FlagNodes.Text("--store", "STORE", $"{storeDescription}; HAM_STORE does the same and keeps a password off the command line");
    private readonly Option<int> timeLimit = Limit("--task-timeout", "SECONDS", WorkerOptions.DefaultSeconds, "How long one task may run");
    private readonly Option<int> spareTime = Limit(
        "--spare-time", "SECONDS", WorkerOptions.DefaultSpareSeconds, "How long a task may run beside long ones that hold every thread", least: 0);

    public IEnumerable<Symbol> Symbols => [store, timeLimit, spareTime];

    public static Option<int> Limit(string name, string unit, int byDefault, string description, int least = 1)
    {
        var option = new Option<int>(name) { HelpName = unit, Description = description, DefaultValueFactory = _ => byDefault };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var value) && value < least)
            {
                result.AddError($"{name} must be at least {least}.");
            }
        });
        return option;
    }

    public string? Store(ParseResult args) => args.GetValue(store) ?? (Environment.GetEnvironmentVariable("HAM_STORE") is [_, ..] named ? named : null);

    /// <summary>Fills the host's container with Ham's services, a JSON log in place of the terminal's, and a worker.</summary>
    public void Register(IServiceCollection services, Database database, ParseResult args, CommandOptions options, int threads)
    {
        Schema.Migrate(database, Schema.Steps).GetAwaiter().GetResult();

        // SQLite blocks the thread that waits for its lock, and requests must not queue behind those.
        ThreadPool.SetMinThreads(32 + (2 * threads), 32);
        TimeSpan Seconds(Option<int> flag) => TimeSpan.FromSeconds(args.GetValue(flag));
        services
            .AddHam(options with { IsService = true, Error = null })
            .AddSerilog(JsonLog(options), dispose: true)
            .AddWorker(database, new WorkerOptions(threads, Seconds(timeLimit), Seconds(spareTime)));
    }

    /// <summary>Runs until a signal comes. Stopping on request is how a service ends, so the status is 0.</summary>
    public static int Run(IHost host, Database database, Action<Session> started)
    {
        var terminal = Console.Error;
        Console.SetError(new LogWriter(host.Services.GetRequiredService<ILogger<LogWriter>>()));
        try
        {
            return Serve(host, database, started);
        }
        finally
        {
            // An error that ends the service is for whoever started it.
            Console.SetError(terminal);
        }
    }

    private static int Serve(IHost host, Database database, Action<Session> started)
    {
        // The plugins load first, so that a bad --plugins stops the service before it listens.
        var session = host.Services.GetRequiredService<Session>();
        var build = session.Catalog.Build;
        try
        {
            host.Start();
        }
        catch (Exception exception) when (StorageFault.Behind(exception) is not null)
        {
            throw StorageFault.AtStart(database, exception);
        }

        var log = host.Services.GetRequiredService<ILogger<WorkerFlags>>();
        log.LogInformation("Ready on {Store}, as build {Build}", database.Description, build);
        if (database.Once(sql => Schema.NarrowEncoding(database, sql)).GetAwaiter().GetResult() is { } encoding)
        {
            log.LogWarning("The store opens only because it holds jobs. {Cause}", encoding);
        }

        var active = host.Services.GetRequiredService<JobStore>().Active().GetAwaiter().GetResult();
        var foreign = active.Count(job => job.Build != build);
        if (foreign > 0)
        {
            log.LogWarning("{Count} unfinished jobs belong to another build of Ham or its plugins. A worker takes none of their tasks", foreign);
        }

        started(session);
        host.WaitForShutdownAsync(session.Interruption).GetAwaiter().GetResult();
        return ExitStatus.Done;
    }

    private static Serilog.Core.Logger JsonLog(CommandOptions options) => new LoggerConfiguration()
        .MinimumLevel.Is(options.Verbose ? LogEventLevel.Debug : options.Quiet ? LogEventLevel.Warning : LogEventLevel.Information)
        .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
        .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
        .MinimumLevel.Override("Quartz", options.Verbose ? LogEventLevel.Information : LogEventLevel.Warning)
        .Enrich.FromLogContext()
        .WriteTo.Sink(new JsonLines(Console.Error))
        .CreateLogger();

    /// <summary>Serilog's console sink would follow <see cref="Console.Error"/> into the <see cref="LogWriter"/>.</summary>
    private sealed class JsonLines(TextWriter error) : Serilog.Core.ILogEventSink
    {
        private readonly JsonFormatter formatter = new(renderMessage: true);

        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter();
            formatter.Format(logEvent, line);
            error.Write(line.ToString());
        }
    }
}
