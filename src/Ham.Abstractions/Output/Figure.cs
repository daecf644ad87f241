namespace Ham.Abstractions;

/// <summary>How a layer is drawn.</summary>
public enum LayerKind
{
    /// <summary>A line through the points, broken at NaN.</summary>
    Line,

    /// <summary>A line that stays level until the next point.</summary>
    Steps,

    /// <summary>The area from <see cref="Layer.Y"/> up to <see cref="Layer.Upper"/>.</summary>
    Band,

    /// <summary>The whole height of the figure, wherever Y is above one half.</summary>
    Shade,

    /// <summary>A marker at each point.</summary>
    Points,

    /// <summary>A thin dashed line, for a level to compare with.</summary>
    Guide,

    /// <summary>A vertical bar at each position, from <see cref="Layer.Y"/> up to <see cref="Layer.Upper"/>.</summary>
    Ranges,
}

/// <summary>What the horizontal axis holds.</summary>
public enum AxisKind
{
    /// <summary>Numbers.</summary>
    Linear,

    /// <summary>Numbers, on a log scale if they are positive and span a wide range.</summary>
    Log,

    /// <summary>Dates, as <see cref="Figure.Days"/> gives them.</summary>
    Date,
}

/// <summary>One series of a figure.</summary>
/// <param name="Kind">How it is drawn.</param>
/// <param name="Label">Its entry in the legend; empty for none.</param>
/// <param name="X">The horizontal positions.</param>
/// <param name="Y">The values.</param>
public sealed record Layer(LayerKind Kind, string Label, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    /// <summary>The upper edge of a band, or of ranges.</summary>
    public IReadOnlyList<double>? Upper { get; init; }

    /// <summary>The small plot that it is drawn in, such as a group's name; null where the figure is one plot.</summary>
    public string? Panel { get; init; }
}

/// <summary>A figure as data. The reports choose the colours and the size.</summary>
/// <param name="Name">A short name for files and links.</param>
/// <param name="Title">The caption.</param>
/// <param name="Layers">The series.</param>
public sealed record Figure(string Name, string Title, IReadOnlyList<Layer> Layers)
{
    /// <summary>The name of the figure of a fit's fraction over time, which every report draws.</summary>
    public const string Fraction = "fraction";

    /// <summary>The name of the figure of a sample's price and fundamental, which every report draws.</summary>
    public const string Price = "price";

    /// <summary>What the horizontal axis holds.</summary>
    public AxisKind XAxis { get; init; }

    /// <summary>Names for the horizontal positions 0, 1, 2 and so on; null where they are numbers or dates.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>The horizontal axis's title.</summary>
    public string? XLabel { get; init; }

    /// <summary>The vertical axis's title.</summary>
    public string? YLabel { get; init; }

    /// <summary>Where to cut the vertical axis off, so that a few huge values do not flatten the rest.</summary>
    public double? YMaximum { get; init; }

    /// <summary>
    /// Adds the layers to the figure of the same name, and the title to its caption. From a sample's diagnostic,
    /// they go to that figure for every fit on the sample.
    /// </summary>
    public bool IsOverlay { get; init; }

    /// <summary>Dates as days since 1970-01-01.</summary>
    public static double[] Days(IEnumerable<DateOnly> dates) => [.. dates.Select(date => (double)(date.DayNumber - new DateOnly(1970, 1, 1).DayNumber))];
}
