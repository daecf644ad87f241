namespace Ham.Engine;

/// <summary>All of a catalogue's model files, compiled for a listing.</summary>
internal sealed class CompiledFiles
{
    public CompiledFiles(PluginCatalog catalog)
    {
        foreach (var file in catalog.ModelFiles)
        {
            try
            {
                var language = catalog.LanguageOf(file.FileName) ?? throw new HamException("no plugin reads its language");
                Entries.Add(new(ComponentRules.ModelKind, language.Compile(file.ToSource()), language.Plugin) { File = file });
            }
            catch (HamException exception)
            {
                var firstMistake = exception.Message.Split('\n')[0].TrimEnd('.');
                Problems.Add(new(file.Path, firstMistake, ProblemKind.ModelFileNotLoaded));
            }
        }
    }

    public List<CatalogEntry> Entries { get; } = [];

    public List<PluginProblem> Problems { get; } = [];
}
