using System.Text;

namespace Ham.Data;

/// <summary>Tells what a file is from its content, since extensions are often wrong.</summary>
internal static class DataFile
{
    private const int ProbeBytes = 1 << 20;

    /// <summary>The ways to see the file as a table, the likeliest first.</summary>
    public static IEnumerable<Grid> Grids(string path, string? encodingName, List<string> notes)
    {
        var (name, start) = (Path.GetFileName(path), ReadStart(path));
        if (start is [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x50, 0x4B, 0x03, 0x04, ..])
        {
            return WorkbookRows.Sheets(path, zipped: start[0] == 0x50);
        }

        if (start is [0x1F, 0x8B, ..])
        {
            throw new HamException($"{name} is compressed with gzip; unpack it first.");
        }

        var encoding = TextEncodings.Detect(start, encodingName);
        if (encoding is null)
        {
            encoding = TextEncodings.Named("windows-1252");
            notes.Add($"{name} is not Unicode and was read as Windows-1252. If the column names look wrong, set --encoding.");
        }

        var text = encoding.GetString(start).TrimStart('\uFEFF');
        RefuseOtherFormats(name, text, whole: start.Length < ProbeBytes);
        var declared = text.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var mark and not ('\r' or '\n' or '"'), ..] ? $"{mark}" : null;

        // A comma or a space can be part of a number or a date, so they come last.
        string[] separators = declared is null ? ["\t", ";", "|", ",", " "] : [declared];
        return separators.Where(text.Contains).Select(separator => new Grid(null, separator, () => new TextRows(path, encoding, separator)));
    }

    private static byte[] ReadStart(string path)
    {
        if (!File.Exists(path))
        {
            throw new HamException(Directory.Exists(path) ? $"'{path}' is a folder; name a data file." : $"There is no data file '{path}'.");
        }

        using var stream = Open(path);
        if (!stream.CanSeek)
        {
            throw new HamException($"'{path}' is a pipe, which cannot be read twice; save the data to a file.");
        }

        if (stream.Length > Limits.FileBytes)
        {
            throw new HamException($"{Path.GetFileName(path)} is {Limits.Megabytes(stream.Length)}, over the limit of {Limits.Megabytes(Limits.FileBytes)}; keep only the columns that you need.");
        }

        var start = new byte[Math.Min(stream.Length, ProbeBytes)];
        stream.ReadExactly(start);
        return start;
    }

    /// <summary>Opens a file that a spreadsheet may have open too.</summary>
    public static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);

    private static void RefuseOtherFormats(string name, string text, bool whole)
    {
        var start = text.AsSpan().TrimStart();
        start = start[..Math.Min(start.Length, 2000)];
        var cause = start switch
        {
            [] => "is empty",
            ['<', ..] when start.Contains("<html", StringComparison.OrdinalIgnoreCase) || start.Contains("<table", StringComparison.OrdinalIgnoreCase)
                || start.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase) =>
                "is an HTML page, not data. A download may have returned an error page; get the file again, or save the table as CSV",
            ['<', '?', ..] => "is XML; save it as CSV or xlsx",
            ['{' or '[', ..] when start.Contains("\":", StringComparison.Ordinal) => "is JSON; save it as CSV or xlsx",
            _ when start.Count('\0') > 3 || start.StartsWith("%PDF") => "is neither text nor an Excel workbook; export it as CSV or xlsx",
            _ when !whole && !text.AsSpan().ContainsAny('\r', '\n') => "has no line break in its first megabyte, so it is not a table",
            _ => null,
        };
        if (cause is not null)
        {
            throw new HamException($"{name} {cause}.");
        }
    }
}

internal static class TextEncodings
{
    /// <summary>The encoding that the bytes declare or must be, else the one asked for, else UTF-8 if they are that, else null.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> start, string? asked) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when asked is not null => Named(asked),
        _ => FirstInvalidUtf8(start) < 0 ? Encoding.UTF8 : null,
    };

    /// <summary>The place of the first byte that is not UTF-8, or -1. A character cut off by the end of the bytes is let pass.</summary>
    public static int FirstInvalidUtf8(ReadOnlySpan<byte> bytes) => System.Text.Unicode.Utf8.IsValid(bytes) ? -1
        : System.Text.Unicode.Utf8.ToUtf16(bytes, new char[bytes.Length], out var read, out _, replaceInvalidSequences: false, isFinalBlock: false) == System.Buffers.OperationStatus.InvalidData ? read : -1;

    public static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            var number = Names.Fold(name) switch
            {
                "utf8" or "utf8sig" or "utf8bom" => "65001",
                "latin1" or "ansi" => "1252",
                "macroman" => "10000",
                ['c', 'p', .. var digits] => digits,
                _ => name,
            };
            return int.TryParse(number, out var page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new HamException($"There is no encoding '{Names.Clip(name)}'; use a name such as utf-8, windows-1251, shift_jis or gbk.", exception);
        }
    }
}
