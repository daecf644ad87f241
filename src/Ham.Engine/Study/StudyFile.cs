namespace Ham.Engine;

internal static class StudyFile
{
    /// <summary>Reads a study, whose own paths are relative to its file. <paramref name="dataFile"/> replaces the data file that it names.</summary>
    public static Study Load(string path, PluginCatalog catalog, string? dataFile = null)
    {
        var study = new StudyBinder(catalog, new ModelFolder(Path.GetDirectoryName(path) ?? "")).Bind(Parse(path, "study"), dataFile);
        var data = study.Data.Relocate(file => Beside(path, file));
        return study with
        {
            Data = data with { File = dataFile ?? data.File },
            Reference = study.ReferenceFile is { } file ? new ReferenceBinder().Bind(Parse(Beside(path, file), "reference"), Path.GetFileName(file)) : null,
        };
    }

    public static Node Parse(byte[] content, string source) => YamlNodes.Parse(Decode(content, source), source);

    private static string Decode(byte[] content, string source)
    {
        if (content.Length > Limits.StudyBytes)
        {
            throw new HamException($"{source} is larger than the limit of {Limits.Megabytes(Limits.StudyBytes)} for a study. Is it the data file?");
        }

        // Guessing a code page could garble labels without a trace.
        var encoding = TextEncodings.Detect(content, null) ?? throw new HamException(
            $"{source}, line {1 + content.AsSpan(0, TextEncodings.FirstInvalidUtf8(content)).Count((byte)'\n')}: the encoding is not UTF-8 or UTF-16; save the file as UTF-8.");

        // Text copied from a web page has no-break spaces, which YAML takes for letters.
        return encoding.GetString(content).TrimStart('\uFEFF').Replace('\u00A0', ' ');
    }

    private static string Beside(string study, string file) => Path.Combine(Path.GetDirectoryName(study) ?? "", file.Replace('\\', '/'));

    private static Node Parse(string path, string kind) => Parse(Read(path, kind), Path.GetFileName(path));

    private static byte[] Read(string path, string kind)
    {
        using var stream = File.Exists(path) ? DataFile.Open(path) : throw new HamException($"There is no {kind} file '{path}'.");
        var buffer = new byte[Limits.StudyBytes + 1];
        return buffer[..stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
    }
}
