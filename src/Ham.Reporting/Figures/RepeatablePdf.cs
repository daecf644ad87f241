using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using PdfSharp.Pdf;

namespace Ham.Reporting;

/// <summary>
/// Saves equal drawings as equal bytes. PDFsharp has no setting against its dates and random names, so they are overwritten,
/// at the same length because the file indexes its parts by their offsets.
/// </summary>
internal static partial class RepeatablePdf
{
    /// <summary>PDF 1.4. pdfTeX warns of a figure in a version above 1.5.</summary>
    private const int OldestWithTransparency = 14;

    public static byte[] Save(PdfDocument document)
    {
        document.Version = OldestWithTransparency;
        document.Info.Creator = "Ham";
        document.Info.Elements.Remove("/CreationDate");
        using var stream = new MemoryStream();
        document.Save(stream);

        var text = Encoding.Latin1.GetString(stream.ToArray());
        text = Description().Replace(text, Blank);

        // pdfTeX warns of two figures on a page if both have a group, and they need none.
        text = PageGroup().Replace(text, Blank);

        // Tools that join PDFs take fonts of one name for one font, so each drawing's subset needs a name of its own.
        var anonymous = FileId().Replace(SubsetTag().Replace(text, ""), "");
        var hash = SHA256.HashData(Encoding.Latin1.GetBytes(anonymous));
        text = SubsetTag().Replace(text, found => string.Concat(hash.Take(found.Length).Select(value => (char)('A' + (value % 26)))));
        text = FileId().Replace(text, found => Convert.ToHexString(hash)[..found.Length]);
        return Encoding.Latin1.GetBytes(text);
    }

    private static string Blank(Match found) => new(' ', found.Length);

    [GeneratedRegex(@"/Group\s*<<[^>]*>>")]
    private static partial Regex PageGroup();

    [GeneratedRegex(@"<rdf:Description.*?</rdf:Description>", RegexOptions.Singleline)]
    private static partial Regex Description();

    [GeneratedRegex(@"(?<=/)[A-Z]{6}(?=\+Liberation)")]
    private static partial Regex SubsetTag();

    [GeneratedRegex(@"(?<=/ID\s*\[\s*<(?:[0-9A-F]{32}>\s*<)?)[0-9A-F]{32}")]
    private static partial Regex FileId();
}
