using System.Text;

namespace Ham.Reporting;

/// <summary>Tables that need only booktabs. With graphicx too, one that is wider than the text shrinks to fit.</summary>
internal static class LatexTable
{
    /// <summary>A float cannot break across pages, so a longer table is split.</summary>
    private const int LinesPerFloat = 47;
    private const int WrapAt = 44;

    /// <summary>About what a landscape page holds in the footnote size.</summary>
    private const int LettersPerLine = 155;

    /// <summary>The share of a wrapped line that whole words fill.</summary>
    private const double RaggedFill = 0.75;

    private const string ShrinkToFit = "\\ifdim\\ifdefined\\resizebox\\wd0\\else0pt\\fi>\\linewidth\\resizebox{\\linewidth}{!}{\\usebox0}\\else\\usebox0\\fi\n";

    /// <summary>Accented Latin letters that LaTeX's default font encoding lacks.</summary>
    private const string Unavailable = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

    private static readonly Dictionary<char, string> Symbols = new (string Letters, string Commands)[]
    {
        ("\\~^<>|", @"\textbackslash{} \textasciitilde{} \textasciicircum{} \textless{} \textgreater{} \textbar{}"),
        ("&%$#_{}[]*`\"-", @"\& \% \$ \# \_ \{ \} {[} {]} {*} \textasciigrave{} \texttt{\char34} -{}"),
        ("−…µ²±≤≥∞∪–—‘’“”€£", @"$-$ \ldots{} $\mu$ $^2$ $\pm$ $\le$ $\ge$ $\infty$ $\cup$ -- --- ` ' `` '' \texteuro{} \pounds{}"),
    }.SelectMany(set => set.Letters.Zip(set.Commands.Split(' ')))
        .Concat(GreekLetters.Tex.Select(letter => (letter.Key, $"${letter.Value}$")))
        .ToDictionary();

    public static string Render(Table table)
    {
        var columns = Enumerable.Range(0, table.Columns.Count).ToList();
        var formats = columns.ConvertAll(j => Numbers.Column(table, j));
        var wrapped = columns.ConvertAll(j => table.Rows.Any(row => row[j].Text?.Length > WrapAt));
        var letters = columns.Where(j => !wrapped[j]).Sum(j => 3 + table.Rows.Select(row => formats[j](row[j]).Length).Append(HeadingLines(table.Columns[j]).Max(line => line.Length)).Max());
        var share = Math.Clamp((1 - ((double)letters / LettersPerLine)) / Math.Max(1, wrapped.Count(wraps => wraps)), 0.2, 0.5);
        var (size, density) = (((double)letters / LettersPerLine) + (wrapped.Contains(true) ? 0.2 : 0)) switch
        {
            <= 1 => ("\\footnotesize", 1),
            <= 1.3 => ("\\scriptsize\\setlength{\\tabcolsep}{3pt}", 1.15),
            _ => ("\\tiny\\setlength{\\tabcolsep}{2pt}", 1.5),
        };
        var layout = string.Concat(columns.Select(j => wrapped[j] ? $"p{{{share:0.00}\\linewidth}}" : Numbers.IsNumeric(table, j) ? "r" : "l"));
        string Show(Cell cell, int j) => cell.Number is null ? (wrapped[j] ? @"\parbox[t]{\linewidth}{\raggedright " + Escape(formats[j](cell)) + @"\strut}" : Escape(formats[j](cell)))
            : $"${formats[j](cell).Replace("e-", @"\mathrm{e}{-}").Replace("e+", @"\mathrm{e}")}$";
        var pages = Pages(table, wrapped.Contains(true) ? (int)(density * RaggedFill * share * LettersPerLine) : int.MaxValue, (int)(density * LinesPerFloat));
        var text = new StringBuilder();
        foreach (var page in pages)
        {
            text.Append($"\\begin{{table}}[htbp]\n\\centering{size}\n{Caption(table.Title, continued: page != pages[0])}\n\\smallskip\n\\sbox0{{\\begin{{tabular}}{{{layout}}}\n\\toprule\n")
                .Append(string.Join(" & ", table.Columns.Select(Heading))).Append(" \\\\\n\\midrule\n")
                .AppendJoin("", page.Select(row => string.Join(" & ", row.Select(Show)) + " \\\\\n"))
                .Append("\\bottomrule\n\\end{tabular}}\n").Append(ShrinkToFit)
                .AppendJoin("", table.Notes.Select(note => $"\\par\\smallskip\\parbox{{0.9\\linewidth}}{{{Escape(note)}}}\n"))
                .Append("\\end{table}\n").Append(page == pages[^1] ? "" : "\\clearpage\n");
        }

        return text.ToString();
    }

    /// <summary>A document that compiles all the tables from within their folder.</summary>
    public static string Document(IEnumerable<string> files) =>
        "\\documentclass{article}\n\\usepackage[landscape,margin=15mm]{geometry}\n\\usepackage{booktabs,graphicx}\n\\begin{document}\n"
        + string.Concat(files.Select(file => $"\\input{{{file}}}\\clearpage\n")) + "\\end{document}\n";

    /// <summary>A character that pdfLaTeX cannot set is written as its code point, so the file always compiles.</summary>
    public static string Escape(string text) => string.Concat($" {Names.Printable(text)}".Replace(" '", " ‘")[1..].EnumerateRunes().Select(rune =>
        rune.IsBmp && Symbols.TryGetValue((char)rune.Value, out var command) ? command
        : CanSet(rune) ? rune.ToString()
        : $"{{[}}U+{rune.Value:X4}{{]}}"));

    public static bool CanSet(Rune rune)
    {
        var isLatin = rune.IsAscii || (rune.Value is >= 0xC0 and <= 0x17F && !Unavailable.Contains((char)rune.Value));
        return isLatin || (rune.IsBmp && Symbols.ContainsKey((char)rune.Value));
    }

    /// <summary>A title that has a paper's own number gets no second one.</summary>
    private static string Caption(string title, bool continued) => (Escape(title) + (continued ? " (continued)" : "")) is var text && title.StartsWith("Table ", StringComparison.Ordinal)
        ? $"{{\\normalsize {text}\\par}}"
        : $"{(continued ? "\\addtocounter{table}{-1}\n" : "")}\\caption{{{text}}}";

    private static string Heading(string column) => HeadingLines(column) is [var first, var second] ? $"\\shortstack{{{Escape(first)}\\\\{Escape(second)}}}" : Escape(column);

    private static string[] HeadingLines(string column)
    {
        var words = column.Split(' ');
        var half = words.Length / 2;
        return column.Length <= 12 || half == 0 ? [column] : [string.Join(' ', words[..half]), string.Join(' ', words[half..])];
    }

    /// <summary>Pages of about equal length, so that no row is left alone on the last.</summary>
    private static List<List<IReadOnlyList<Cell>>> Pages(Table table, int lettersPerWrappedLine, int linesPerPage)
    {
        int Height(IReadOnlyList<Cell> row) => 1 + (row.Max(cell => cell.Text?.Length ?? 0) / lettersPerWrappedLine);
        var (room, total) = (Math.Max(1, linesPerPage - table.Notes.Sum(note => 1 + (note.Length / 150))), (double)table.Rows.Sum(Height));
        var (even, lines) = (total / Math.Ceiling(total / room), 0);
        List<List<IReadOnlyList<Cell>>> pages = [[]];
        foreach (var row in table.Rows)
        {
            if ((lines >= even || lines + Height(row) > room) && pages[^1].Count > 0)
            {
                pages.Add([]);
                lines = 0;
            }

            lines += Height(row);

            pages[^1].Add(row);
        }

        return pages;
    }
}
