using System.IO.Compression;

namespace Ham.Data;

/// <summary>Zip archives, which hold either a workbook's parts or a data file.</summary>
internal static class Zip
{
    private const int NamesShown = 8;

    private static readonly string[] NoteExtensions = [".md", ".pdf", ".htm", ".html", ".doc", ".docx", ".rtf", ".json", ".xml"];
    private static readonly string[] NoteNames = ["readme", "license", "licence", "citation", "codebook"];

    /// <summary>The one data file in an archive, or null if the archive is an Excel workbook.</summary>
    public static FileContent? Unpack(FileContent content, List<string> notes)
    {
        try
        {
            using var archive = new ZipArchive(content.Open());
            if (archive.Entries.Any(Xlsx.IsWorkbookPart))
            {
                return null;
            }

            var entry = ChooseEntry(archive, content.Name);
            notes.Add($"{content.Name} is a zip archive, and '{Names.Clip(entry.FullName)}' in it was read.");
            return FileContent.InMemory(content.Name, Extract(entry, content.Name));
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            var cause = exception.Message.TrimEnd('.');
            throw new HamException($"{content.Name} is a damaged zip archive or workbook ({cause}); get it again, or save it as CSV.", exception);
        }
    }

    private static ZipArchiveEntry ChooseEntry(ZipArchive archive, string name)
    {
        if (archive.Entries.Any(entry => entry.FullName is "mimetype" or "[Content_Types].xml"))
        {
            throw new HamException($"{name} is an OpenDocument or Office file, not an Excel workbook; save it as xlsx or CSV.");
        }

        var files = archive.Entries.Where(entry => !IsClutter(entry)).ToList();
        var candidates = files.TrueForAll(IsNote) ? files : files.FindAll(entry => !IsNote(entry));
        if (candidates.Count == 0)
        {
            throw new HamException($"{name} is a zip archive with no file in it.");
        }

        if (candidates.Count > 1)
        {
            var listing = string.Join(", ", candidates.Take(NamesShown).Select(entry => $"'{Names.Clip(entry.FullName)}'"));
            var more = candidates.Count > NamesShown ? " and more" : "";
            throw new HamException(
                $"{name} is a zip archive of {candidates.Count} files that could be the data: {listing}{more}. "
                + "Unpack it and name one, or pipe one in: unzip -p ARCHIVE FILE | ham fit -");
        }

        return candidates[0];
    }

    /// <summary>Folders, and the files that macOS and Windows add unasked.</summary>
    private static bool IsClutter(ZipArchiveEntry entry) =>
        entry.Name is "" or ['.', ..] or "Thumbs.db" or "desktop.ini" || entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static bool IsNote(ZipArchiveEntry entry) =>
        NoteExtensions.Contains(Path.GetExtension(entry.Name), StringComparer.OrdinalIgnoreCase)
        || NoteNames.Contains(Path.GetFileNameWithoutExtension(entry.Name), StringComparer.OrdinalIgnoreCase);

    private static ArraySegment<byte> Extract(ZipArchiveEntry entry, string name)
    {
        if (entry.IsEncrypted)
        {
            throw new HamException($"{name} is a zip archive with a password; unpack it first.");
        }

        if (entry.Length > Limits.FileBytes)
        {
            throw FileContent.TooLarge(name);
        }

        using var stream = entry.Open();
        var bytes = FileContent.ReadWithinLimit(stream, name);
        return Crc32(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException("The checksum does not match");
    }

    /// <summary>The archive reader does not check this, and a changed digit would pass as a price.</summary>
    private static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        const uint Polynomial = 0xEDB88320;
        var table = new uint[256];
        for (var i = 0u; i < table.Length; i++)
        {
            table[i] = i;
            for (var bit = 0; bit < 8; bit++)
            {
                table[i] = (table[i] >> 1) ^ ((table[i] & 1) * Polynomial);
            }
        }

        var crc = uint.MaxValue;
        foreach (var next in bytes)
        {
            crc = table[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return ~crc;
    }
}
