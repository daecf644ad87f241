using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Logging;

namespace Ham.Engine;

internal sealed record CatalogEntry(string Kind, IComponent Component, LoadedPlugin Plugin)
{
    /// <summary>The model file that the component was compiled from, if any. The plugin is then its language's.</summary>
    public ModelFile? File { get; init; }

    /// <summary>What a study calls it.</summary>
    public string Name => File?.Name ?? Component.Name;

    public bool IsShipped => File?.IsShipped ?? Plugin.IsShipped;
}

/// <summary>Every component that loaded, and the cause for each that did not.</summary>
internal sealed class PluginCatalog
{
    private readonly List<CatalogEntry> entries = [];
    private readonly List<PluginProblem> problems = [];
    private readonly List<ModelLanguage> languages = [];
    private readonly List<ModelFile> modelFiles = [];
    private readonly List<string> notes = [];

    public static string BuiltInFolder => Path.Combine(AppContext.BaseDirectory, "plugins");

    /// <summary>The plugins' components, and then the models of the files that compile.</summary>
    public IReadOnlyList<CatalogEntry> Entries => [.. entries, .. Compiled.Entries.Where(entry => modelFiles.Contains(entry.File!))];

    /// <summary>The plugins' components alone, for which nothing need be compiled.</summary>
    public IReadOnlyList<CatalogEntry> PluginEntries => entries;

    public IReadOnlyList<ModelLanguage> Languages => languages;

    public IReadOnlyList<ModelFile> ModelFiles => modelFiles;

    public IEnumerable<string> ModelNames => FromPlugins<IModel>().Select(model => model.Name).Concat(modelFiles.Select(file => file.Name));

    /// <summary>Says of each of the user's components that it took the place of a shipped one.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>The model files that <see cref="Entries"/> leaves out. Asking compiles them all.</summary>
    public IReadOnlyList<PluginProblem> BrokenModelFiles => Compiled.Problems;

    public IReadOnlyList<PluginProblem> Problems => problems;

    /// <summary>A short hash of the engine, every plugin and every model file, equal only where all compute with the same code.</summary>
    public string Build => field ??= Hash(BuildParts.Distinct().Order(StringComparer.Ordinal))[..16];

    private IEnumerable<string> BuildParts =>
        entries.Select(entry => entry.Plugin.Sha256).Concat(modelFiles.Select(file => $"{file.FileName} {file.Sha256}"));

    private CompiledFiles Compiled => field ??= new CompiledFiles(this);

    /// <summary>A hash of some texts together with this build of the engine.</summary>
    public static string Hash(IEnumerable<string> parts)
    {
        Type[] engine = [typeof(IComponent), typeof(Numerics.Simd), typeof(MarketData), typeof(PluginCatalog)];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', engine.Select(type => $"{type.Module.ModuleVersionId}").Concat(parts)))));
    }

    /// <summary><paramref name="quickStart"/> runs Ham's own plugins from their files, which must then not be overwritten while it runs.</summary>
    public static PluginCatalog Load(IEnumerable<string> paths, ILoggerFactory loggers, bool quickStart = false) =>
        new PluginCatalog().With(paths, loggers, quickStart);

    /// <summary>A catalogue of these plugins and those under each path. Of two with one name the user's wins, and else the earlier.</summary>
    public PluginCatalog With(IEnumerable<string> paths, ILoggerFactory loggers, bool quickStart = false)
    {
        var catalog = new PluginCatalog();
        catalog.entries.AddRange(entries);
        catalog.problems.AddRange(problems);
        catalog.languages.AddRange(languages);
        catalog.modelFiles.AddRange(modelFiles);
        catalog.notes.AddRange(notes);
        var seen = entries.Select(entry => entry.Plugin.Path).ToHashSet();
        foreach (var path in paths)
        {
            var isBuiltIn = path == BuiltInFolder;
            var hasModelFiles = !isBuiltIn && catalog.ModelFilesAt(path).Count > 0;
            var isModelFile = hasModelFiles && File.Exists(path);
            foreach (var file in isModelFile ? [] : PluginFiles.Find(path, catalog.problems, mayBeEmpty: hasModelFiles).Where(seen.Add))
            {
                catalog.LoadFile(file, path, loggers, quickStart);
            }

            foreach (var file in catalog.ModelFilesAt(isBuiltIn ? ModelFile.ShippedFolder : path))
            {
                catalog.AddModelFile(file, isBuiltIn);
            }
        }

        return catalog;
    }

