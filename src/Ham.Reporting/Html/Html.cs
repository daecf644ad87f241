using System.Xml.Linq;

namespace Ham.Reporting;

/// <summary>Builds pages as trees, so that a string can only ever become text.</summary>
internal static class Html
{
    /// <summary>An element from a name with an optional class, such as <c>td.number</c>.</summary>
    public static XElement Tag(string selector, params object?[] content)
    {
        var parts = selector.Split('.', 2);

        // The empty string stops an empty element from being written as <td/>, which HTML would leave open.
        var children = content.Select(item => item is string text ? Names.Printable(text) : item);
        return new XElement(parts[0], parts.Length > 1 ? Attribute("class", parts[1]) : null, children, parts[0] is "img" or "meta" or "link" ? null : "");
    }

    public static XAttribute Attribute(string name, string value) => new(name, Names.Printable(value));

    public static XElement Section(string id, string title, params object?[] content) => Tag("section", Attribute("id", id), Tag("h2", title), content);

    /// <summary>Content that starts folded under a line of summary.</summary>
    public static XElement Fold(string summary, params object?[] content) => Tag("details", Tag("summary", summary), content);

    public static XElement Folded(Table table) => HtmlTable.Folded(ReportTable.Plain(table));

    /// <summary>A table of any size. A long one starts folded, and of a very long one the page holds only the first rows.</summary>
    public static XElement Table(ReportTable content) => HtmlTable.Render(content);

    public static IEnumerable<XElement> Badges(IEnumerable<Warning> warnings) =>
        warnings.DistinctBy(warning => warning.Code).Select(warning => Tag("span.badge", Attribute("title", warning.Message), warning.Code));

    /// <summary>Each message once. Past the first few of a code, as a panel's groups can give, the rest are folded.</summary>
    public static XElement? Messages(IEnumerable<Warning> warnings)
    {
        static XElement Item(Warning warning) => Tag("li", Tag("span.badge", warning.Code), " ", warning.Message);
        static IEnumerable<XElement> Items(List<Warning> alike) => alike.Count <= FitText.MostMessagesOfACode
            ? alike.Select(Item)
            : [Item(alike[0]), Tag("li", Fold($"{alike.Count - 1} more of {alike[0].Code}", Tag("ul.messages", alike.Skip(1).Select(Item))))];
        var byCode = warnings.DistinctBy(warning => (warning.Code, warning.Message)).GroupBy(warning => warning.Code).ToList();
        return byCode.Count == 0 ? null : Tag("ul.messages", byCode.SelectMany(code => Items([.. code])));
    }

    /// <summary>Figures inline, so that the page is one file and their text can be searched. The style shows the drawing that suits the room.</summary>
    public static XElement Figures(IEnumerable<ReportFigure> figures) => Tag("div.figures", figures.Select(figure =>
    {
        var id = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(figure.Svg)))[..12];
        return Tag(
            figure.Chart.Panels.Count > 0 ? "figure.panels" : "figure",
            Inline(XElement.Parse(figure.Svg), "wide", id),
            Inline(SvgFigure.Draw(figure.Chart, FigureFrame.Narrow), "narrow", id),
            Tag("figcaption", Tag("strong", figure.Subject), $". {figure.Chart.Figure.Title}."));
    }));

    private static XElement Inline(XElement svg, string size, string id)
    {
        // Every drawing numbers its clip paths from one, and ids are shared across a page.
        foreach (var attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{size[0]}{id}-");
        }

        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("class", size);
        return svg;
    }
}
