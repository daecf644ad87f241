using System.IO.Compression;
using System.Xml.Linq;

namespace Ham.Data;

/// <summary>What must be done to a zipped workbook before ExcelDataReader sees it.</summary>
internal static class Xlsx
{
    public static bool IsWorkbookPart(ZipArchiveEntry entry) =>
        entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase) || entry.Name.Equals("workbook.bin", StringComparison.OrdinalIgnoreCase);

    /// <summary>Checks the workbook's size, and finds from which year its dates count.</summary>
    public static (FileContent Content, bool From1904) Prepare(FileContent content)
    {
        using var archive = new ZipArchive(content.Open());
        RequireWithinLimit(archive, content.Name);
        var part = archive.Entries.First(IsWorkbookPart);
        if (part.Name.EndsWith(".bin", StringComparison.OrdinalIgnoreCase))
        {
            return (content, false);
        }

        using var stream = part.Open();
        var workbook = XDocument.Load(stream);
        var flag = workbook.Root!.Elements().FirstOrDefault(element => element.Name.LocalName == "workbookPr")?.Attribute("date1904");
        if (flag?.Value.Trim().ToLowerInvariant() is not ("1" or "true"))
        {
            return (content, false);
        }

        // LibreOffice writes "true", which ExcelDataReader 3.6 takes for false.
        flag.Value = "1";
        return (WithPart(content, part.FullName, workbook), true);
    }

    /// <summary>The declared sizes can be trusted, because the archive reader stops at them.</summary>
    private static void RequireWithinLimit(ZipArchive archive, string name)
    {
        var unpacked = archive.Entries.Sum(entry => (double)entry.Length);
        if (unpacked > Limits.UnpackedTableBytes)
        {
            throw new HamException(
                $"{name} unpacks to {Limits.Megabytes((long)unpacked)}, over the limit of {Limits.Megabytes(Limits.UnpackedTableBytes)}; save the sheet as CSV.");
        }
    }

    private static FileContent WithPart(FileContent content, string partName, XDocument part)
    {
        using var copy = new MemoryStream();
        copy.Write(content.ReadAll());
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            archive.GetEntry(partName)!.Delete();
            using var stream = archive.CreateEntry(partName).Open();
            part.Save(stream, SaveOptions.DisableFormatting);
        }

        return FileContent.InMemory(content.Name, copy.ToArray());
    }
}
