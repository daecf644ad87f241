using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ham.Host;

/// <summary>The composition root. Every command's services are registered here, and <c>serve</c> and <c>worker</c> add theirs to these.</summary>
internal static class HamServices
{
    /// <summary>Each service is made when it is first asked for, so a command that needs no plugin loads none.</summary>
    public static IServiceCollection AddHam(this IServiceCollection services, CommandOptions options) => services
        // Given as an instance, the options would make the container compile a resolver on their second use.
        .AddSingleton(_ => options)
        .AddSingleton<ConsoleLog>()
        .AddSingleton<ILoggerFactory>(provider => provider.GetRequiredService<ConsoleLog>())
        .AddSingleton(typeof(ILogger<>), typeof(Logger<>))
        .AddSingleton(_ => new TerminalWriter(options.Output, options.KeptPlugins is null && !Console.IsOutputRedirected))
        .AddSingleton<Messages>()
        .AddSingleton(LoadCatalog)
        .AddSingleton(FindModelsInCurrentFolder)
        .AddSingleton<StudyRunner>()
        .AddSingleton<Session>();

    private static PluginCatalog LoadCatalog(IServiceProvider services)
    {
        var options = services.GetRequiredService<CommandOptions>();
        var log = services.GetRequiredService<ILoggerFactory>();
        var catalog = options.KeptPlugins?.For(options)
            ?? PluginCatalog.Load([PluginCatalog.BuiltInFolder], log, quickStart: !options.IsService).With(options.PluginPaths, log);

        var messages = services.GetRequiredService<Messages>();
        foreach (var problem in catalog.Problems)
        {
            messages.Warn(problem.ToString());
        }

        messages.Note(catalog.Notes);
        return catalog;
    }

    private static ModelFinder FindModelsInCurrentFolder(IServiceProvider services) =>
        new(services.GetRequiredService<PluginCatalog>(), new ModelFolder(""));
}
