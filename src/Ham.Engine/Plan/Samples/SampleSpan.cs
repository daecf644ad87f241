namespace Ham.Engine;

/// <summary>The rows of the data from which a sample takes its trends and constants.</summary>
/// <param name="Asked">The row of the study's <c>from</c>.</param>
/// <param name="First">The first row from there on that has the moving average's lags.</param>
/// <param name="EarlyEnd">The warning that the data ends before the study's <c>to</c>, if it does.</param>
internal sealed record SampleSpan(int Asked, int First, int Last, Warning? EarlyEnd)
{
    public const int FewestRows = 4;

    public static SampleSpan Exactly(int first, int last) => new(first, first, last, EarlyEnd: null);

    /// <summary>Where every model has lags of its own, a fault in rows that only the moving average would read stops nothing.</summary>
    public static SampleBuilder BuilderFor(SampleEntry entry, MarketData data)
    {
        var haveOwnLags = entry.Models.Count > 0 && entry.Models.All(model => model.Model.Parts.Lags is not null);
        return new SampleBuilder(data, entry.Settings) { SoundLags = haveOwnLags ? 0 : null, IsOfSystem = entry.HasOnlySystems || !data.HasPrice };
    }

    public static SampleSpan Locate(SampleEntry entry, MarketData data, int fewestRows = FewestRows)
    {
        var builder = BuilderFor(entry, data);
        var extent = $"{data.Source} runs from {data.DateAt(0)} to {data.DateAt(data.Length - 1)}";
        var (asked, last) = RowsAsked(entry, data);
        if (last < asked)
        {
            throw new HamException($"No rows lie from {entry.From?.ToString() ?? "the start"} to {entry.To?.ToString() ?? "the end"}: {extent}. Change from and to.");
        }

        var first = Math.Max(asked, builder.Lags);
        var rows = last - first + 1 - builder.Lost;
        if (rows < fewestRows)
        {
            throw new HamException(
                $"The sample is too short: {data.DateAt(asked)} to {data.DateAt(last)} leaves {Math.Max(0, rows)} rows after the lags. {extent}; widen the dates or use longer data.");
        }

        data.RequireSound(first - (builder.SoundLags ?? builder.Lags), last);
        var earlyEnd = InTimeOf(data, entry.To, "to") is { } end && EndsEarly(data.Frequency, data.Dates[last], end)
            ? new Warning(WarningCodes.SampleShortened, $"The sample ends at {data.DateAt(last)}, not {end}: the usable data ends there.")
            : null;
        return new(asked, first, last, earlyEnd);
    }

    /// <summary>The rows that are left for the model with the longest lags; zero or less if there are none.</summary>
    public static int RowsAfterLags(SampleEntry entry, MarketData data)
    {
        var (builder, (asked, last)) = (BuilderFor(entry, data), RowsAsked(entry, data));
        return last - Math.Max(asked, Math.Max(builder.Lags, entry.LongestOwnLag)) + 1 - builder.Lost;
    }

    /// <summary>The first and the last row from <c>from</c> to <c>to</c>. A system's data end with its last observation.</summary>
    private static (int First, int Last) RowsAsked(SampleEntry entry, MarketData data)
    {
        var frequency = data.Frequency;
        var (start, end) = (InTimeOf(data, entry.From, "from"), InTimeOf(data, entry.To, "to"));

        // A month, quarter or year belongs to the sample if any of its days does. A fiscal one has none after its close.
        var from = start is { } bound && frequency > Frequency.Weekly ? frequency.StartOf(frequency.PeriodOf(bound.First)) : start?.First;
        bool ClosedBefore(DateOnly date) =>
            start is { Precision: Frequency.Daily } day && data.MonthsToFiscalClose is { } months && date.AddMonths(months) <= day.First;
        var first = from is null ? 0 : Array.FindIndex(data.Dates, date => date >= from && !ClosedBefore(date));
        var last = end is { } to ? Array.FindLastIndex(data.Dates, date => date <= to.Last) : data.Length - 1;
        var observed = entry.HasOnlySystems ? entry.Observed.Where(data.Series.ContainsKey).Select(name => data.Series[name]) : [];
        var lastObserved = observed.Max(values => (int?)Array.FindLastIndex(values, value => !double.IsNaN(value)));
        return (first < 0 ? data.Length : first, Math.Min(last, lastObserved ?? last));
    }

    private static DateBound? InTimeOf(MarketData data, DateBound? bound, string key) => bound is not { } given ? null
        : given.In(data.Frequency) ?? throw new HamException(data.Frequency == Frequency.Numbered
            ? $"{key} must be the number of a period, not '{given}': {data.Source} has no dates, and runs from {data.Extent}."
            : $"{key} must be a date such as {DateBound.Forms}, not '{given}'.");

    private static bool EndsEarly(Frequency frequency, DateOnly last, DateBound end) =>
        frequency > Frequency.Weekly ? frequency.PeriodOf(end.Last) > frequency.PeriodOf(last) : end.Last.DayNumber - last.DayNumber >= 7;
}
