namespace Ham.Engine;

/// <summary>A model, with its text if it came from a model file.</summary>
internal sealed record FoundModel(IModel Model, ModelSource? Source = null);

/// <summary>
/// Finds the model that a name stands for: a user's plugin, else a user's file, else a shipped model.
/// It serves one study or command, and compiles each text once. With no <paramref name="files"/> it reads nothing from disk.
/// </summary>
internal sealed class ModelFinder(PluginCatalog catalog, IModelFiles? files = null)
{
    /// <summary>A short text can take a moment to compile, and a server binds strangers' studies.</summary>
    private const int MostTexts = 200;

    private readonly Dictionary<string, ModelSource?> read = [];
    private readonly Dictionary<ModelSource, Lazy<IModel>> compiled = [];
    private readonly List<string> notes = [];

    public PluginCatalog Catalog => catalog;

    /// <summary>Says of each of the user's files that it took the place of a shipped model.</summary>
    public IReadOnlyList<string> Notes => [.. notes.Distinct()];

    /// <summary>The model, or null after adding the reason to <paramref name="mistakes"/>.</summary>
    public FoundModel? Find(Node nameNode, Mistakes mistakes)
    {
        if (mistakes.Text(nameNode, "model") is not { } name)
        {
            return null;
        }

        try
        {
            if (Resolve(name) is { } found)
            {
                return found;
            }

            mistakes.Add(nameNode.Place, Missing(name));
        }
        catch (HamException exception)
        {
            // A file's mistakes carry their own places.
            mistakes.Add("", exception.Message);
        }

        return null;
    }

    /// <summary>The model whose text stands in the study, or null after adding the reason to <paramref name="mistakes"/>.</summary>
    public FoundModel? Inline(Node nameNode, Node sourceNode, Mistakes mistakes)
    {
        var name = mistakes.Text(nameNode, "model");
        if (name is null || mistakes.Text(sourceNode, EntryBinder.SourceKey) is null)
        {
            return null;
        }

        if (name.Length == 0 || catalog.Languages.Count == 0)
        {
            mistakes.Add(nameNode.Place, name.Length == 0 ? "this model needs a name." : "no plugin reads the source of a model.");
            return null;
        }

        try
        {
            var fileName = catalog.LanguageOf(name) is null ? name + catalog.Languages[0].Extension : name;
            return Compile(new ModelSource(fileName, ((TextNode)sourceNode).Text));
        }
        catch (HamException exception)
        {
            mistakes.Add(sourceNode.Place, $"in the source of model '{Names.Clip(name)}', counting lines from its start:\n{exception.Message}");
            return null;
        }
    }

    private FoundModel? Resolve(string name)
    {
        if (catalog.LanguageOf(name) is not null)
        {
            var source = Read(name) ?? catalog.ModelFiles.FirstOrDefault(file => !file.IsShipped && file.FileName == name)?.ToSource();
            return source is null ? null : Compile(source);
        }

        var known = Names.Match(name, catalog.ModelNames);
        var plugged = catalog.PluginEntries.FirstOrDefault(entry => entry.Component is IModel && entry.Name == known);
        if (plugged is { Plugin.IsShipped: false })
        {
            return new FoundModel((IModel)plugged.Component);
        }

        var listed = catalog.ModelFiles.FirstOrDefault(file => file.Name == known);
        if ((OwnFile(name) ?? OwnFile(known)) is { } own)
        {
            if (plugged is not null || listed is { IsShipped: true })
            {
                notes.Add($"{own.FileName} is used in place of the shipped model '{known}'.");
            }

            return Compile(own);
        }

        if (listed is not null)
        {
            return Compile(listed.ToSource());
        }

        return plugged is null ? null : new FoundModel((IModel)plugged.Component);
    }

    private ModelSource? OwnFile(string? name) => string.IsNullOrEmpty(name)
        ? null
        : catalog.Languages.Select(language => Read(name + language.Extension)).FirstOrDefault(source => source is not null);

    private ModelSource? Read(string nameOrPath)
    {
        if (!read.TryGetValue(nameOrPath, out var source))
        {
            source = read[nameOrPath] = files?.Find(nameOrPath);
        }

        return source;
    }

    private FoundModel Compile(ModelSource source)
    {
        if (!compiled.TryGetValue(source, out var model))
        {
            if (compiled.Count == MostTexts)
            {
                throw new HamException($"The study has more than the limit of {MostTexts} model files and sources; split it.");
            }

            var language = catalog.LanguageOf(source.FileName) ?? catalog.Languages[0];
            model = compiled[source] = new Lazy<IModel>(() => language.Compile(source));
        }

        return new FoundModel(model.Value, source);
    }

    private string Missing(string name)
    {
        if (catalog.LanguageOf(name) is null)
        {
            var endings = string.Join(" or ", catalog.Languages.Select(language => language.Extension));
            var fileHint = Path.HasExtension(name) && endings.Length > 0 ? $" The name of a model file ends in {endings}." : "";
            return $"there is no model '{Names.Clip(name)}'. {Names.Suggest(name, catalog.ModelNames)}{fileHint}";
        }

        var namesake = Names.Match(Path.GetFileNameWithoutExtension(name), catalog.ModelNames);
        var remedy = files is ModelFolder
            ? "A path starts from the study's folder, or on the command line from the current one."
            : $"Upload it, or give its text as '{EntryBinder.SourceKey}'.";
        return $"there is no model file '{Names.Clip(name)}'. {(namesake is null ? remedy : $"For the model that Ham has, write '{namesake}'.")}";
    }
}
