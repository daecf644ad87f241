using OxyPlot;
using OxyPlot.Axes;

namespace Ham.Reporting;

/// <summary>A figure's two axes. One that the figure leaves unnamed is named for what it holds.</summary>
internal static class FigureAxes
{
    private const int LongestCategory = 24;
    private const int Slanted = -35, Upright = -90;

    /// <summary>The room for a letter under the plot, with its share of the margins. Categories that need more are slanted.</summary>
    private const double LetterWidth = 7.5;

    /// <summary>The room for a slanted category. Those that have less are set upright.</summary>
    private const double SlantedWidth = 25;

    /// <summary>What the vertical axis and the margins take of a figure's width.</summary>
    private const double Margins = 70;

    /// <summary>The share of the range left at each end, so that the first and last marker stand clear of the frame.</summary>
    private const double MarkerRoom = 0.03;

    /// <summary>A constant is drawn as if it spanned this many times its size, so that its ticks have few digits.</summary>
    private const double FlatSpan = 10;

    /// <summary>Enough digits that the ticks of a series which hardly moves still differ.</summary>
    private const string TickFormat = "g9";

    public static Axis Horizontal(Figure figure, double width, bool isNumbered)
    {
        var (axis, contents) = figure.Categories is [_, ..] names ? (CategoryAxis(names, width), "category") : Scale(figure, width, isNumbered);
        axis.Position = AxisPosition.Bottom;
        axis.Title = FigureCanvas.Literal(figure.XLabel) ?? contents;
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 6;
        if (figure.Layers.Any(layer => layer.Kind is LayerKind.Points or LayerKind.Ranges))
        {
            axis.MinimumPadding = axis.MaximumPadding = MarkerRoom;
        }

        return axis;
    }

    /// <summary>The height that categories take where they are set upright.</summary>
    public static double UprightCategories(Figure figure, double width) => figure.Categories is [_, ..] names && Angle(names, width) == Upright
        ? names.Max(name => Shorten(name).Length) * LetterWidth
        : 0;

    public static Axis Vertical(Figure figure)
    {
        var (low, high) = VerticalRange(figure);
        return new LinearAxis
        {
            Position = AxisPosition.Left,
            Title = FigureCanvas.Literal(figure.YLabel) ?? FigureCanvas.Literal(OnlySeries(figure)) ?? "value",
            TitleClippingLength = 1,
            Minimum = low,
            Maximum = high,
            IntervalLength = 27,
            StringFormat = TickFormat,
            MinorTickSize = 0,
            AxisTitleDistance = 10,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#ECECEC"),
        };
    }

    private static string? OnlySeries(Figure figure)
    {
        var series = figure.Layers.Where(layer => layer.Kind is LayerKind.Line or LayerKind.Steps or LayerKind.Points).ToList();
        return series.Count == 1 ? series[0].Label : null;
    }

    private static (double Low, double High) VerticalRange(Figure figure)
    {
        var measured = figure.Layers.Where(layer => layer.Kind != LayerKind.Shade);
        var (low, highest) = Extent(measured.SelectMany(layer => new[] { layer.Y, layer.Upper ?? [] }));
        var high = Math.Clamp(figure.YMaximum ?? double.MaxValue, low, highest);
        var span = high > low ? high - low : FlatSpan * Math.Abs(high);
        var margin = Math.Max(0.04 * span, 1e-6 * Math.Max(1, Math.Abs(high)));
        return (low - margin, high + margin);
    }

    private static (double Low, double High) Extent(IEnumerable<IReadOnlyList<double>> lists)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in lists.SelectMany(values => values).Where(double.IsFinite))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        return low <= high ? (low, high) : (0, 0);
    }

    private static (Axis Axis, string Contents) Scale(Figure figure, double width, bool isNumbered)
    {
        var (first, last) = Extent(figure.Layers.Select(layer => layer.X));
        var interval = Math.Min(60, width / 5);
        if (figure.XAxis == AxisKind.Date && !isNumbered)
        {
            var calendar = new CalendarAxis(last - first, width - Margins);
            return (calendar, calendar.CountsYears ? "year" : "date");
        }

        return figure.XAxis switch
        {
            AxisKind.Date => (new LinearAxis { StringFormat = "0", MinimumMajorStep = 1, IntervalLength = interval }, "period"),
            AxisKind.Log when first > 0 && last > 20 * first => (new LogarithmicAxis(), "x"),
            _ => (new LinearAxis { StringFormat = TickFormat, IntervalLength = interval }, "x"),
        };
    }

    /// <summary>Where even upright names would overlap, only every few are written.</summary>
    private static LinearAxis CategoryAxis(IReadOnlyList<string> names, double width)
    {
        var labels = names.Select(name => FigureCanvas.Literal(Shorten(name)) ?? "").ToList();
        var step = Math.Ceiling(labels.Count * FigurePlot.FontSize / (width - Margins));
        return new LinearAxis
        {
            Minimum = -0.5,
            Maximum = labels.Count - 0.5,
            MajorStep = step,
            MinorStep = step,
            Angle = Angle(names, width),
            LabelFormatter = position => labels.ElementAtOrDefault((int)Math.Round(position)) ?? "",
        };
    }

    private static int Angle(IReadOnlyList<string> names, double width)
    {
        if (names.Count * (names.Max(name => Shorten(name).Length) + 1) * LetterWidth <= width)
        {
            return 0;
        }

        // A slanted name reaches past the edge of a narrow figure.
        return names.Count * SlantedWidth <= width && width > FigureFrame.Narrow.Width ? Slanted : Upright;
    }

    private static string Shorten(string name) => name.Length > LongestCategory ? $"{name[..(LongestCategory - 1)]}…" : name;
}
