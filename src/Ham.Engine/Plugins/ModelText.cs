namespace Ham.Engine;

/// <summary>Turns the bytes of a model file into its text.</summary>
internal static class ModelText
{
    /// <summary>Far more than any language takes, so that the language's own refusal, which has a line number, is the one seen.</summary>
    private const int MostBytes = Limits.StudyBytes;

    /// <summary>The file, or just enough of it to show that it is too large.</summary>
    public static byte[] Read(string path)
    {
        using var stream = DataFile.Open(path);
        var buffer = new byte[stream.CanSeek ? Math.Min(stream.Length, MostBytes + 1) : MostBytes + 1];
        return buffer[..stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
    }

    /// <exception cref="HamException">The content is too large, or is not UTF-8 or UTF-16.</exception>
    public static ModelSource Decode(string fileName, byte[] content)
    {
        if (content.Length > MostBytes)
        {
            throw new HamException($"{fileName}:1:1: the file is over {Limits.Megabytes(MostBytes)}, far too large for a model. Is it the data file?");
        }

        if (TextEncodings.Detect(content, null) is not { } encoding)
        {
            var sound = System.Text.Encoding.UTF8.GetString(content, 0, TextEncodings.FirstInvalidUtf8(content));
            var (line, column) = (1 + sound.Count('\n'), sound.Length - sound.LastIndexOf('\n'));
            throw new HamException($"{fileName}:{line}:{column}: the encoding is not UTF-8 or UTF-16; save the file as UTF-8.");
        }

        return new ModelSource(fileName, encoding.GetString(content).TrimStart('\uFEFF'));
    }
}
