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

    /// <summary>A table folded under its title, which then needs no caption.</summary>
    public static XElement Folded(Table table) => Fold(table.Title, Table(ReportTable.Plain(table with { Title = "" })));

    public static XElement FoldedWithLength(ReportTable content) => Fold($"{content.Table.Title} ({content.Table.Rows.Count} rows)", Table(content));

    public static IEnumerable<XElement> Badges(IEnumerable<Warning> warnings) =>
        warnings.DistinctBy(warning => warning.Code).Select(warning => Tag("span.badge", Attribute("title", warning.Message), warning.Code));

    public static XElement? Messages(IEnumerable<Warning> warnings) => warnings.DistinctBy(warning => (warning.Code, warning.Message)).ToList() is [_, ..] distinct
        ? Tag("ul.messages", distinct.Select(warning => Tag("li", Tag("span.badge", warning.Code), " ", warning.Message)))
        : null;

    public static XElement Grid(IEnumerable<XElement> headings, IEnumerable<XElement> rows, string? caption = null) =>
        Tag("div.scroll", Tag("table", caption is null ? null : Tag("caption", caption), Tag("thead", Tag("tr", headings)), Tag("tbody", rows)));

    /// <summary>A table with its warnings beside their rows and in full below. A leading label is greyed where it repeats the row above.</summary>
    public static XElement Table(ReportTable content)
    {
        var table = content.Table;
        var columns = Enumerable.Range(0, table.Columns.Count).ToList();
        var (formats, numeric) = (columns.ConvertAll(j => Numbers.Column(table, j)), columns.ConvertAll(j => Numbers.IsNumeric(table, j)));
        var warned = content.RowWarnings.Any(warnings => warnings.Count > 0);
        XElement Row(IReadOnlyList<Cell> row, int i)
        {
            var repeated = i == 0 ? 0 : columns.TakeWhile(j => !numeric[j] && row[j] == table.Rows[i - 1][j]).Count();
            string Style(int j) => j < repeated ? "td.repeat" : numeric[j] ? "td.number" : table.Columns[j] == "reproduced" && row[j].Text != "yes" ? "td.missed" : "td";
            return Tag(i > 0 && repeated == 0 && row.Count > 2 && !numeric[1] ? "tr.first" : "tr", columns.Select(j => Tag(Style(j), formats[j](row[j]))), warned ? Tag("td", Badges(content.RowWarnings[i])) : null);
        }

        var headings = columns.Select(j => Tag(numeric[j] ? "th.number" : "th", table.Columns[j])).Concat(warned ? [Tag("th", "warnings")] : []);
        return Tag("div.table", Grid(headings, table.Rows.Select(Row), table.Title), table.Notes.Select(note => Tag("p.note", note)), Messages(content.RowWarnings.SelectMany(warnings => warnings)));
    }

    /// <summary>Figures inline, so that the page is one file and their text can be searched.</summary>
    public static XElement Figures(IEnumerable<ReportFigure> figures) => Tag("div.figures", figures.Select(figure =>
    {
        // Every drawing numbers its clip paths from one, and ids are shared across a page.
        var svg = XElement.Parse(figure.Svg);
        var prefix = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(figure.Svg)))[..12];
        foreach (var attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"c{prefix}-");
        }

        svg.SetAttributeValue("role", "img");
        return Tag("figure", svg, Tag("figcaption", Tag("strong", figure.Subject), $". {figure.Figure.Title}."));
    }));
}
