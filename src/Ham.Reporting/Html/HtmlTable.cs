using System.Xml.Linq;
using static Ham.Reporting.Html;

namespace Ham.Reporting;

/// <summary>Sets any table so that a screen and a printed page hold it. Widths are in ems, and err on the wide side.</summary>
internal static class HtmlTable
{
    /// <summary>A table with more rows starts folded. So does a shorter one under figures, which say the same at a glance.</summary>
    private const int MostRowsOpen = 80, MostRowsUnderFigures = 30;

    /// <summary>A table with no more rows is kept on one printed page.</summary>
    private const int MostRowsUnbroken = 15;

    /// <summary>A table with more rows is data for a program, and the page holds only <see cref="FirstRows"/> of it.</summary>
    private const int MostRows = 300, FirstRows = 10;

    /// <summary>What A4 holds at 6.5 points. The columns of a wider table come in blocks, each with the rows' labels.</summary>
    private const double WidestBlock = 78, WidestLabels = 36;

    private const double Digit = 0.58, Letter = 0.6, Padding = 0.9, WarningsWidth = 8;

    /// <summary>In letters. A longer word may break anywhere, and longer text gets a column wide enough to read.</summary>
    private const int LongestWord = 20, LongestLabel = 36;

    /// <summary>Notes and warnings say how far to trust the numbers, so they stay in view when the rows are folded.</summary>
    public static XElement Render(ReportTable content, bool isUnderFigures = false)
    {
        var startsFolded = content.Table.Rows.Count > (isUnderFigures ? MostRowsUnderFigures : MostRowsOpen);
        return startsFolded ? Tag("div.table", FoldedRows(content, below: []), Remarks(content)) : Whole(content);
    }

    /// <summary>A table folded under its title with all that belongs to it.</summary>
    public static XElement Folded(ReportTable content) => FoldedRows(content, Remarks(content));

    /// <summary>Every row, with its warnings beside it and in full below.</summary>
    public static XElement Whole(ReportTable content) => Rows(content.WithoutSharedLabels(), Remarks(content));

    /// <summary>A table that scrolls sideways on a narrow screen. On paper its type is as large as its width in ems allows.</summary>
    public static XElement Grid(IEnumerable<XElement> headings, IEnumerable<XElement> rows, double ems) => Tag(
        "div.scroll",
        Tag("table", Attribute("style", $"--ems: {Math.Ceiling(ems)}"), Tag("thead", Tag("tr", headings)), Tag("tbody", rows)));

    private static XElement FoldedRows(ReportTable content, XElement?[] below)
    {
        var (table, count) = (content.WithoutSharedLabels().Table, content.Table.Rows.Count);
        var shown = table with { Title = "" };
        if (count > MostRows)
        {
            shown = shown with { Rows = [.. table.Rows.Take(FirstRows)] };
            var where = $"These are the first {FirstRows} of {count} rows. All are in {ResultsFile.Name}, and as CSV in the folder tables.";
            below = [Tag("p.note", where), .. below];
        }

        return Fold($"{table.Title} ({Wording.Count(count, "row")})", Rows(content with { Table = shown }, below));
    }

    private static XElement Rows(ReportTable content, XElement?[] below)
    {
        var table = content.Table;
        var columns = Enumerable.Range(0, table.Columns.Count).Select(j => Column.Of(table, j)).ToList();
        var warnings = Marks([.. content.RowWarnings.Take(table.Rows.Count)]);
        var blocks = table.Rows.Count == 0 ? [] : Blocks(columns, WidestBlock - (warnings is null ? 0 : WarningsWidth));
        return Tag(
            table.Rows.Count <= MostRowsUnbroken ? "div.table short" : "div.table",
            table.Title == "" ? null : Tag("p.caption", table.Title),
            blocks.Select(block => Block(table, block, warnings)),
            blocks.Count == 0 && table.Notes.Count == 0 ? Tag("p.note", "None.") : null,
            below);
    }

    private static XElement?[] Remarks(ReportTable content) =>
        [.. content.Table.Notes.Select(note => Tag("p.note", note)), Messages(content.RowWarnings.SelectMany(row => row))];

    /// <summary>Null if no row has any. Down a long table, a warning that concerns every row would mark none out.</summary>
    private static List<IReadOnlyList<Warning>>? Marks(List<IReadOnlyList<Warning>> rows)
    {
        var common = rows.Count > MostRowsUnbroken ? rows[0].Where(warning => rows.TrueForAll(row => row.Contains(warning))).ToList() : [];
        var marks = rows.ConvertAll(IReadOnlyList<Warning> (row) => [.. row.Except(common)]);
        return marks.Exists(row => row.Count > 0) ? marks : null;
    }

