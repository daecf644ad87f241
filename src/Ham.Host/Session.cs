using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Events;

namespace Ham.Host;

internal sealed record SessionOptions(IReadOnlyList<string> PluginPaths, int Threads, bool Quiet, bool Verbose);

/// <summary>The composition root: the services that one run of a command works with.</summary>
internal sealed class Session : IDisposable
{
    private readonly IHost host;

    public Session(SessionOptions options, CancellationToken interruption)
    {
        (Options, Interruption) = (options, interruption);
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services
            .AddSerilog(CreateLog(options), dispose: true)
            .AddSingleton(services => LoadCatalog(services.GetRequiredService<ILoggerFactory>()))
            .AddSingleton<StudyRunner>();
        host = builder.Build();
    }

    public SessionOptions Options { get; }

    public CancellationToken Interruption { get; }

    public PluginCatalog Catalog => host.Services.GetRequiredService<PluginCatalog>();

    public ILoggerFactory Loggers => host.Services.GetRequiredService<ILoggerFactory>();

    public StudyRunner Runner => host.Services.GetRequiredService<StudyRunner>();

    public bool ShowsProgress => !Console.IsErrorRedirected && Options is { Quiet: false, Verbose: false };

    public TerminalWriter Output => field ??= new(Console.Out, !Console.IsOutputRedirected);

    /// <summary>Tells the user something on standard error, unless they asked for quiet.</summary>
    public void Note(string text)
    {
        if (!Options.Quiet)
        {
            Console.Error.WriteLine(Names.Printable(text));
        }
    }

    public static void Warn(string text) => Console.Error.WriteLine($"warning: {Names.Printable(text)}");

    public void Dispose() => host.Dispose();

    private PluginCatalog LoadCatalog(ILoggerFactory loggers)
    {
        var catalog = PluginCatalog.Load([PluginCatalog.BuiltInFolder, .. Options.PluginPaths], loggers);
        foreach (var problem in catalog.Problems)
        {
            Warn(problem.ToString());
        }

        return catalog;
    }

    private static Serilog.Core.Logger CreateLog(SessionOptions options) => new LoggerConfiguration()
        .MinimumLevel.Is(options.Verbose ? LogEventLevel.Debug : options.Quiet ? LogEventLevel.Error : LogEventLevel.Information)
        .WriteTo.Console(outputTemplate: "{Timestamp:HH:mm:ss.fff} {Level:w4} {Message:lj}{NewLine}{Exception}", standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger();
}
