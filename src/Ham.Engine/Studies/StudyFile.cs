namespace Ham.Engine;

internal static class StudyFile
{
    /// <summary>Reads a study, whose own paths are relative to its file.</summary>
    public static Study Load(string path, PluginCatalog catalog, string? dataFile = null)
    {
        if (!File.Exists(path))
        {
            throw new HamException($"There is no study file '{path}'.");
        }

        var study = new StudyBinder(catalog).Bind(YamlNodes.Parse(File.ReadAllText(path), Path.GetFileName(path)), dataFile);
        return study with { Data = study.Data with { File = dataFile ?? Path.Combine(Path.GetDirectoryName(path) ?? "", study.Data.File) } };
    }
}