    private static List<List<Column>> Blocks(List<Column> columns, double room)
    {
        var used = 0.0;
        var labels = columns.TakeWhile((column, j) => ((used += column.Width) <= WidestLabels && !column.IsNumeric) || j == 0).ToList();
        List<List<Column>> blocks = [[.. labels]];
        foreach (var column in columns.Skip(labels.Count))
        {
            if (blocks[^1].Count > labels.Count && blocks[^1].Sum(each => each.Width) + column.Width > room)
            {
                blocks.Add([.. labels]);
            }

            blocks[^1].Add(column);
        }

        return blocks;
    }

    /// <summary>A leading label is greyed where it repeats the row above.</summary>
    private static XElement Block(Table table, List<Column> columns, List<IReadOnlyList<Warning>>? warnings)
    {
        var hasNestedLabels = columns is [_, { IsNumeric: false }, _, ..];
        var key = KeyOf(columns);
        XElement Row(int i)
        {
            var repeated = i == 0 ? 0 : columns.TakeWhile(column => !column.IsNumeric && column.Texts[i] == column.Texts[i - 1]).Count();
            return Tag(
                i > 0 && repeated == 0 && hasNestedLabels ? "tr.first" : "tr",
                columns.Select((column, j) => column.Cell(i, isRepeated: j < repeated, isKey: j == key)),
                warnings is null ? null : Tag("td", Badges(warnings[i])));
        }

        var headings = columns.Select((column, j) => column.Head(isKey: j == key)).Concat(warnings is null ? [] : [Tag("th", "warnings")]);
        var width = columns.Sum(column => column.Width) + (warnings is null ? 0 : WarningsWidth);
        return Grid(headings, Enumerable.Range(0, table.Rows.Count).Select(Row), width);
    }

    /// <summary>The column that stays in view as the table scrolls: the last leading label that differs between rows, or a step's date.</summary>
    private static int KeyOf(List<Column> columns)
    {
        var labels = columns.TakeWhile(column => !column.IsNumeric).ToList();
        var lastVarying = labels.FindLastIndex(column => column.Texts.Distinct().Count() > 1);
        return columns.ElementAtOrDefault(labels.Count + 1) is { Heading: "date" } ? labels.Count + 1 : Math.Max(0, lastVarying);
    }

    /// <summary>A date, which a browser would break at its hyphens.</summary>
    private static bool IsDate(string text) => text is [>= '0' and <= '9', ..] && text.Contains('-') && !text.Contains(' ');

    private static int LongestWordOf(string text) => text.Split(' ').Max(word => word.Length);

    private static bool IsLong(string text) => text.Length > LongestLabel || LongestWordOf(text) > LongestWord;

    private sealed record Column(string Heading, List<string> Texts, bool IsNumeric, bool IsVerdict)
    {
        public double Width { get; } = Padding + Texts.Select(text => WidthOf(text, IsNumeric)).Append(WidthOf(Heading, isNumber: false)).Max();

        public static Column Of(Table table, int j)
        {
            var format = Numbers.Column(table, j);
            return new(table.Columns[j], [.. table.Rows.Select(row => format(row[j]))], Numbers.IsNumeric(table, j), table.KindOf(j) == ColumnKind.Verdict);
        }

        public XElement Head(bool isKey) => Element("th", Heading, IsNumeric ? "number" : null, isKey);

        public XElement Cell(int row, bool isRepeated, bool isKey)
        {
            var isMissed = IsVerdict && Texts[row] != ReferenceResult.Yes;
            return Element("td", Texts[row], isRepeated ? "repeat" : IsNumeric ? "number" : isMissed ? "missed" : null, isKey);
        }

        private static XElement Element(string name, string text, string? style, bool isKey)
        {
            var wrapping = IsLong(text) ? "long" : style != "number" && IsDate(text) ? "date" : null;
            string?[] classes = [style, wrapping, isKey ? "key" : null];
            var selector = string.Join(' ', classes.OfType<string>());
            return Tag(selector == "" ? name : $"{name}.{selector}", text);
        }

        private static double WidthOf(string text, bool isNumber)
        {
            if (IsLong(text))
            {
                return Letter * LongestWord;
            }

            return isNumber ? Digit * text.Length : Letter * LongestWordOf(text);
        }
    }
}
