namespace Ham.Engine;

internal static class StudyFile
{
    /// <summary>Reads a study, whose own paths are relative to its file.</summary>
    public static Study Load(string path, PluginCatalog catalog, string? dataFile = null)
    {
        string Beside(string file) => Path.Combine(Path.GetDirectoryName(path) ?? "", file);
        var study = new StudyBinder(catalog).Bind(Parse(path, "study"), dataFile);
        return study with
        {
            Data = study.Data with { File = dataFile ?? Beside(study.Data.File) },
            Reference = study.ReferenceFile is { } file ? new ReferenceBinder().Bind(Parse(Beside(file), "reference"), Path.GetFileName(file)) : null,
        };
    }

    private static Node Parse(string path, string kind) =>
        File.Exists(path) ? YamlNodes.Parse(File.ReadAllText(path), Path.GetFileName(path)) : throw new HamException($"There is no {kind} file '{path}'.");
}
