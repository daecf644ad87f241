using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ham.Host;

/// <summary>A command's view of the container: the services of <see cref="HamServices"/>, by name. It makes and keeps nothing itself.</summary>
internal sealed class Session(IServiceProvider services)
{
    public CommandOptions Options => services.GetRequiredService<CommandOptions>();

    public CancellationToken Interruption => Options.Interruption;

    public PluginCatalog Catalog => services.GetRequiredService<PluginCatalog>();

    /// <summary>Finds the models that flags name, with files relative to the current folder.</summary>
    public ModelFinder Models => services.GetRequiredService<ModelFinder>();

    public StudyRunner Runner => services.GetRequiredService<StudyRunner>();

    public ILoggerFactory Loggers => services.GetRequiredService<ILoggerFactory>();

    public TerminalWriter Output => services.GetRequiredService<TerminalWriter>();

    public Messages Messages => services.GetRequiredService<Messages>();

    /// <summary>Writes a result that is for a program, as it is.</summary>
    public void Print(string text) => Options.Output.WriteLine(text);

    /// <summary>Gives up on the work at an interrupt, whether or not a plugin heeds the signal.</summary>
    public T Interruptibly<T>(Func<T> work) => Task.Factory
        .StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        .WaitAsync(Interruption).GetAwaiter().GetResult();

    /// <summary>The catalogue, after a warning for each model file that a listing of it leaves out.</summary>
    public PluginCatalog CatalogToList()
    {
        foreach (var problem in Catalog.BrokenModelFiles)
        {
            Messages.Warn(problem.ToString());
        }

        return Catalog;
    }
}
