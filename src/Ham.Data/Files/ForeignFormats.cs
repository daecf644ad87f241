namespace Ham.Data;

/// <summary>Files that Ham knows and does not read, each refused with the way to export it.</summary>
internal static class ForeignFormats
{
    private const string ExportRds = "write.csv(as.data.frame(readRDS(\"prices.rds\")), \"prices.csv\")";
    private const string ExportRData = "print(load(\"prices.RData\")) to see its objects, and write.csv(as.data.frame(OBJECT), \"prices.csv\")";

    public static void RefuseBinary(string name, ReadOnlySpan<byte> start)
    {
        var cause = start switch
        {
            [(byte)'X', (byte)'\n', 0, 0, 0, 2 or 3, ..] or [(byte)'B', (byte)'\n', 2 or 3, 0, 0, 0, ..] => Rds,
            [(byte)'A', (byte)'\n', (byte)'2' or (byte)'3', (byte)'\n', ..] => Rds,
            [(byte)'R', (byte)'D', (byte)'X' or (byte)'A' or (byte)'B', (byte)'2' or (byte)'3', (byte)'\n', ..] => RData,
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => Compressed(name, "xz"),
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, 0x59, 0x26, ..] => Compressed(name, "bzip2"),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Compressed(name, "zstd"),
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "is a 7z archive; unpack it first",
            _ when IsTar(start) => "is a tar archive; unpack it first",
            _ when start.StartsWith("ARROW1\0"u8) => "is a Feather (Arrow) file; save it as Parquet or CSV",
            _ => null,
        };
        Refuse(name, cause);
    }

    /// <param name="whole">Whether <paramref name="text"/> is all of the file.</param>
    public static void RefuseText(string name, string text, bool whole)
    {
        var start = text.AsSpan().TrimStart();
        start = start[..Math.Min(start.Length, 2000)];
        var cause = start switch
        {
            [] => "is empty",
            ['<', ..] when IsHtml(start) =>
                "is an HTML page, not data. A download may have returned an error page; get the file again, or save the table as CSV",
            ['<', '?', ..] => "is XML; save it as CSV or xlsx",
            ['{' or '[', ..] when start.Contains("\":", StringComparison.Ordinal) => "is JSON; save it as CSV or xlsx",
            _ when start.Count('\0') > 3 || start.StartsWith("%PDF") =>
                "is neither text nor an Excel workbook, nor a Stata or Parquet file; export it as CSV or xlsx",
            _ when !whole && !text.AsSpan().ContainsAny('\r', '\n') => "has no line break in its first megabyte, so it is not a table",
            _ => null,
        };
        Refuse(name, cause);
    }

    private static string Rds => $"is an R object (.rds), which only R reads. Export it as CSV: in R, run {ExportRds}";

    private static string RData => $"is an R workspace (.RData), which only R reads. Export it as CSV: in R, run {ExportRData}";

    /// <summary>Ham cannot look inside these, so only the name can show that R wrote the file.</summary>
    private static string Compressed(string name, string tool) => Path.GetExtension(name).ToLowerInvariant() switch
    {
        ".rds" => Rds,
        ".rdata" or ".rda" => RData,
        _ => $"is compressed with {tool}; unpack it first, or pipe it in: {tool} -dc FILE | ham fit -. "
            + "If it is R's .rds or .RData, load it in R and export it with write.csv",
    };

    private static bool IsTar(ReadOnlySpan<byte> start)
    {
        const int MagicAt = 257;
        return start.Length > MagicAt && start[MagicAt - 1] == 0 && start[MagicAt..].StartsWith("ustar"u8);
    }

    private static bool IsHtml(ReadOnlySpan<char> start) =>
        start.Contains("<html", StringComparison.OrdinalIgnoreCase)
        || start.Contains("<table", StringComparison.OrdinalIgnoreCase)
        || start.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase);

    private static void Refuse(string name, string? cause)
    {
        if (cause is not null)
        {
            throw new HamException($"{name} {cause}.");
        }
    }
}
