using System.Text;

namespace Ham.Data;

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
