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

    /// <summary>A study's data files, found without its plugins, and its text with each of them under the name that <paramref name="rename"/> gives.</summary>
    public static (string Text, string[] DataFiles) Detach(string path, string? dataFile, Func<string, string> rename)
    {
        var text = Decode(Read(path, "study"), Path.GetFileName(path));
        var (main, joined) = DataBinder.FileNodes(YamlNodes.Parse(text, Path.GetFileName(path)));
        (TextNode? Node, string? File)[] files = [(main, dataFile ?? (main is null ? null : Beside(path, main.Text.Trim()))), (joined, joined is null ? null : Beside(path, joined.Text.Trim()))];
        foreach (var (node, file) in files.Where(named => named.Node is not null).DistinctBy(named => named.Node).OrderByDescending(named => named.Node!.Extent.Start.Value))
        {
            // Only the path is replaced, which leaves any quotes or anchor around it as they were.
            text = text[..node!.Extent.Start] + text[node.Extent].Replace(@"\\", @"\").Replace(node.Text.Trim(), rename(file!)) + text[node.Extent.End..];
        }

        return (text, [.. files.Select(named => named.File).OfType<string>().DistinctBy(Path.GetFullPath)]);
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
