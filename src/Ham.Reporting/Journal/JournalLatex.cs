namespace Ham.Reporting;

/// <summary>The journal table for LaTeX, with booktabs alone. Each fit has two columns, which meet at the decimal point.</summary>
internal static class JournalLatex
{
    /// <summary>LaTeX holds back only so many floats, 18 in older releases.</summary>
    private const int FloatsHeld = 16;

    private const string EndOfRow = @" \\";

    /// <summary>The first part has the label <c>tab:NAME</c>, and the second <c>tab:NAME:2</c>.</summary>
    public static string Render(JournalTable table, string name)
    {
        List<string> lines = [@"% Needs \usepackage{booktabs}."];
        foreach (var (index, part) in table.Parts.Index())
        {
            if (index > 0 && index % FloatsHeld == 0)
            {
                lines.Add(@"\clearpage");
            }

            lines.AddRange(Float(part, table.CaptionOf(index), index == 0 ? $"tab:{name}" : $"tab:{name}:{index + 1}"));
        }

        return string.Join('\n', lines) + "\n";
    }

    private static string[] Float(JournalPart part, Phrase caption, string label)
    {
        var layout = new JournalLayout(part);
        return
        [
            @"\begin{table}[htbp]",
            @"\centering",
            $@"\caption{{{caption.Tex}}}",
            $@"\label{{{label}}}",
            part.IsSmall ? @"\medskip\footnotesize" : @"\medskip",
            $@"\setlength{{\tabcolsep}}{{{Ems(JournalLayout.ColumnGap / 2)}}}",
            $@"\sbox0{{\begin{{tabular}}{{l*{{{part.Columns.Count}}}{{r@{{}}l}}}}",
            @"\toprule",
            .. Headings(part, layout),
            @"\midrule",
            .. Body(part),
            .. Spacer(layout),
            @"\bottomrule",
            @"\end{tabular}}",
            @"\usebox0\par\smallskip",
            $@"\parbox{{\wd0}}{{\footnotesize\emph{{Notes:}} {part.Notes.Tex}}}",
            @"\end{table}",
        ];
    }

    private static IEnumerable<string> Headings(JournalPart part, JournalLayout layout)
    {
        if (layout.Groups.Count > 0)
        {
            yield return Line("", layout.Groups.Select(group => Centred(Stacked(group.Heading), group.Count)));
            yield return string.Concat(layout.Groups.Select(group => $@"\cmidrule(lr){{{(2 * group.First) + 2}-{(2 * (group.First + group.Count)) + 1}}}"));
        }

        yield return Line("", layout.Columns.Select(column => Centred(Stacked(column.Heading))));
        yield return Line("", part.Columns.Select(column => Centred($"({column.Number})")));
    }

    private static IEnumerable<string> Body(JournalPart part)
    {
        foreach (var (index, row) in part.Rows.Index())
        {
            if (index > 0 && part.Rows[index - 1].IsParameter)
            {
                yield return row.IsParameter ? @"\addlinespace[2pt]" : @"\midrule";
            }

            yield return Line(RowHeading(row.Heading), row.Values.Select(Halves));
            if (row.Errors is not null)
            {
                yield return Line("", row.Errors.Select(Halves));
            }
        }
    }

    /// <summary>TeX gives all of a wide heading's excess to the right half, which would push the numbers off centre.</summary>
    private static string[] Spacer(JournalLayout layout)
    {
        static string Space(double width) => $@"\hspace*{{{Ems(width)}}}";
        var row = Line(Space(layout.RowHeadings), layout.Columns.Select(column => $"{Space(column.Left)}&{Space(column.Right)}"));
        return ["% An empty row, which sets the columns' least widths.", row, @"\noalign{\vskip-\arraystretch\normalbaselineskip}"];
    }

    private static string RowHeading(Phrase heading) => JournalLayout.Wraps(heading)
        ? $@"\parbox[b]{{{Ems(JournalLayout.WidestRowHeading)}}}{{\raggedright\strut {heading.Tex}\strut}}"
        : heading.Tex;

    private static string Halves(JournalCell cell) => cell.IsWord ? Centred(cell.Whole.Tex) : $"{cell.Whole.Tex}&{cell.Fraction.Tex}";

    private static string Centred(string tex, int fits = 1) => $@"\multicolumn{{{2 * fits}}}{{c}}{{{tex}}}";

    private static string Stacked(IReadOnlyList<string> lines) => lines is [var only]
        ? LatexTable.Escape(only)
        : $@"\begin{{tabular}}[b]{{@{{}}c@{{}}}}{string.Join(@"\\", lines.Select(LatexTable.Escape))}\end{{tabular}}";

    private static string Line(string heading, IEnumerable<string> cells) => string.Join(" & ", cells.Prepend(heading)) + EndOfRow;

    private static string Ems(double width) => $"{width:0.##}em";
}
