using System.Runtime.CompilerServices;

namespace Ham.Data;

/// <summary>Tells what a file is from its content, since extensions are often wrong and standard input has none.</summary>
internal static class DataFile
{
    private const int ProbeBytes = 1 << 20;
    private const string LegacyEncoding = "windows-1252";

    /// <summary>The ways to see the file as a table, the likeliest first.</summary>
    public static IEnumerable<Grid> Grids(string path, string? encodingName, List<string> notes)
    {
        var content = Find(path);
        for (var depth = 0; depth <= Limits.NestedArchives; depth++)
        {
            var start = content.ReadStart(ProbeBytes);
            var inner = start switch
            {
                [0x1F, 0x8B, ..] => Gzip.Unpack(content),
                [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => Zip.Unpack(content, notes),
                _ => null,
            };
            if (inner is null)
            {
                return UnpackedGrids(content, start, encodingName, notes);
            }

            content = inner;
        }

        throw new HamException($"{content.Name} holds archives within archives, more than the limit of {Limits.NestedArchives} deep; unpack it first.");
    }

    /// <summary>What messages and results call a data file.</summary>
    public static string NameOf(string path) => path == StandardInput.Path ? StandardInput.Name : Path.GetFileName(path);

    /// <summary>Opens standard input anew, or a file that a spreadsheet may have open too.</summary>
    public static Stream Open(string path) => path == StandardInput.Path
        ? StandardInput.Content.Open()
        : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);

    private static FileContent Find(string path)
    {
        if (path == StandardInput.Path)
        {
            return StandardInput.Content;
        }

        if (!File.Exists(path))
        {
            throw new HamException(Directory.Exists(path) ? $"'{path}' is a folder; name a data file." : $"There is no data file '{path}'.");
        }

        var name = NameOf(path);
        using var stream = Open(path);
        if (!stream.CanSeek)
        {
            throw new HamException($"'{path}' is a pipe, which cannot be read twice; save the data to a file, or send it to standard input and name '-'.");
        }

        if (stream.Length > Limits.FileBytes)
        {
            throw new HamException(
                $"{name} is {Limits.Megabytes(stream.Length)}, over the limit of {Limits.Megabytes(Limits.FileBytes)}; keep only the columns that you need.");
        }

        return new FileContent(name, () => Open(path));
    }

    private static IEnumerable<Grid> UnpackedGrids(FileContent content, byte[] start, string? encodingName, List<string> notes)
    {
        if (start is [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x50, 0x4B, 3, 4, ..])
        {
            return WorkbookRows.Sheets(content, zipped: start[0] == 0x50);
        }

        if (StataFile.Begins(start))
        {
            return [StataRows.AsGrid(content, TextEncodings.Named(encodingName ?? LegacyEncoding))];
        }

        // A text may start with PAR1 too, but not with the control character that follows it in Parquet.
        if (start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ' and not ((byte)'\t' or (byte)'\r' or (byte)'\n'), ..])
        {
            return ParquetGrids(content);
        }

        ForeignFormats.RefuseBinary(content.Name, start);
        return TextGrids(content, start, encodingName, notes);
    }

    /// <summary>Kept out of line, so that only a Parquet file loads the Parquet library.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Grid[] ParquetGrids(FileContent content) => [ParquetRows.AsGrid(content)];

    private static IEnumerable<Grid> TextGrids(FileContent content, byte[] start, string? encodingName, List<string> notes)
    {
        var encoding = TextEncodings.Detect(start, encodingName);
        if (encoding is null)
        {
            encoding = TextEncodings.Named(LegacyEncoding);
            notes.Add($"{content.Name} is not Unicode and was read as Windows-1252. If the column names look wrong, set --encoding.");
        }

        var text = encoding.GetString(start).TrimStart('\uFEFF');
        ForeignFormats.RefuseText(content.Name, text, whole: start.Length < ProbeBytes);

        // A comma or a space can be part of a number or a date, so they come last.
        string[] separators = DeclaredSeparator(text) is { } declared ? [declared] : ["\t", ";", "|", ",", " "];
        return separators.Where(text.Contains).DefaultIfEmpty("\t").Select(separator => new Grid(null, separator, () => new TextRows(content, encoding, separator)));
    }

    /// <summary>Excel's first line, as in sep=;.</summary>
    private static string? DeclaredSeparator(string text) =>
        text.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var mark and not ('\r' or '\n' or '"'), ..] ? $"{mark}" : null;
}
