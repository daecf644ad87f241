using System.Runtime.CompilerServices;

namespace Ham.Engine;

/// <summary>A plugin's language of model files, which remembers the models that it made.</summary>
internal sealed class ModelLanguage(IModelLanguage language, LoadedPlugin plugin)
{
    private readonly ConditionalWeakTable<IComponent, ModelSource> made = [];

    public IModelLanguage Component => language;

    public LoadedPlugin Plugin => plugin;

    public string Extension => language.Extension;

    public bool Reads(string fileName) => fileName.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    /// <exception cref="HamException">The text has mistakes.</exception>
    public IModel Compile(ModelSource source)
    {
        var model = language.Compile(source with { ReservedOptions = EntryBinder.ModelFileKeys });
        made.AddOrUpdate(model, source);
        return model;
    }

    /// <summary>The text that a model was compiled from; null if this language did not make it.</summary>
    public ModelSource? SourceOf(IComponent component) => made.TryGetValue(component, out var source) ? source : null;
}
