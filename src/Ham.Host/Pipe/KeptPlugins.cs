namespace Ham.Host;

/// <summary>The plugins of a process that runs many commands. A user's are loaded again when any of their files has changed.</summary>
internal sealed class KeptPlugins : IDisposable
{
    /// <summary>Code, and the sources that it is checked against.</summary>
    private static readonly string[] Watched = [".dll", ".so", ".dylib", ".cs", ".fs", ".vb"];
    private static readonly EnumerationOptions Below = new() { RecurseSubdirectories = true, MaxRecursionDepth = 8 };

    private readonly ConsoleLog log = new(new CommandOptions());
    private readonly Lock gate = new();

    /// <summary>Loaded code is never unloaded, so going back to an earlier set of plugins should load none.</summary>
    private readonly Dictionary<string, PluginCatalog> byFiles = [];

    private PluginCatalog Shipped => field ??= PluginCatalog.Load([PluginCatalog.BuiltInFolder], log, quickStart: true);

    public PluginCatalog For(CommandOptions options)
    {
        lock (gate)
        {
            log.Follow(options);
            var key = string.Join('\n', options.PluginPaths.SelectMany(Stamps));
            return byFiles.TryGetValue(key, out var catalog) ? catalog : byFiles[key] = Shipped.With(options.PluginPaths, log);
        }
    }

    public void Dispose() => log.Dispose();

    private IEnumerable<string> Stamps(string path)
    {
        var given = new FileInfo(path);
        var near = Directory.Exists(path) ? new DirectoryInfo(path) : given.Directory;
        var files = near is { Exists: true } ? near.EnumerateFiles("*", Below) : [];
        var watched = files.Where(file => Watched.Contains(file.Extension) || Shipped.LanguageOf(file.Name) is not null);
        return watched.Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}").Order(StringComparer.Ordinal).Prepend(given.FullName);
    }
}
