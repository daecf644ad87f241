namespace Ham.Service;

/// <summary>What was read from a study's data, so that a wrong column or span shows before anything runs.</summary>
/// <param name="Summary">The file, its frequency, span and groups, and the column of each role.</param>
/// <param name="Remarks">Empty cells, rows that a sample leaves out, and the reader's notes and warnings.</param>
/// <param name="Cells">The first and last rows under <paramref name="Header"/>. A missing value is null.</param>
internal sealed record DataPreview(string Summary, int Rows, IReadOnlyList<string> Remarks, IReadOnlyList<string> Header, IReadOnlyList<string?[]> Cells)
{
    private const int RowsAtEachEnd = 3, MostRemarks = 20;

    public static DataPreview Of(MarketData data, Study study)
    {
        var columns = Columns(data);
        var ends = Enumerable.Range(0, data.Length).Where(row => row < RowsAtEachEnd || row >= data.Length - RowsAtEachEnd);
        IEnumerable<string> remarks =
        [
            .. EmptyCells(data),
            .. study.Samples.Select(Span).OfType<string>(),
            .. data.Notes.Concat(data.AllWarnings().Select(warning => warning.Message)).Select(StudyAdvice.Reword),
        ];
        return new(
            data.Summary,
            data.Length,
            [.. remarks.Take(MostRemarks)],
            columns.ConvertAll(column => column.Name),
            [.. ends.Select(row => columns.Select(column => column.Cell(row)).ToArray())]);
    }

    private static List<(string Name, Func<int, string?> Cell)> Columns(MarketData data)
    {
        List<(string Name, Func<int, string?> Cell)> columns = [];
        if (data.IsPanel)
        {
            columns.Add(("group", row => data.Groups.First(group => (row -= group.Data.Length) < 0).Name));
        }

        columns.Add((data.Frequency == Frequency.Numbered ? "period" : "date", data.DateAt));
        (string Name, double[]? Values)[] levels = [("price", data.Price), ("dividend", data.Dividend), ("fundamental", data.Fundamental)];
        foreach (var (name, values) in levels.Concat(data.Series.Select(series => (series.Key, (double[]?)series.Value))))
        {
            if (values is [_, ..])
            {
                columns.Add((name, row => double.IsFinite(values[row]) ? FormattableString.Invariant($"{values[row]:G8}") : null));
            }
        }

        return columns;
    }

    private static IEnumerable<string> EmptyCells(MarketData data)
    {
        var counts = data.Series.Select(series => (Name: series.Key, Count: series.Value.Count(double.IsNaN))).Where(series => series.Count > 0).ToList();
        return counts.Count == 0 ? [] : [$"Empty cells: {string.Join(", ", counts.Select(series => $"{series.Count:N0} of {series.Name}"))}."];
    }

    private static string? Span(SampleEntry sample)
    {
        var bounds = $"{(sample.From is { } from ? $" from {from}" : "")}{(sample.To is { } to ? $" to {to}" : "")}";
        return bounds == "" ? null : $"The sample '{Names.Clip(sample.Name)}' takes only the rows{bounds}.";
    }
}
