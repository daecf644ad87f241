using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Events;
using Serilog.Extensions.Logging;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace Ham.Host;

/// <summary>Logs to standard error through Serilog, which starts at the first line to write: most commands write none.</summary>
internal sealed class ConsoleLog(CommandOptions options) : ILoggerFactory
{
    private readonly Lazy<ILoggerFactory> serilog = new(Start);
    private LogLevel minimum = LevelOf(options);

    /// <summary>Takes a later command's level, for plugins that outlive the one that loaded them.</summary>
    public void Follow(CommandOptions later) => minimum = LevelOf(later);

    public ILogger CreateLogger(string categoryName) => new Category(this, new(() => serilog.Value.CreateLogger(categoryName)));

    public void AddProvider(ILoggerProvider provider) => serilog.Value.AddProvider(provider);

    public void Dispose()
    {
        if (serilog.IsValueCreated)
        {
            serilog.Value.Dispose();
        }
    }

    private static LogLevel LevelOf(CommandOptions options) => options switch
    {
        { Verbose: true } => LogLevel.Debug,
        { Quiet: true } => LogLevel.Error,
        _ => LogLevel.Information,
    };

    private static SerilogLoggerFactory Start() => new(
        new LoggerConfiguration()
            .MinimumLevel.Verbose()
            .WriteTo.Console(outputTemplate: "{Timestamp:HH:mm:ss.fff} {Level:w4} {Message:lj}{NewLine}{Exception}", standardErrorFromLevel: LogEventLevel.Verbose)
            .CreateLogger(),
        dispose: true);

    private sealed class Category(ConsoleLog log, Lazy<ILogger> inner) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => inner.Value.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => logLevel >= log.minimum && logLevel != LogLevel.None;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                inner.Value.Log(logLevel, eventId, state, exception, formatter);
            }
        }
    }
}
