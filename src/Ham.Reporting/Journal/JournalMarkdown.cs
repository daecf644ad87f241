namespace Ham.Reporting;

/// <summary>The journal table in Markdown, in the same parts as for LaTeX. The decimal points line up in the text itself.</summary>
internal static class JournalMarkdown
{
    private const int ShortestRule = 4;

    public static string Render(JournalTable table) =>
        string.Join('\n', table.Parts.Select((part, index) => Render(part, table.CaptionOf(index))));

    private static string Render(JournalPart part, Phrase caption)
    {
        var headings = part.Rows.SelectMany(row => row.Lines.Select((_, line) => line == 0 ? row.Heading.Markdown : ""));
        var lines = part.Rows.SelectMany(row => row.Lines).ToList();
        List<List<string>> columns =
        [
            Padded("", headings, isCentred: false),
            .. part.Columns.Select((column, index) => Padded(Heading(column), Aligned(lines.ConvertAll(line => line[index])), isCentred: true)),
        ];
        var rows = columns[0].Select((_, line) => $"| {string.Join(" | ", columns.Select(column => column[line]))} |\n");
        return $"**Table.** {caption.Markdown}\n\n{string.Concat(rows)}\n*Notes:* {part.Notes.Markdown}\n";
    }

    /// <summary>Markdown has no heading that spans columns, so each names its own group.</summary>
    private static string Heading(JournalColumn column) =>
        Phrase.Text($"({column.Number}) {column.Heading}{(column.Group is null ? "" : $", {column.Group}")}").Markdown;

    private static IEnumerable<string> Aligned(List<JournalCell> cells)
    {
        var left = cells.Where(cell => !cell.IsWord).Select(cell => cell.Whole.Markdown.Length).DefaultIfEmpty(0).Max();
        return cells.Select(cell => cell.Whole.Markdown.PadLeft(left) + cell.Fraction.Markdown);
    }

    /// <summary>A column from its heading down, with the rule that sets its alignment.</summary>
    private static List<string> Padded(string heading, IEnumerable<string> cells, bool isCentred)
    {
        List<string> texts = [heading, .. cells];
        var width = Math.Max(ShortestRule, texts.Max(text => text.Length));
        var column = texts.ConvertAll(text => text.PadRight(width));
        column.Insert(1, ":".PadRight(width - 1, '-') + (isCentred ? ':' : '-'));
        return column;
    }
}
