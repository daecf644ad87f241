using System.Text;

namespace Ham.Reporting;

internal sealed record ReportFile(string Path, byte[] Content);

/// <summary>Everything that is drawn from a study's results, as files in memory.</summary>
internal static class ReportFiles
{
    public const string Page = "report.html";

    public static ReportFile RenderPage(StudyResults results) => File(Page, HtmlReport.Render(results, ResultFigures.All(results)));

    /// <param name="threads">With more than one, the page, the PDFs and the tables are made side by side.</param>
    public static List<ReportFile> Render(StudyResults results, int threads = 1)
    {
        var (figures, taken) = (ResultFigures.All(results), new HashSet<string>());
        var named = figures.ConvertAll(figure => (Figure: figure, Name: SafeName("figures", figure.Path, taken)));
        Func<List<ReportFile>>[] parts =
        [
            () => [File(Page, HtmlReport.Render(results, figures)), .. named.Select(item => File($"{item.Name}.svg", item.Figure.Svg))],
            () => named.ConvertAll(item => new ReportFile($"{item.Name}.pdf", PdfFigure.Render(item.Figure.Chart))),
            () => Tables(results),
        ];
        var files = new List<ReportFile>[parts.Length];
        new WorkContext(seed: 0, threads, CancellationToken.None).For(parts.Length, part => files[part] = parts[part]());
        return [.. files.SelectMany(part => part)];
    }

    private static List<ReportFile> Tables(StudyResults results)
    {
        var (files, names) = (new List<ReportFile>(), new HashSet<string> { "tables/all-tables" });
        var latex = new List<string>();
        foreach (var content in ResultTables.All(results))
        {
            var (name, table) = (SafeName("tables", content.Name, names), content.WithWarningColumn());
            files.Add(File($"{name}.csv", CsvTable.Render(table)));
            if (!content.IsCsvOnly)
            {
                files.Add(File($"{name}.tex", LatexTable.Render(content.ForReader().WithWarningColumn())));
                latex.Add($"{Path.GetFileName(name)}.tex");
            }
        }

        // Named last, so that a diagnostic labelled "journal" keeps its files' names.
        foreach (var table in JournalTable.All(results))
        {
            var name = SafeName("tables", $"journal {table.Sample}", names);
            files.Add(File($"{name}.tex", JournalLatex.Render(table, Path.GetFileName(name))));
            files.Add(File($"{name}.md", JournalMarkdown.Render(table)));
            latex.Add($"{Path.GetFileName(name)}.tex");
        }

        files.Add(File("tables/all-tables.tex", LatexTable.Document(latex)));
        return files;
    }

    /// <summary>A name of lower-case letters, digits and hyphens that no earlier file has, whatever the label held.</summary>
    private static string SafeName(string folder, string label, HashSet<string> taken)
    {
        var words = new string([.. label.ToLowerInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ')]).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var slug = words.Length == 0 ? "unnamed" : string.Join('-', words);
        var name = $"{folder}/{slug[..Math.Min(slug.Length, 120)]}";
        return Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? name : $"{name}-{copy}").First(taken.Add);
    }

    private static ReportFile File(string path, string text) => new(path, Encoding.UTF8.GetBytes(text));
}
