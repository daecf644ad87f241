namespace Ham.Engine;

/// <summary>A window's rows of the data, and how many follow it up to the next window's end.</summary>
internal sealed record WindowRows(int First, int Last, int Further);

/// <summary>A study's sample, found in the data. Its series are built when they are used and kept no longer, so a plan stays small.</summary>
internal sealed class PlannedSample
{
    private readonly MarketData data;
    private readonly SampleBuilder builder;
    private readonly SampleSpan span;
    private readonly int further;
    private readonly int? ownLags;
    private readonly WeakReference<Sample?> built = new(null);

    private PlannedSample(SampleEntry entry, MarketData data, SampleSpan span, int further = 0, string? windowOf = null, int? ownLags = null)
    {
        (Entry, this.data, this.span, this.further, this.ownLags) = (entry, data, span, further, ownLags);
        builder = ownLags is null ? SampleSpan.BuilderFor(entry, data) : new SampleBuilder(data, entry.Settings) { SoundLags = ownLags };
        FirstRow = ownLags is { } lags ? Math.Max(span.Asked, lags) : span.First;
        var observations = span.Last - FirstRow + 1 - builder.Lost;
        Info = new SampleInfo(entry.Name, data.DateAt(FirstRow), data.DateAt(span.Last), observations) { WindowOf = windowOf };
    }

    public SampleEntry Entry { get; }

    public SampleInfo Info { get; }

    /// <summary>The row of the data at which it starts.</summary>
    public int FirstRow { get; }

    public bool IsWindow => Info.WindowOf is not null;

    public Sample Sample
    {
        get
        {
            if (!built.TryGetTarget(out var sample))
            {
                sample = builder.BuildFrom(FirstRow, span.First, span.Last);
                built.SetTarget(sample);
            }

            return sample;
        }
    }

    public IEnumerable<Warning> Warnings =>
    [
        .. StartsLate ? [LateStartWarning] : Array.Empty<Warning>(),
        .. span.EarlyEnd is { } earlyEnd ? [earlyEnd] : Array.Empty<Warning>(),
        .. data.WarningsFor(FirstRow - Lags, span.Last),
        .. LookAhead is { } why ? [new Warning(WarningCodes.LookAhead, why)] : Array.Empty<Warning>(),
    ];

    private int Lags => ownLags ?? builder.Lags;

    private bool StartsLate => Entry.From is not null && FirstRow > span.Asked;

    private Warning LateStartWarning => new(
        WarningCodes.SampleShortened,
        $"The sample starts at {Info.From}, not {Entry.From}: the data starts at {data.DateAt(0)}, "
        + $"and the {LagReader} needs {Lags} earlier {(Lags == 1 ? "row" : "rows")}.");

    private string LagReader => ownLags switch
    {
        not null => "model",
        null when Lags > Entry.Settings.MovingAverage => "alignment",
        null => "moving average",
    };

    private string? LookAhead => Entry.Settings.Alignment?.LookAhead;

    public static PlannedSample Create(SampleEntry entry, MarketData data) => new(entry, data, SampleSpan.Locate(entry, data));

    /// <summary>The data's last <paramref name="rows"/> rows, for data that was made with room for every lag before them.</summary>
    public static PlannedSample OfLastRows(SampleEntry entry, MarketData data, int rows) =>
        new(entry, data, SampleSpan.Exactly(data.Length - rows, data.Length - 1));

    /// <summary>A sample's windows, which can be counted without being listed. They start where every model has its lags.</summary>
    public static IReadOnlyList<WindowRows> WindowRows(SampleEntry entry, MarketData data)
    {
        var (rolling, length, step) = entry.Windows!;
        var lost = SampleSpan.BuilderFor(entry, data).Lost;
        var span = SampleSpan.Locate(entry, data);
        var longestLag = entry.Models.Max(model => entry.Settings.OwnLagsOf(model.Model)) ?? 0;
        var (first, last) = (Math.Max(span.First, longestLag), span.Last);
        var rows = Math.Max(0, last - first + 1);
        if (length > rows || length - lost < SampleSpan.FewestRows)
        {
            throw new HamException($"A window's length must be from {SampleSpan.FewestRows + lost} to the sample's {rows} rows, not {length}.");
        }

        return new ComputedList<WindowRows>(1 + ((rows - length) / step), index =>
        {
            var end = first + length - 1 + (index * step);
            return new WindowRows(rolling ? end - length + 1 : first, end, Math.Min(step, last - end));
        });
    }

