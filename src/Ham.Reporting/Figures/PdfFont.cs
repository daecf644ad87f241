using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Ham.Reporting;

/// <summary>Liberation Sans, which Ham carries so that a PDF does not depend on the machine's fonts.</summary>
internal sealed class PdfFont : IFontResolver
{
    private const string Face = "LiberationSans-Regular";

    /// <summary>Stands in for a letter that the font lacks.</summary>
    private const string EmptyBox = "□";

    static PdfFont() => GlobalFontSettings.FontResolver = new PdfFont();

    public static XFont OfSize(double size) => new(Face, size, XFontStyleEx.Regular, XPdfFontOptions.UnicodeDefault);

    public static string Drawable(string text, XFont font)
    {
        bool IsInFont(Rune letter) => letter.IsBmp && GlyphHelper.GlyphIndexFromCodePoint(letter.Value, font) != 0;
        return string.Concat(text.EnumerateRunes().Select(letter => IsInFont(letter) ? letter.ToString() : EmptyBox));
    }

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(Face);

    public byte[] GetFont(string faceName)
    {
        using var resource = typeof(PdfFont).Assembly.GetManifestResourceStream($"{Face}.ttf")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
