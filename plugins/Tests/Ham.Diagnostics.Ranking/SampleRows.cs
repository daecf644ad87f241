namespace Ham.Diagnostics.Ranking;

/// <summary>Names a row across samples that start on different dates. A plain series is one group with no name.</summary>
internal readonly record struct Row(string Group, DateOnly Date);

internal static class SampleRows
{
    public static Row[] RowsOf(Sample sample) => [.. sample.EachGroup.SelectMany(group => group.Rows.Dates.Select(date => new Row(group.Name, date)))];

    /// <summary>By the groups' names, so that their order in the file changes nothing.</summary>
    public static Row[] Sorted(IEnumerable<Row> rows) => [.. rows.OrderBy(row => row.Group, StringComparer.Ordinal).ThenBy(row => row.Date)];

    public static int[] GroupLengths(IEnumerable<Row> sorted) => [.. sorted.CountBy(row => row.Group).Select(group => group.Value)];

    /// <summary>The sample with each of its time series changed, under the same calibration.</summary>
    public static Sample Change(Sample sample, Func<SampleGroup, Sample> change) => sample.IsPanel
        ? Samples.Stack([.. sample.Groups.Select(group => (group.Name, change(group)))], sample.Calibration)
        : change(sample.EachGroup[0]);
}
