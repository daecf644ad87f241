using OxyPlot;
using OxyPlot.Legends;

namespace Ham.Reporting;

/// <summary>Lays a figure out, for any format. The title is left to the caption.</summary>
internal static class FigurePlot
{
    public const double FontSize = 12;

    private const double PanelHeight = 130, LegendLine = 18;

    /// <summary>A legend's entry: its symbol with the space round it, and each letter.</summary>
    private const double EntryWidth = 46, LetterWidth = 7.5;

    public static int Height(Chart chart, FigureFrame frame)
    {
        var legend = LegendHeight(chart.Figure, frame);
        if (chart.Panels.Count > 0)
        {
            return (int)(legend + (PanelHeight * Math.Ceiling((double)chart.Panels.Count / Columns(chart, frame))));
        }

        // A narrow figure grows with its legend and its categories, or they would leave no room for the plot.
        var extra = Math.Max(0, legend - (2 * LegendLine)) + FigureAxes.UprightCategories(chart.Figure, frame.Width);
        return frame.Height + (frame.IsNarrow ? (int)extra : 0);
    }

    public static void Draw(Chart chart, FigureCanvas canvas, FigureFrame frame)
    {
        var page = new OxyRect(0, 0, frame.Width, Height(chart, frame));
        canvas.DrawRectangle(page, OxyColors.White, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
        if (chart.Panels.Count > 0)
        {
            DrawPanels(chart, canvas, frame);
            return;
        }

        var plot = Plot(chart, chart.Figure, frame.Width);
        plot.Legends.Add(Legend());
        if (frame.IsNarrow)
        {
            // Across the top, the vertical axis's title has more room and takes none from the plot's width.
            (plot.Title, plot.Axes[1].Title) = (plot.Axes[1].Title, null);
        }

        Render(plot, canvas, page);
    }

    private static void DrawPanels(Chart chart, FigureCanvas canvas, FigureFrame frame)
    {
        var (columns, top) = (Columns(chart, frame), LegendHeight(chart.Figure, frame));
        var width = (double)frame.Width / columns;
        Render(LegendAlone(chart, frame), canvas, new OxyRect(0, 0, frame.Width, frame.Height));
        foreach (var (index, panel) in chart.Panels.Index())
        {
            var plot = Plot(chart, panel, width);
            plot.Title = FigureCanvas.Literal(panel.Title);
            plot.Padding = new OxyThickness(2, 4, 12, 4);
            foreach (var axis in plot.Axes)
            {
                (axis.Title, axis.MajorTickSize, axis.AxisTickToLabelDistance) = (null, 3, 2);
            }

            Render(plot, canvas, new OxyRect(width * (index % columns), top + (PanelHeight * (index / columns)), width, PanelHeight));
        }
    }

    /// <summary>A plot with no points and no axes, of which only the legend shows.</summary>
    private static PlotModel LegendAlone(Chart chart, FigureFrame frame)
    {
        var empty = chart.Figure with { Layers = [.. chart.Figure.Layers.Select(layer => layer with { X = [], Y = [], Upper = [] })] };
        var plot = Plot(chart, empty, frame.Width);
        plot.PlotAreaBorderThickness = new OxyThickness(0);
        plot.Legends.Add(Legend());
        foreach (var axis in plot.Axes)
        {
            axis.IsAxisVisible = false;
        }

        return plot;
    }

    /// <summary>As few rows as the frame allows, filled as evenly as may be.</summary>
    private static int Columns(Chart chart, FigureFrame frame)
    {
        var rows = Math.Ceiling((double)chart.Panels.Count / frame.MostColumns);
        return (int)Math.Ceiling(chart.Panels.Count / rows);
    }

    private static double LegendHeight(Figure figure, FigureFrame frame)
    {
        var (lines, used) = (0, double.PositiveInfinity);
        foreach (var layer in figure.Layers.OrderBy(Depth).Where(layer => !string.IsNullOrWhiteSpace(layer.Label)))
        {
            var width = EntryWidth + (LetterWidth * layer.Label.Length);
            (lines, used) = used + width > frame.Width - EntryWidth ? (lines + 1, width) : (lines, used + width);
        }

        return lines == 0 ? 0 : LegendLine * (lines + 0.5);
    }

    private static PlotModel Plot(Chart chart, Figure figure, double width)
    {
        var plot = new PlotModel
        {
            DefaultFontSize = FontSize,
            TitleFontSize = FontSize,
            TitlePadding = 2,
            TitleClippingLength = 1,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinPlotArea,
            PlotAreaBorderColor = OxyColor.Parse("#666666"),
            Padding = new OxyThickness(4, 4, 18, 4),
        };
        var vertical = FigureAxes.Vertical(figure);
        plot.Axes.Add(FigureAxes.Horizontal(figure, width, chart.IsNumbered));
        plot.Axes.Add(vertical);

        var painter = new LayerPainter(vertical.Minimum, vertical.Maximum, chart.IsStacked);
        foreach (var layer in figure.Layers.OrderBy(Depth))
        {
            var series = painter.Paint(layer);
            series[0].Title = FigureCanvas.Literal(layer.Label);
            series.ForEach(plot.Series.Add);
        }

        return plot;
    }

    private static Legend Legend() => new()
    {
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = LegendPosition.TopLeft,
        LegendOrientation = LegendOrientation.Horizontal,
        LegendMargin = 2,
        LegendPadding = 4,
        LegendItemSpacing = 16,
        LegendLineSpacing = 3,
        LegendSymbolLength = 24,
    };

    private static void Render(IPlotModel plot, FigureCanvas canvas, OxyRect area)
    {
        plot.Update(updateData: true);
        plot.Render(canvas, area);
    }

    /// <summary>Areas go behind lines and points.</summary>
    private static int Depth(Layer layer) => layer.Kind switch
    {
        LayerKind.Shade => 0,
        LayerKind.Band => 1,
        _ => 2,
    };
}
