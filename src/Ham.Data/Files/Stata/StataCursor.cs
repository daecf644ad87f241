using System.Text;

namespace Ham.Data;

/// <summary>A place in a .dta file, from which fields are read in the file's byte order.</summary>
/// <param name="legacy">The encoding of text that is not UTF-8, as Stata wrote it before version 14.</param>
internal sealed class StataCursor(string name, byte[] bytes, Encoding legacy)
{
    public bool BigEndian { get; set; }

    public long Position { get; set; }

    public long Remaining => bytes.Length - Position;

    public HamException Damaged() => new($"{name} is a Stata file that is damaged or cut short; save it again, or export it as CSV.");

    public ReadOnlySpan<byte> Take(long count)
    {
        if (Position < 0 || count < 0 || count > Remaining)
        {
            throw Damaged();
        }

        Position += count;
        return bytes.AsSpan((int)(Position - count), (int)count);
    }

    /// <summary>An integer of up to eight bytes, without a sign unless it has all eight.</summary>
    public long Integer(int width)
    {
        var field = Take(width);
        long value = 0;
        for (var i = 0; i < width; i++)
        {
            value = (value << 8) | field[BigEndian ? i : width - 1 - i];
        }

        return value;
    }

    /// <summary>A text that ends at its first zero byte or at the end of its field.</summary>
    public string Text(long width)
    {
        var field = Take(width);
        var end = field.IndexOf((byte)0);
        var text = end < 0 ? field : field[..end];
        return (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : legacy).GetString(text);
    }

    public string[] Texts(int count, int width) => [.. Enumerable.Range(0, count).Select(_ => Text(width))];

    public void Expect(string tags)
    {
        if (Text(tags.Length) != tags)
        {
            throw Damaged();
        }
    }
}
