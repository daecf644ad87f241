using System.Globalization;
using CsvHelper;

namespace Ham.Reporting;

internal static class CsvTable
{
    /// <summary>Numbers keep every digit. Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static string Render(Table table)
    {
        var text = new StringWriter();
        using (var csv = new CsvWriter(text, CultureInfo.InvariantCulture))
        {
            foreach (var row in table.Rows.Prepend([.. table.Columns.Select(column => (Cell)column)]))
            {
                foreach (var cell in row)
                {
                    csv.WriteField(cell.Number is { } number ? $"{number:R}" : Inert(Names.Printable(cell.Text ?? "")));
                }

                csv.NextRecord();
            }
        }

        return text.ToString();
    }

    private static string Inert(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
}
