using System.Text;

namespace Ham.Reporting;

/// <summary>How wide LaTeX sets text in its default font, in ems. A guess errs on the wide side.</summary>
internal static class TextWidth
{
    private const double Digit = 0.5;
    private const double Widest = 1.03;

    /// <summary>A character that pdfLaTeX lacks is set as its code point, such as [U+1F600].</summary>
    private const double CodePoint = 5.6;

    private static readonly Dictionary<char, double> Known = new (string Letters, double Width)[]
    {
        ("il.,:;!'[]|‘’", 0.28), (" fj-", 0.34), ("rst()I", 0.395), ("cez", 0.445), ("0123456789ago/*†", Digit), ("bdhknpquvxyJS\"?$", 0.56),
        ("FLZEP", 0.69), ("wABCDGHKNOQRTUVXY+=<>&@−×_", 0.79), ("m#%", 0.84),
    }.SelectMany(set => set.Letters.Select(letter => (letter, set.Width))).ToDictionary();

    public static double Of(string text) => text.EnumerateRunes().Sum(Of);

    /// <summary>Lines no wider than <paramref name="width"/>, broken after a space, hyphen or underscore where there is one.</summary>
    public static List<string> Wrap(string text, double width)
    {
        List<string> lines = [];
        var line = "";
        foreach (var rune in text.EnumerateRunes())
        {
            while (rune.Value != ' ' && line.Length > 0 && Of(line) + Of(rune) > width)
            {
                var lastBreak = line.LastIndexOfAny([' ', '-', '_']);
                var end = lastBreak > 0 ? lastBreak + 1 : line.Length;
                lines.Add(line[..end].Trim());
                line = line[end..];
            }

            line += rune;
        }

        return [.. lines, line.Trim()];
    }

    private static double Of(Rune rune)
    {
        if (rune.IsBmp && Known.TryGetValue((char)rune.Value, out var width))
        {
            return width;
        }

        return LatexTable.CanSet(rune) ? Widest : CodePoint;
    }
}
