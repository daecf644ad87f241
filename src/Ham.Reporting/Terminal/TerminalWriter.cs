using Spectre.Console;

namespace Ham.Reporting;

/// <summary>Text and tables for a terminal or a pipe. Nothing is parsed as markup, so users' text stays text.</summary>
internal sealed class TerminalWriter(TextWriter output, bool isTerminal)
{
    private readonly int width = isTerminal ? Math.Max(40, System.Console.WindowWidth) : 160;

    public void Line(string text = "") => output.WriteLine(Names.Printable(text));

    /// <summary>A paragraph wrapped under its first line.</summary>
    public void Paragraph(string text, string indent = "  ")
    {
        var line = "";
        foreach (var word in text.Split(' '))
        {
            if (line.Length + word.Length >= Math.Min(width, 110) && line.Trim().Length > 0)
            {
                Line(line.TrimEnd());
                line = indent;
            }

            line += word + " ";
        }

        Line(line.TrimEnd());
    }

    /// <summary>A table in which the columns listed in <paramref name="numeric"/> are aligned right.</summary>
    public void Table(IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<string>> rows, params int[] numeric)
    {
        var table = new Spectre.Console.Table().Border(TableBorder.Simple);
        for (var j = 0; j < columns.Count; j++)
        {
            table.AddColumn(new TableColumn(new Text(Names.Printable(columns[j]))) { Alignment = numeric.Contains(j) ? Justify.Right : Justify.Left });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Names.Printable(cell))));
        }

        var text = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width;
        console.Profile.Capabilities.Unicode = true;
        console.Write(table);
        foreach (var line in text.ToString().TrimEnd().Split('\n'))
        {
            output.WriteLine(line.TrimEnd());
        }

        output.WriteLine();
    }
}
