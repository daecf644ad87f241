namespace Ham.Engine;

internal sealed record FinishedFit(FitTask Task, FitResult Result);

/// <summary>One sample's finished fits, shown together on the rows of the longest.</summary>
internal sealed class SampleResults(PlannedSample planned, IReadOnlyList<FinishedFit> fits)
{
    private readonly int firstRow = fits.Aggregate(planned.FirstRow, (first, fit) => Math.Min(first, fit.Task.Sample.FirstRow));

    public bool IsBrief => planned.Entry.Brief;

    /// <summary>Not kept, since a study can have thousands of windows.</summary>
    private Sample Rows => firstRow == planned.FirstRow ? planned.Sample : planned.From(firstRow);

    public IEnumerable<FitResult> Fits()
    {
        if (IsBrief)
        {
            return fits.Select(fit => fit.Result.InBrief());
        }

        var length = Rows.Length;
        return fits.Select(fit => fit.Result with { Series = fit.Result.Series?.OnLast(length) });
    }

    public IEnumerable<FitMeasures> Measures()
    {
        var rows = Rows;
        return FitMeasures.Of(rows, fits.Select(fit => fit.Result with { Series = fit.Task.Restore(fit.Result)?.Series?.OnLast(rows.Length) }));
    }

    public SampleSeries Series()
    {
        var rows = Rows;
        var returns = firstRow == planned.FirstRow || planned.HasReturnAt(firstRow) ? rows.Return : rows.Return.SetItem(0, double.NaN);
        return new SampleSeries(planned.Info.Name, rows.IsDetrended, Figure.Days(rows.Dates), rows.Price, rows.Fundamental, returns);
    }
}
