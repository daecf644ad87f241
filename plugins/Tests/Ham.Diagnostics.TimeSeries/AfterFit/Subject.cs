namespace Ham.Diagnostics.TimeSeries;

/// <summary>A model on a sample, as a process for each group.</summary>
internal sealed class Subject
{
    /// <summary>A process's lanes come in multiples of this.</summary>
    public const int FewestLanes = BulkRandom.Group;

    private const int DrawsWithArrays = 32, DrawsOtherwise = 256;

    private readonly GroupParameters layout;

    public Subject(ConfiguredModel model, Sample sample)
    {
        (Model, Groups, IsPanel) = (model, sample.EachGroup, sample.IsPanel);
        layout = GroupParameters.Of(model.AllParameters, sample);
        Outline = Create(group: 0, FewestLanes);
    }

    public ConfiguredModel Model { get; }

    public IReadOnlyList<SampleGroup> Groups { get; }

    public bool IsPanel { get; }

    /// <summary>The first group's process, for what is the same in all.</summary>
    public IProcess Outline { get; }

    public IReadOnlyList<string> Series => Outline.SeriesNames;

    /// <summary>The first series, which the model's equations explain: the return, or the observed ones.</summary>
    public int Explained => Math.Max(1, Model.Parts.Observed.Count);

    /// <summary>The first series, which are in the data: those explained, and a market's price.</summary>
    public int InData => Model.Parts.IsMarket ? 2 : Explained;

    /// <summary>Why the model's state cannot be told from the data; null if it can.</summary>
    public string? WhyNoState => Outline.WhyNoDensity is { } obstacle ? $"no filter can tell the hidden variables from the data: {obstacle}" : null;

    /// <summary>How many draws of the parameters can be afforded, where each costs a pass over the sample or a set of futures.</summary>
    public int Draws => Outline.Elements > 1 ? DrawsWithArrays : DrawsOtherwise;

    /// <summary>The warning for a start from the data that no filter has checked; none where one has, or nothing is hidden.</summary>
    public IEnumerable<Warning> Unfiltered => WhyNoState is null
        ? []
        : [new("unfiltered-state", $"The start is only approximate, since {WhyNoState}. They were run along the data, with shocks from their own laws.")];

    public static int LanesFor(int paths) => (paths + FewestLanes - 1) / FewestLanes * FewestLanes;

    public IProcess Create(int group, int lanes) => Model.Parts.Process.Create(Groups[group].Rows, lanes);

    /// <summary>One group's parameters, from all the sample's.</summary>
    public double[] OwnOf(double[] all, int group) => IsPanel ? layout.Select(all, group) : all;

    /// <summary>One of the series <see cref="InData"/>, in the data's own units; NaN in a missing cell.</summary>
    public double[] Data(int group, int series)
    {
        var rows = Groups[group].Rows;
        return !Model.Parts.IsMarket ? [.. rows.Series[Series[series]]]
            : series == 0 ? [.. rows.Return.Select(detrended => detrended + rows.PriceDrift)]
            : [.. rows.Price.Select((detrended, row) => Math.Exp(detrended + rows.PriceIntercept + (row * rows.PriceDrift)))];
    }

    /// <summary>Each group's first row in the period that a user typed; -1 for a group with none.</summary>
    public int[] RowsOf(string date) =>
    [
        .. Groups.Select(group => group.Rows.Time.Parse(date) is var (first, last)
            ? group.Rows.Dates.ToList().FindIndex(day => day >= first && day <= last)
            : -1),
    ];

    /// <summary>Why the option <c>from</c> names no row; null if it does, or is not set.</summary>
    public string? RefuseFrom(OptionValues options)
    {
        if (!options.Has("from") || RowsOf(options.Text("from")).Any(row => row >= 0))
        {
            return null;
        }

        var (time, text) = (Groups[0].Rows.Time, options.Text("from"));
        var (first, last) = (Groups.Min(group => group.Rows.Dates[0]), Groups.Max(group => group.Rows.Dates[^1]));
        var fault = time.Parse(text) is null ? "is no date" : "is in no row of the sample";
        return $"'from' is '{text}', which {fault}; the sample runs from {time.Format(first)} to {time.Format(last)}";
    }
}
