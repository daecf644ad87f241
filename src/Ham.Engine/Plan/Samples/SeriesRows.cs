namespace Ham.Engine;

/// <summary>Moves a fit's series between samples that end on the same row.</summary>
internal static class SeriesRows
{
    /// <summary>The series on a sample of <paramref name="length"/> rows: cut at the front, or padded there with NaN that counts as burn-in.</summary>
    public static FittedSeries OnLast(this FittedSeries series, int length)
    {
        var added = length - series.Return.Count;
        IReadOnlyList<double> Move(IReadOnlyList<double> values) => [.. Enumerable.Repeat(double.NaN, Math.Max(0, added)), .. values.Skip(-added)];
        return added == 0 ? series : series with
        {
            BurnIn = Math.Max(0, series.BurnIn + added),
            Return = Move(series.Return),
            Fraction = series.Fraction is null ? null : Move(series.Fraction),
            Outputs = series.Outputs.ToDictionary(output => output.Key, output => Move(output.Value)),
        };
    }
}
