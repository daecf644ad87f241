using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Logging;

namespace Ham.Engine;

internal sealed record CatalogEntry(string Kind, IComponent Component, LoadedPlugin Plugin);

/// <summary>Every component that loaded, and the cause for each that did not.</summary>
internal sealed class PluginCatalog
{
    private readonly List<CatalogEntry> entries = [];
    private readonly List<PluginProblem> problems = [];

    public static string BuiltInFolder => Path.Combine(AppContext.BaseDirectory, "plugins");

    public IReadOnlyList<CatalogEntry> Entries => entries;

    public IReadOnlyList<PluginProblem> Problems => problems;

    /// <summary>A short hash of the engine and every plugin, equal only where all compute with the same code.</summary>
    public string Build => field ??= Hash(entries.Select(entry => entry.Plugin.Sha256).Distinct().Order(StringComparer.Ordinal))[..16];

    /// <summary>A hash of some texts together with this build of the engine.</summary>
    public static string Hash(IEnumerable<string> parts)
    {
        Type[] engine = [typeof(IComponent), typeof(Numerics.Simd), typeof(MarketData), typeof(PluginCatalog)];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', engine.Select(type => $"{type.Module.ModuleVersionId}").Concat(parts)))));
    }

    /// <summary><paramref name="quickStart"/> runs Ham's own plugins from their files, which must then not be overwritten while it runs.</summary>
    public static PluginCatalog Load(IEnumerable<string> paths, ILoggerFactory loggers, bool quickStart = false) =>
        new PluginCatalog().With(paths, loggers, quickStart);

    /// <summary>A catalogue of these plugins and those under each path. Where two claim one name, the earlier wins.</summary>
    public PluginCatalog With(IEnumerable<string> paths, ILoggerFactory loggers, bool quickStart = false)
    {
        var catalog = new PluginCatalog();
        catalog.entries.AddRange(entries);
        catalog.problems.AddRange(problems);
        var seen = entries.Select(entry => entry.Plugin.Path).ToHashSet();
        foreach (var path in paths)
        {
            foreach (var file in PluginFiles.Find(path, catalog.problems).Where(seen.Add))
            {
                catalog.LoadFile(file, path, loggers, quickStart);
            }
        }

        return catalog;
    }

    public IEnumerable<T> All<T>()
        where T : class, IComponent => entries.Select(entry => entry.Component).OfType<T>();

    public LoadedPlugin PluginOf(IComponent component) => entries.First(entry => entry.Component == component).Plugin;

    public void Add(LoadedPlugin plugin)
    {
        if (plugin.Components.Count == 0)
        {
            problems.Add(new(plugin.Path, "it has no public model, estimator or diagnostic, and registers none"));
        }

        foreach (var component in plugin.Components)
        {
            var kind = ComponentRules.KindOf(component);
            var rival = entries.Find(entry => entry.Kind == kind && Names.Fold(entry.Component.Name) == Names.Fold(component.Name));
            var fault = rival is null ? ComponentRules.Fault(component) : $"is a duplicate of the one in {rival.Plugin.Path}; rename or remove one of them";
            if (fault is null)
            {
                entries.Add(new(kind, component, plugin));
            }
            else
            {
                problems.Add(new(plugin.Path, $"its {kind} '{Names.Clip(component.Name)}' {fault}", ProblemKind.PartNotLoaded));
            }
        }
    }

    private void LoadFile(string file, string givenPath, ILoggerFactory loggers, bool quickStart)
    {
        try
        {
            if (!PluginFiles.IsShipped(file) && PluginSources.Stale(file, givenPath) is { } stale)
            {
                problems.Add(stale);
            }

            var plugin = LoadedPlugin.Load(file, loggers, quickStart);
            if (!plugin.IsShipped)
            {
                problems.AddRange(PluginInspection.Problems(plugin));
            }

            Add(plugin);
        }
        catch (Exception exception)
        {
            problems.Add(new(file, Cause(exception)));
        }
    }

    private static string Cause(Exception exception) => exception switch
    {
        TargetInvocationException or TypeInitializationException when exception.InnerException is { } inner => Cause(inner),
        ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } => Cause(first),
        HamException => Names.Printable(exception.Message).TrimEnd('.'),
        FileNotFoundException { FileName: { } library } => $"it needs {library}, which is not beside it",
        _ => $"{exception.GetType().Name}: {Names.Printable(exception.Message).Trim().TrimEnd('.')}",
    };
}
