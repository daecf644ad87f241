namespace Ham.Engine;

internal sealed record FinishedFit(FitTask Task, FitResult Result);

/// <summary>One sample's finished fits, shown together on the rows of the longest.</summary>
internal sealed class SampleResults(PlannedSample planned, IReadOnlyList<FinishedFit> fits)
{
    private readonly PlannedSample shown = planned.Covering([.. fits.Select(fit => fit.Task.Sample)]);

    public IReadOnlyList<FinishedFit> Finished => fits;

    public bool IsBrief => planned.Entry.Brief;

    /// <summary>The parameters of the first fit's model, with those of each group.</summary>
    public IReadOnlyList<Parameter> Parameters => fits is [var first, ..] ? first.Task.Model.Model.AllParameters : [];

    public IEnumerable<FitResult> Fits() => fits.Select(fit => IsBrief ? fit.Result.InBrief() : Shown(fit, fit.Result.Series));

    public IEnumerable<FitMeasures> Measures() =>
        FitMeasures.Of(shown.Sample, fits.Select(fit => Shown(fit, fit.Task.Restore(fit.Result)?.Series)));

    public SampleSeries Series()
    {
        var rows = shown.Sample;
        var observed = planned.Entry.Observed.Where(rows.Series.ContainsKey).ToDictionary(name => name, IReadOnlyList<double> (name) => rows.Series[name]);
        var series = new SampleSeries(planned.Info.Name, rows.IsDetrended, Figure.Days(rows.Dates), [], [], [])
        {
            Observed = observed.Count == 0 ? null : observed,
            Groups = rows.IsPanel ? [.. rows.Groups.Select(group => new GroupRows(group.Name, group.Start, group.Rows.Length))] : null,
            Numbered = rows.Time.IsNumbered,
        };
        var returns = shown == planned ? rows.Return : shown.WithoutFirstReturns(rows.Return);
        return rows.HasPrice ? series with { Price = rows.Price, Fundamental = rows.Fundamental, Return = returns } : series;
    }

    /// <summary>Which rows of <see cref="Series"/> a fit counts: the last of each group.</summary>
    public List<int> RowsCounted(FitResult fit) => shown.IsPanel
        ? [.. Counted(fits.Single().Task.Sample, fit.Sample.Observations)]
        : [.. Enumerable.Range(0, shown.Members[0].Length).TakeLast(fit.Sample.Observations)];

    /// <summary>Each group has the same burn-in, or as much of it as it has rows.</summary>
    private IEnumerable<int> Counted(PlannedSample own, int observations)
    {
        var burnIn = 0;
        while (own.Members.Sum(member => Math.Max(0, member.Length - burnIn)) > observations)
        {
            burnIn++;
        }

        return shown.Sample.Groups.Zip(own.Members, (group, member) => Enumerable.Range(group.Start, group.Rows.Length).TakeLast(member.Length - burnIn))
            .SelectMany(rows => rows);
    }

    private FitResult Shown(FinishedFit fit, FittedSeries? series) => (fit.Result with { Series = series }).Move(fit.Task.Sample.Lengths(), shown.Lengths());
}
