namespace Ham.Engine;

internal static class SampleRows
{
    /// <summary>The rows past each group's burn-in.</summary>
    public static IEnumerable<int> RowsAfter(this Sample sample, int burnIn) =>
        sample.EachGroup.SelectMany(group => Enumerable.Range(group.Start, group.Rows.Length).Skip(burnIn));
}
