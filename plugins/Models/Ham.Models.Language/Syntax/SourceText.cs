using System.Text;

namespace Ham.Models.Language;

/// <summary>A file's lines, and how a message points into them.</summary>
internal sealed class SourceText(ModelSource source)
{
    private const int LongestExcerpt = 100;
    private const int LongestMessage = 600;

    public string Name => source.FileName;

    public IReadOnlyList<string> Lines { get; } = source.Text.TrimStart('\uFEFF').Split(["\r\n", "\n", "\r", "\u0085", "\u2028"], StringSplitOptions.None);

    /// <exception cref="HamException">The file is over the limit.</exception>
    public void RequireSmall()
    {
        if (Encoding.UTF8.GetByteCount(source.Text) <= Limits.Bytes)
        {
            return;
        }

        var (index, room) = (0, Limits.Bytes);
        for (; index < Lines.Count - 1 && Encoding.UTF8.GetByteCount(Lines[index]) < room; index++)
        {
            room -= Encoding.UTF8.GetByteCount(Lines[index]) + 1;
        }

        var place = new Place(index + 1, Math.Min(room, Lines[index].Length) + 1, 1);
        throw new HamException(Quote(place, $"the file passes the limit of {Limits.Bytes / 1024} KB here. Is it a model file?"));
    }

    /// <summary>The place, the message, the line, and a caret under the fault.</summary>
    public string Quote(Place place, string message)
    {
        var line = Lines[place.Line - 1];
        var column = Math.Min(place.Column - 1, line.Length);
        var start = line.Length <= LongestExcerpt ? 0 : Math.Max(0, column - (LongestExcerpt / 2));
        var end = Math.Min(line.Length, start + LongestExcerpt);
        var before = start > 0 ? "..." : "";
        var excerpt = before + string.Concat(line[start..end].Select(letter => char.IsControl(letter) ? ' ' : letter)) + (end < line.Length ? "..." : "");
        var caret = new string(' ', before.Length + column - start) + new string('^', Math.Max(1, Math.Min(place.Length, end - column)));
        var number = $"{place.Line,5}";
        var text = message.Length > LongestMessage ? message[..LongestMessage] + "..." : message;
        return $"{Name}:{place.Line}:{place.Column}: {text}\n{number} | {excerpt}\n{new string(' ', number.Length)} | {caret}";
    }
}
