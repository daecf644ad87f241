using OxyPlot;
using OxyPlot.Legends;

namespace Ham.Reporting;

/// <summary>Lays a figure out, for any format. The title is left to the caption.</summary>
internal static class FigurePlot
{
    public const double FontSize = 12;

    public static void Draw(Figure figure, FigureCanvas canvas, double width, double height)
    {
        var plot = new PlotModel
        {
            DefaultFontSize = FontSize,
            PlotAreaBorderColor = OxyColor.Parse("#666666"),
            Padding = new OxyThickness(4, 4, 18, 4),
        };
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 2,
            LegendPadding = 4,
            LegendItemSpacing = 16,
            LegendLineSpacing = 3,
            LegendSymbolLength = 24,
        });

        var horizontal = FigureAxes.Horizontal(figure, width);
        var vertical = FigureAxes.Vertical(figure);
        plot.Axes.Add(horizontal);
        plot.Axes.Add(vertical);

        var painter = new LayerPainter(vertical.Minimum, vertical.Maximum);
        foreach (var layer in figure.Layers.OrderBy(Depth))
        {
            var placed = figure.XAxis == AxisKind.Date ? layer with { X = FigureAxes.DatePositions(layer.X, horizontal) } : layer;
            var series = painter.Paint(placed);
            series[0].Title = FigureCanvas.Literal(layer.Label);
            series.ForEach(plot.Series.Add);
        }

        var page = new OxyRect(0, 0, width, height);
        canvas.DrawRectangle(page, OxyColors.White, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, page);
    }

    /// <summary>Areas go behind lines and points.</summary>
    private static int Depth(Layer layer) => layer.Kind switch
    {
        LayerKind.Shade => 0,
        LayerKind.Band => 1,
        _ => 2,
    };
}
