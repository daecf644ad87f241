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
        var haveOwnLags = entry.Models.Count > 0 && entry.Models.All(model => model.Model.Model is IOwnLagsModel);
        return new SampleBuilder(data, entry.Settings) { SoundLags = haveOwnLags ? 0 : null };
    }

    public static SampleSpan Locate(SampleEntry entry, MarketData data)
    {
        var builder = BuilderFor(entry, data);
        var frequency = data.Frequency;
        var extent = $"{data.Source} runs from {data.DateAt(0)} to {data.DateAt(data.Length - 1)}";

        // A month, quarter or year belongs to the sample if any of its days does.
        var from = entry.From is { } bound && frequency > Frequency.Weekly ? frequency.StartOf(frequency.PeriodOf(bound.First)) : entry.From?.First;
        var asked = from is null ? 0 : Array.FindIndex(data.Dates, date => date >= from);
        var last = entry.To is { } to ? Array.FindLastIndex(data.Dates, date => date <= to.Last) : data.Length - 1;
        if (asked < 0 || last < asked)
        {
            throw new HamException($"No rows lie from {entry.From?.ToString() ?? "the start"} to {entry.To?.ToString() ?? "the end"}: {extent}. Change from and to.");
        }

        var first = Math.Max(asked, builder.Lags);
        if (last - first + 1 - builder.Lost is var rows and < FewestRows)
        {
            throw new HamException(
                $"The sample is too short: {data.DateAt(asked)} to {data.DateAt(last)} leaves {Math.Max(0, rows)} rows after the lags. {extent}; widen the dates or use longer data.");
        }

        data.RequireSound(first - (builder.SoundLags ?? builder.Lags), last);
        var earlyEnd = entry.To is { } end && EndsEarly(frequency, data.Dates[last], end)
            ? new Warning(WarningCodes.SampleShortened, $"The sample ends at {data.DateAt(last)}, not {end}: the usable data ends there.")
            : null;
        return new(asked, first, last, earlyEnd);
    }

    private static bool EndsEarly(Frequency frequency, DateOnly last, DateBound end) =>
        frequency > Frequency.Weekly ? frequency.PeriodOf(end.Last) > frequency.PeriodOf(last) : end.Last.DayNumber - last.DayNumber >= 7;
}
