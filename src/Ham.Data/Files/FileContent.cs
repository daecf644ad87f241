namespace Ham.Data;

/// <summary>Bytes that can be read any number of times: a file, standard input, or what an archive holds.</summary>
/// <param name="Name">What messages call it.</param>
internal sealed record FileContent(string Name, Func<Stream> Open)
{
    public static FileContent InMemory(string name, ArraySegment<byte> bytes) =>
        new(name, () => new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false));

    /// <summary>Reads a stream of unknown length into memory, and gives up as soon as it passes the limit for a file.</summary>
    public static ArraySegment<byte> ReadWithinLimit(Stream stream, string name)
    {
        var whole = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (var count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
        {
            if (whole.Length + count > Limits.FileBytes)
            {
                throw TooLarge(name);
            }

            whole.Write(buffer, 0, count);
        }

        return new(whole.GetBuffer(), 0, (int)whole.Length);
    }

    public static HamException TooLarge(string name) =>
        new($"{name} holds more than the limit of {Limits.Megabytes(Limits.FileBytes)}; keep only the columns that you need.");

    public byte[] ReadStart(long most)
    {
        using var stream = Open();
        var start = new byte[Math.Min(stream.Length, most)];
        stream.ReadExactly(start);
        return start;
    }

    public byte[] ReadAll() => ReadStart(long.MaxValue);
}
