using System.IO.Compression;

namespace Ham.Data;

internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "\0the end of the stream\0"u8;

    /// <summary>
    /// The decompressor takes a file that is cut short for a whole one. So one more gzip member is put after the file,
    /// and comes out intact only if the file ended where it should.
    /// </summary>
    public static FileContent Unpack(FileContent content)
    {
        using var marked = new MemoryStream();
        marked.Write(content.ReadAll());
        using (var member = new GZipStream(marked, CompressionMode.Compress, leaveOpen: true))
        {
            member.Write(EndMark);
        }

        marked.Position = 0;
        var damaged = $"{content.Name} is a gzip file that is damaged or cut short; get it again.";
        try
        {
            using var unpacked = new GZipStream(marked, CompressionMode.Decompress);
            var bytes = FileContent.ReadWithinLimit(unpacked, content.Name);
            return bytes.AsSpan().EndsWith(EndMark) ? FileContent.InMemory(content.Name, bytes[..^EndMark.Length]) : throw new HamException(damaged);
        }
        catch (InvalidDataException exception)
        {
            throw new HamException(damaged, exception);
        }
    }
}
