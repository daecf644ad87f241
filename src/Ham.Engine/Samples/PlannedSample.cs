namespace Ham.Engine;

/// <summary>A window's rows of the data, and how many follow it up to the next window's end.</summary>
internal sealed record WindowRows(int First, int Last, int Further);

/// <summary>A study's sample, found in the data. Its series are built when they are used and kept no longer, so a plan stays small.</summary>
internal sealed class PlannedSample
{
    private const int FewestRows = 4;

    private readonly MarketData data;
    private readonly SampleBuilder builder;
    private readonly WindowRows rows;
    private readonly IReadOnlyList<Warning> shortened;
    private readonly WeakReference<Sample?> built = new(null);

    private PlannedSample(SampleEntry entry, MarketData data, WindowRows rows, IReadOnlyList<Warning> shortened, string? windowOf = null)
    {
        (Entry, this.data, this.rows, this.shortened) = (entry, data, rows, shortened);
        builder = new SampleBuilder(data, entry.Settings);
        var observations = rows.Last - rows.First + 1 - builder.Lost;
        Info = new SampleInfo(entry.Name, data.DateAt(rows.First), data.DateAt(rows.Last), observations) { WindowOf = windowOf };
    }

    public SampleEntry Entry { get; }

    public SampleInfo Info { get; }

    public bool IsWindow => Info.WindowOf is not null;

    public Sample Sample
    {
        get
        {
            if (!built.TryGetTarget(out var sample))
            {
                sample = builder.Build(rows.First, rows.Last);
                built.SetTarget(sample);
            }

            return sample;
        }
    }

    public IEnumerable<Warning> Warnings => [.. shortened, .. data.WarningsFor(rows.First - builder.Lags, rows.Last), .. LooksAhead ? [LookAheadWarning] : Array.Empty<Warning>()];

    private bool LooksAhead => Entry.Settings.Conventions.Alignment == Convention.Published;

    private static Warning LookAheadWarning => new(
        WarningCodes.LookAhead,
        "The published alignment explains each return with the fundamental of two periods later, which no trader could know. "
        + "Use it to reproduce the paper's tables; set alignment to stated for any other purpose.");

    public static PlannedSample Create(SampleEntry entry, MarketData data)
    {
        var (first, last, warnings) = Locate(entry, data, new SampleBuilder(data, entry.Settings));
        return new(entry, data, new WindowRows(first, last, Further: 0), warnings);
    }

    /// <summary>A sample's windows, which can be counted without being listed.</summary>
    public static IReadOnlyList<WindowRows> WindowRows(SampleEntry entry, MarketData data)
    {
        var (builder, (rolling, length, step)) = (new SampleBuilder(data, entry.Settings), entry.Windows!);
        var (first, last, _) = Locate(entry, data, builder);
        if (length > last - first + 1 || length - builder.Lost < FewestRows)
        {
            throw new HamException($"A window's length must be from {FewestRows + builder.Lost} to the sample's {last - first + 1} rows, not {length}.");
        }

        return new ComputedList<WindowRows>(1 + ((last - first + 1 - length) / step), index =>
        {
            var end = first + length - 1 + (index * step);
            return new WindowRows(rolling ? end - length + 1 : first, end, Math.Min(step, last - end));
        });
    }

    public static PlannedSample Window(SampleEntry entry, MarketData data, WindowRows rows)
    {
        var own = entry with { Name = $"{entry.Name} to {data.DateAt(rows.Last)}", Brief = true };
        return new PlannedSample(own, data, rows, [], windowOf: entry.Name);
    }

    /// <summary>A window's sample continued up to the next window's end; null under an alignment that looks ahead.</summary>
    public Sample? Continue(Sample window) => LooksAhead ? null : builder.Build(rows.First, rows.Last, rows.Further) with { Calibration = window };

    /// <summary>The rows of <paramref name="sample"/> that are left after a burn-in, as results name them.</summary>
    public SampleInfo After(Sample sample, int burnIn) => burnIn > 0 && burnIn < sample.Length
        ? Info with { From = data.Frequency.Format(sample.Dates[burnIn]), Observations = sample.Length - burnIn }
        : Info;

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

        data.RequireSound(first - builder.Lags, last);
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
