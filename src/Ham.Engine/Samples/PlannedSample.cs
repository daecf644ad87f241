namespace Ham.Engine;

/// <summary>A window's rows of the data, and how many follow it up to the next window's end.</summary>
internal sealed record WindowRows(int First, int Last, int Further);

/// <summary>A study's sample, found in the data.</summary>
internal sealed record PlannedSample(SampleEntry Entry, SampleInfo Info, Sample Sample, IReadOnlyList<Warning> Warnings)
{
    private const int FewestRows = 4;

    /// <summary>For a window, its sample continued up to the next window's end.</summary>
    public Sample? Continued { get; private init; }

    public static PlannedSample Create(SampleEntry entry, MarketData data)
    {
        var (first, last, warnings) = Locate(entry, data, new SampleBuilder(data, entry.Settings));
        return Create(entry, data, first, last, warnings);
    }

    public static List<WindowRows> WindowRows(SampleEntry entry, MarketData data)
    {
        var (builder, (rolling, length, step)) = (new SampleBuilder(data, entry.Settings), entry.Windows!);
        var (first, last, _) = Locate(entry, data, builder);
        if (length > last - first + 1 || length - builder.Lost < FewestRows)
        {
            throw new HamException($"A window's length must be from {FewestRows + builder.Lost} to the sample's {last - first + 1} rows, not {length}.");
        }

        return [.. Enumerable.Range(0, 1 + ((last - first + 1 - length) / step)).Select(k => first + length - 1 + (k * step))
            .Select(end => new WindowRows(rolling ? end - length + 1 : first, end, Math.Min(step, last - end)))];
    }

    public static PlannedSample Window(SampleEntry entry, MarketData data, WindowRows rows)
    {
        var window = Create(entry with { Name = $"{entry.Name} to {data.DateAt(rows.Last)}", Brief = true }, data, rows.First, rows.Last, []);
        return window with
        {
            Info = window.Info with { WindowOf = entry.Name },
            Continued = entry.Settings.Conventions.Alignment == Convention.Published ? null
                : new SampleBuilder(data, entry.Settings).Build(rows.First, rows.Last, rows.Further) with { Calibration = window.Sample },
        };
    }

    private static PlannedSample Create(SampleEntry entry, MarketData data, int first, int last, List<Warning> warnings)
    {
        var sample = new SampleBuilder(data, entry.Settings).Build(first, last);
        warnings.AddRange(data.WarningsFor(first, last));
        if (entry.Settings.Conventions.Alignment == Convention.Published)
        {
            warnings.Add(new(
                WarningCodes.LookAhead,
                "The published alignment explains each return with the fundamental of two periods later, which no trader could know. "
                + "Use it to reproduce the paper's tables; set alignment to stated for any other purpose."));
        }

        return new(entry, new SampleInfo(entry.Name, data.DateAt(first), data.DateAt(last), sample.Length), sample, warnings);
    }

    private static (int First, int Last, List<Warning> Warnings) Locate(SampleEntry entry, MarketData data, SampleBuilder builder)
    {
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

        var warnings = new List<Warning>();
        if (entry.From is not null && first > asked)
        {
            warnings.Add(new(
                WarningCodes.SampleShortened,
                $"The sample starts at {data.DateAt(first)}, not {entry.From}: the data starts at {data.DateAt(0)}, and the moving average needs {builder.Lags} earlier rows."));
        }

        if (entry.To is { } end && EndsEarly(frequency, data.Dates[last], end))
        {
            warnings.Add(new(WarningCodes.SampleShortened, $"The sample ends at {data.DateAt(last)}, not {end}: the usable data ends there."));
        }

        return (first, last, warnings);
    }

    private static bool EndsEarly(Frequency frequency, DateOnly last, DateBound end) =>
        frequency > Frequency.Weekly ? frequency.PeriodOf(end.Last) > frequency.PeriodOf(last) : end.Last.DayNumber - last.DayNumber >= 7;
}