    public static PlannedSample Window(SampleEntry entry, MarketData data, WindowRows rows)
    {
        var own = entry with { Name = $"{entry.Name} to {data.DateAt(rows.Last)}", Brief = true };
        return new PlannedSample(own, data, SampleSpan.Exactly(rows.First, rows.Last), rows.Further, windowOf: entry.Name);
    }

    /// <summary>Why these rows cannot serve <paramref name="model"/>, with the remedy; null if they can.</summary>
    public string? Refuse(ConfiguredModel model)
    {
        var subject = $"model '{model.Model.Name}'";
        if (model.Model.NeedsDividend && data.Dividend is null)
        {
            return $"{subject} reads the dividend, and the data has none; name its column with --dividend, or with 'dividend' under 'data' in a study";
        }

        if (model.Model.SeriesNames.FirstOrDefault(name => !data.Series.ContainsKey(name)) is { } missing)
        {
            return $"{subject} reads the series '{missing}', and the data has none; "
                + $"name its column with --series {missing}=COLUMN, or with 'series' under 'data' in a study";
        }

        if (Entry.Settings.OwnLagsOf(model) is not { } lags)
        {
            return null;
        }

        if (LookAhead is not null)
        {
            return $"{subject} takes no alignment that looks ahead; set alignment to stated";
        }

        var rows = span.Last - Math.Max(span.Asked, lags) + 1 - builder.Lost;
        return rows >= SampleSpan.FewestRows
            ? null
            : $"{subject} needs {lags} earlier rows, which leaves {Math.Max(0, rows)} to fit; shorten its lags, or use longer data";
    }

    /// <summary>
    /// The rows that <paramref name="model"/> is fitted on. One with lags of its own starts at the first row that has them,
    /// and keeps this sample's last row, trends and constants.
    /// </summary>
    /// <exception cref="HamException">The model is refused, or its rows have a fault.</exception>
    public PlannedSample For(ConfiguredModel model)
    {
        if (Refuse(model) is { } refusal)
        {
            throw new HamException($"{char.ToUpperInvariant(refusal[0])}{refusal[1..]}.");
        }

        return Entry.Settings.OwnLagsOf(model) is { } lags ? WithLags(lags) : this;
    }

    /// <summary>Every row that has a return, which is the same for every model. A plugin's alignment chooses its rows itself.</summary>
    public PlannedSample AllReturns() => Entry.Settings.Alignment is null ? WithLags(1) : this;

    private PlannedSample WithLags(int lags)
    {
        var own = new PlannedSample(Entry, data, span, further, Info.WindowOf, lags);
        data.RequireSound(own.FirstRow - lags, span.Last);
        return own;
    }

    /// <summary>The same sample from another row on, which need have no lags, so that fits on different rows can be shown together.</summary>
    public Sample From(int row) => new SampleBuilder(data, Entry.Settings) { SoundLags = 0 }.BuildFrom(row, span.First, span.Last);

    /// <summary>Whether a row's return exists, which takes a sound row before it.</summary>
    public bool HasReturnAt(int row) => row > new LogSeries(data, span.First, span.Last).FirstSoundRow;

    /// <summary>A window's sample continued up to the next window's end; null under an alignment that looks ahead.</summary>
    public Sample? Continue(Sample window) =>
        LookAhead is null ? builder.BuildFrom(FirstRow, span.First, span.Last, further) with { Calibration = window } : null;

    /// <summary>The rows of <paramref name="sample"/> that are left after a burn-in, as results name them.</summary>
    public SampleInfo After(Sample sample, int burnIn) => burnIn > 0 && burnIn < sample.Length
        ? Info with { From = data.Frequency.Format(sample.Dates[burnIn]), Observations = sample.Length - burnIn }
        : Info;
}
