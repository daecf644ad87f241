namespace Ham.Engine;

/// <summary>The rows that a sample takes of one time series: of the whole data, or of one group of a panel.</summary>
internal sealed class PlannedSeries
{
    private readonly SampleEntry entry;
    private readonly SampleBuilder builder;
    private readonly SampleSpan span;
    private readonly int? ownLags;

    /// <param name="group">The group's name; empty for a plain series.</param>
    public PlannedSeries(SampleEntry entry, string group, MarketData data, SampleSpan span)
        : this(entry, group, data, span, SampleSpan.BuilderFor(entry, data), ownLags: null)
    {
    }

    private PlannedSeries(SampleEntry entry, string group, MarketData data, SampleSpan span, SampleBuilder builder, int? ownLags)
    {
        (this.entry, Group, Data, this.span, this.builder, this.ownLags) = (entry, group, data, span, builder, ownLags);
        FirstRow = ownLags is { } lags ? Math.Max(span.Asked, lags) : span.First;
    }

    public string Group { get; }

    public MarketData Data { get; }

    /// <summary>The row of the data at which it starts.</summary>
    public int FirstRow { get; private init; }

    public int LastRow => span.Last;

    public int Length => LastRow - FirstRow + 1 - builder.Lost;

    public bool HasPrice => !builder.IsOfSystem;

    public Warning? LateStart => entry.From is null || FirstRow <= span.Asked ? null : new(
        WarningCodes.SampleShortened,
        $"The sample starts at {Data.DateAt(FirstRow)}, not {entry.From}: the data starts at {Data.DateAt(0)}, "
        + $"and the {LagReader} needs {Lags} earlier {(Lags == 1 ? "row" : "rows")}.");

    public Warning? EarlyEnd => span.EarlyEnd;

    public IEnumerable<Warning> DataWarnings => HasPrice ? Data.WarningsFor(FirstRow - Lags, LastRow) : Data.Warnings;

    /// <summary>Whether the first row's return exists, which takes a sound row before it.</summary>
    public bool HasFirstReturn => FirstRow > Data.FirstSoundRow(span.First);

    private int Lags => ownLags ?? builder.Lags;

    private string LagReader => ownLags switch
    {
        not null => "model",
        null when Lags > entry.Settings.MovingAverage => "alignment",
        null => "moving average",
    };

    public Sample Build(int further = 0) => builder.BuildFrom(FirstRow, span.First, LastRow, further);

    public int RowsAfter(int lags) => LastRow - Math.Max(span.Asked, lags) + 1 - builder.Lost;

    /// <summary>The rows from the first that has so many before it, with the same last row, trends and constants.</summary>
    /// <exception cref="HamException">The rows have a fault.</exception>
    public PlannedSeries WithLags(int lags, bool isOfSystem)
    {
        var own = new PlannedSeries(entry, Group, Data, span, new(Data, entry.Settings) { SoundLags = lags, IsOfSystem = isOfSystem }, lags);
        Data.RequireSound(own.FirstRow - lags, LastRow);
        return own;
    }

    /// <summary>The same from another row on, which need have no lags.</summary>
    public PlannedSeries From(int row) => row == FirstRow
        ? this
        : new(entry, Group, Data, span, new(Data, entry.Settings) { SoundLags = 0, IsOfSystem = !HasPrice }, ownLags: 0) { FirstRow = row };
}
