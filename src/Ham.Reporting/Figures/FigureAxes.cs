using OxyPlot;
using OxyPlot.Axes;

namespace Ham.Reporting;

/// <summary>A figure's two axes. One that the figure leaves unnamed is named for what it holds.</summary>
internal static class FigureAxes
{
    private const int LongestCategory = 24;

    /// <summary>The room for a letter under the plot, with its share of the margins. Categories that need more are slanted.</summary>
    private const double LetterWidth = 7.5;

    /// <summary>The room for a slanted category. Those that have less are set upright.</summary>
    private const double SlantedWidth = 25;

    /// <summary>Longer spans are drawn in years, because OxyPlot's date axis does not put its ticks on round ones.</summary>
    private const double LongestSpanInDates = 4;

    private const double DaysInYear = 365.2425;

    public static Axis Horizontal(Figure figure, double width)
    {
        var (axis, contents) = figure.Categories is [_, ..] names ? (CategoryAxis(names, width), "category") : Scale(figure);
        axis.Position = AxisPosition.Bottom;
        axis.Title = FigureCanvas.Literal(figure.XLabel) ?? contents;
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 6;
        return axis;
    }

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
            MinorTickSize = 0,
            AxisTitleDistance = 10,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#ECECEC"),
        };
    }

    public static double[] DatePositions(IReadOnlyList<double> days, Axis axis)
    {
        var epoch = DateTimeAxis.ToDouble(DateTime.UnixEpoch);
        return [.. days.Select(day => axis is DateTimeAxis ? day + epoch : DateTime.UnixEpoch.Year + (day / DaysInYear))];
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
        var margin = Math.Max(0.04 * (high - low), 1e-6 * Math.Max(1, Math.Abs(high)));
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

    private static (Axis Axis, string Contents) Scale(Figure figure)
    {
        var (first, last) = Extent(figure.Layers.Select(layer => layer.X));
        var years = (last - first) / DaysInYear;
        var dateFormat = years >= 0.7 ? "yyyy-MM" : "yyyy-MM-dd";
        return figure.XAxis switch
        {
            AxisKind.Date when years >= LongestSpanInDates => (new LinearAxis { StringFormat = "0", MajorStep = RoundYears(years) }, "year"),
            AxisKind.Date => (new DateTimeAxis { StringFormat = dateFormat, IntervalLength = 90 }, "date"),
            AxisKind.Log when first > 0 && last > 20 * first => (new LogarithmicAxis(), "x"),
            _ => (new LinearAxis(), "x"),
        };
    }

    private static LinearAxis CategoryAxis(IReadOnlyList<string> names, double width)
    {
        var labels = names.Select(name => FigureCanvas.Literal(Shorten(name)) ?? "").ToList();
        var fitsAcross = labels.Count * (labels.Max(label => label.Length) + 1) * LetterWidth <= width;
        var slant = labels.Count * SlantedWidth <= width ? -35 : -90;
        return new LinearAxis
        {
            Minimum = -0.5,
            Maximum = labels.Count - 0.5,
            MajorStep = 1,
            MinorStep = 1,
            Angle = fitsAcross ? 0 : slant,
            LabelFormatter = position => labels.ElementAtOrDefault((int)Math.Round(position)) ?? "",
        };
    }

    private static string Shorten(string name) => name.Length > LongestCategory ? $"{name[..(LongestCategory - 1)]}…" : name;

    private static int RoundYears(double years) => Array.Find([1, 2, 5, 10, 20, 50, 100, 200, 500, 1000], step => years / step <= 10);
}
