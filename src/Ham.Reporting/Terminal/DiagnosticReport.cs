namespace Ham.Reporting;

/// <summary>Diagnostics that a command was asked for by name, in the terminal.</summary>
internal static class DiagnosticReport
{
    /// <summary>A longer table would push the estimates out of a terminal's memory, and only its ends are shown.</summary>
    private const int MostRows = 300, RowsAtEachEnd = 12;

    public static void Write(TerminalWriter writer, IReadOnlyList<DiagnosticResult> results)
    {
        var withText = results.Where(HasText).ToList();
        foreach (var result in withText)
        {
            var subject = result.Model is null ? $"on {result.Sample}" : $"of {result.Model} by {result.Estimator} on {result.Sample}";
            var hasNamesakes = withText.Count(other => other.Label == result.Label) > 1;
            writer.Line();
            writer.Line($"== {result.Label}{(hasNamesakes ? $" {subject}" : "")} ==");
            if ((result.Reason ?? result.Answer) is { } sentence)
            {
                writer.Paragraph(sentence);
                writer.Line();
            }

            foreach (var table in result.Tables)
            {
                TerminalReport.Table(writer, Shortened(table));
            }

            foreach (var warning in result.Warnings)
            {
                writer.Paragraph($"{warning.Code}: {warning.Message}");
            }
        }

        foreach (var label in results.Select(result => result.Label).Except(withText.Select(result => result.Label)))
        {
            writer.Line($"{label} has figures alone, which the report draws.");
        }
    }

    private static bool HasText(DiagnosticResult result) => (result.Reason ?? result.Answer) is not null || result.Tables.Count > 0 || result.Warnings.Count > 0;

    private static Table Shortened(Table table) => table.Rows.Count <= MostRows ? table : table with
    {
        Rows = [.. table.Rows.Take(RowsAtEachEnd), .. table.Rows.TakeLast(RowsAtEachEnd)],
        Notes = [$"These are the first and last {RowsAtEachEnd} of {table.Rows.Count} rows. --json and --out give them all.", .. table.Notes],
    };
}
