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
        List<IReadOnlyList<string>> all = [columns, .. rows];
        foreach (var line in Unwrapped(all, numeric) ?? Wrapped(all, numeric))
        {
            output.WriteLine(line.TrimEnd());
        }

        output.WriteLine();
    }

    /// <summary>The layout of <see cref="Wrapped"/> for plain text that fits, since loading Spectre.Console takes a tenth of a whole fit's time.</summary>
    internal List<string>? Unwrapped(List<IReadOnlyList<string>> rows, int[] numeric)
    {
        var widths = new int[rows[0].Count];
        var total = 1;
        for (var j = 0; j < widths.Length; j++)
        {
            foreach (var row in rows)
            {
                widths[j] = Math.Max(Math.Max(widths[j], 1), IsNarrow(row[j]) ? row[j].Length : width);
            }

            total += widths[j] + 3;
        }

        string Join(IReadOnlyList<string> row) => "  " + string.Join("   ", row.Select((cell, j) => Array.IndexOf(numeric, j) >= 0 ? cell.PadLeft(widths[j]) : cell.PadRight(widths[j])));
        return total > width ? null : ["", Join(rows[0]), new string('─', total), .. rows[1..].ConvertAll(Join)];
    }

    /// <summary>Whether each character is one column wide: ASCII, and the dagger that marks a cut interval.</summary>
    private static bool IsNarrow(string cell) => Names.IsPlain(cell.Replace('†', ' '));

    internal List<string> Wrapped(List<IReadOnlyList<string>> rows, int[] numeric)
    {
        var columns = rows[0];
        var table = new Spectre.Console.Table().Border(TableBorder.Simple);
        for (var j = 0; j < columns.Count; j++)
        {
            table.AddColumn(new TableColumn(new Text(Names.Printable(columns[j]))) { Alignment = numeric.Contains(j) ? Justify.Right : Justify.Left });
        }

        foreach (var row in rows[1..])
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
        return [.. text.ToString().TrimEnd().Split('\n')];
    }
}
