using System.IO.Compression;

namespace Ham.Host;

/// <summary>Reads the zip that a server gives for a job, whole, before any of it is written.</summary>
internal static class JobArchive
{
    public static List<ReportFile> Read(byte[] zip)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(zip));
            return [.. archive.Entries.Where(entry => entry.Name != "").Select(Read)];
        }
        catch (InvalidDataException exception)
        {
            throw new HamException($"The server's answer is not a sound zip archive: {exception.Message}", exception);
        }
    }

    private static ReportFile Read(ZipArchiveEntry entry)
    {
        var path = entry.FullName;
        if (Path.IsPathRooted(path) || path.Split('/', '\\').Contains(".."))
        {
            throw new HamException($"The server's archive holds '{Names.Clip(path)}', which would land outside the folder.");
        }

        using var stream = entry.Open();
        using var content = new MemoryStream();
        stream.CopyTo(content);
        return new ReportFile(path, content.ToArray());
    }
}
