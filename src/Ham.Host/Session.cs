using Microsoft.Extensions.Logging;

namespace Ham.Host;

internal sealed record SessionOptions(IReadOnlyList<string> PluginPaths, int Threads, bool Quiet, bool Verbose, bool Progress = false);

/// <summary>The composition root: the services that one run of a command works with.</summary>
internal sealed class Session(SessionOptions options, CancellationToken interruption) : IDisposable
{
    private static readonly ConsoleLog Log = new();
    private static readonly Lazy<PluginCatalog> LoadedOnce = new(() => PluginCatalog.Load([PluginCatalog.BuiltInFolder], Log, quickStart: !IsService));

    /// <summary>The built-in plugins, which can start to load before the flags are read.</summary>
    public static PluginCatalog BuiltIn => LoadedOnce.Value;

    public SessionOptions Options => options;

    public CancellationToken Interruption => interruption;

    public PluginCatalog Catalog => field ??= LoadCatalog();

    /// <summary>Finds the models that flags name, with files relative to the current folder.</summary>
    public ModelFinder Models => field ??= new(Catalog, new ModelFolder(""));

    public ILoggerFactory Loggers { get; } = Log.From(options.Verbose ? LogLevel.Debug : options.Quiet ? LogLevel.Error : LogLevel.Information);

    public StudyRunner Runner => new(Loggers.CreateLogger<StudyRunner>());

    public ProgressStyle Progress => Options switch
    {
        { Progress: true } => ProgressStyle.Lines,
        { Quiet: false, Verbose: false } when !Console.IsErrorRedirected => ProgressStyle.Redrawn,
        _ => ProgressStyle.None,
    };

    public TerminalWriter Output => field ??= new(Console.Out, !Console.IsOutputRedirected);

    /// <summary>A service may outlive its files. It is read from the arguments, since plugins start to load before those are parsed.</summary>
    private static bool IsService => Environment.GetCommandLineArgs() is [_, "serve" or "worker", ..];

    /// <summary>Tells the user something on standard error, unless they asked for quiet.</summary>
    public void Note(string text)
    {
        if (!Options.Quiet)
        {
            Console.Error.WriteLine(Names.Printable(text));
        }
    }

    public void Note(IEnumerable<string> notes)
    {
        foreach (var note in notes)
        {
            Note($"note: {note}");
        }
    }

    public static void Warn(string text) => Console.Error.WriteLine($"warning: {Names.Printable(text)}");

    /// <summary>The catalogue, after a warning for each model file that a listing of it leaves out.</summary>
    public PluginCatalog CatalogToList()
    {
        foreach (var problem in Catalog.BrokenModelFiles)
        {
            Warn(problem.ToString());
        }

        return Catalog;
    }

    public void Dispose() => Loggers.Dispose();

    private PluginCatalog LoadCatalog()
    {
        var catalog = BuiltIn.With(Options.PluginPaths, Loggers);
        foreach (var problem in catalog.Problems)
        {
            Warn(problem.ToString());
        }

        Note(catalog.Notes);
        return catalog;
    }
}
