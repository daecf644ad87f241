namespace Ham.Engine;

internal static class SampleRows
{
    /// <summary>The rows past each group's burn-in.</summary>
    public static IEnumerable<int> RowsAfter(this Sample sample, int burnIn) =>
        sample.EachGroup.SelectMany(group => Enumerable.Range(group.Start, group.Rows.Length).Skip(burnIn));

    /// <summary>A row as a message names it.</summary>
    public static string DayAt(this Sample sample, int row)
    {
        var day = sample.Time.IsNumbered ? $"period {sample.Time.Format(sample.Dates[row])}" : $"{sample.Dates[row]:O}";
        return sample.IsPanel ? $"{day} in group '{Names.Clip(sample.Groups.Last(group => group.Start <= row).Name)}'" : day;
    }
}