    /// <summary>Every component of a type. Asking for models compiles the model files.</summary>
    public IEnumerable<T> All<T>()
        where T : class, IComponent =>
        typeof(IModel).IsAssignableFrom(typeof(T)) ? Entries.Select(entry => entry.Component).OfType<T>() : FromPlugins<T>();

    public IEnumerable<T> FromPlugins<T>()
        where T : class, IComponent => entries.Select(entry => entry.Component).OfType<T>();

    public ModelLanguage? LanguageOf(string fileName) => languages.Find(language => language.Reads(fileName));

    /// <summary>The language that compiled a model; null for a plugin's own component.</summary>
    public ModelLanguage? CompilerOf(IComponent component) => languages.Find(language => language.SourceOf(component) is not null);

    public LoadedPlugin PluginOf(IComponent component) =>
        CompilerOf(component)?.Plugin ?? entries.First(entry => entry.Component == component).Plugin;

    public void Add(LoadedPlugin plugin)
    {
        if (plugin.Components.Count == 0)
        {
            problems.Add(new(plugin.Path, "it has no public model, estimator or diagnostic, and registers none"));
        }

        foreach (var component in plugin.Components)
        {
            var kind = ComponentRules.KindOf(component);
            if ((ComponentRules.Fault(component) ?? ClaimName(kind, component.Name, plugin.Path, plugin.IsShipped)) is { } fault)
            {
                problems.Add(new(plugin.Path, $"its {kind} '{Names.Clip(component.Name)}' {fault}", ProblemKind.PartNotLoaded));
                continue;
            }

            entries.Add(new(kind, component, plugin));
            if (component is IModelLanguage language)
            {
                languages.Add(new ModelLanguage(language, plugin));
            }
        }
    }

    /// <summary>Frees a name that a shipped component holds for a user's. Gives the fault if the name cannot be had.</summary>
    private string? ClaimName(string kind, string name, string path, bool isShipped)
    {
        var folded = Names.Fold(name);
        var entry = entries.Find(entry => entry.Kind == kind && Names.Fold(entry.Name) == folded);
        var file = kind == ComponentRules.ModelKind ? modelFiles.Find(file => Names.Fold(file.Name) == folded) : null;
        if (entry is null && file is null)
        {
            return null;
        }

        var isRivalShipped = entry?.Plugin.IsShipped ?? file!.IsShipped;
        if (isShipped || !isRivalShipped)
        {
            return $"is a duplicate of the one in {entry?.Plugin.Path ?? file!.Path}; rename or remove one of them";
        }

        entries.RemoveAll(other => ReferenceEquals(other, entry));
        languages.RemoveAll(language => language.Component == entry?.Component);
        modelFiles.RemoveAll(other => ReferenceEquals(other, file));
        notes.Add($"{path} is used in place of the shipped {kind} '{entry?.Name ?? file!.Name}'.");
        return null;
    }

    /// <summary>The model file at a path, or those in that folder itself.</summary>
    private List<string> ModelFilesAt(string path)
    {
        var candidates = Directory.Exists(path) ? Directory.GetFiles(path, "*", new EnumerationOptions()) : [path];
        var found = new List<string>(Array.FindAll(candidates, file => LanguageOf(file) is not null && File.Exists(file)));
        found.Sort(string.CompareOrdinal);
        return found.ConvertAll(Path.GetFullPath);
    }

    private void AddModelFile(string path, bool isShipped)
    {
        if (modelFiles.Exists(known => known.Path == path))
        {
            return;
        }

        try
        {
            var file = new ModelFile(path, ModelText.Read(path), isShipped);
            if (ClaimName(ComponentRules.ModelKind, file.Name, path, isShipped) is { } fault)
            {
                problems.Add(new(path, $"it {fault}", ProblemKind.ModelFileNotLoaded));
            }
            else
            {
                modelFiles.Add(file);
            }
        }
        catch (Exception exception) when (exception is HamException or IOException or UnauthorizedAccessException)
        {
            problems.Add(new(path, Cause(exception), ProblemKind.ModelFileNotLoaded));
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
