using OxyPlot;
using OxyPlot.Series;

namespace Ham.Reporting;

/// <summary>
/// Styles a figure's layers in turn, in the colour-blind-safe palette of Okabe and Ito.
/// Dashes, markers and edges tell them apart where the page is printed in grey.
/// </summary>
internal sealed class LayerPainter(double low, double high, bool isStacked)
{
    /// <summary>A line that crosses the figure this often would, at full weight, hide the band around it.</summary>
    private const int BusyCrossings = 10;

    /// <summary>One that crosses it this often would hide everything.</summary>
    private const int JaggedCrossings = 40;

    /// <summary>The edges of more stripes would darken the whole plot.</summary>
    private const int MostEdgedStripes = 40;

    private const double BarWidth = 4;
    private const byte BandOpacity = 95, ShareOpacity = 215;

    private static readonly OxyColor[] Palette = Colours("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#56B4E9", "#E69F00");
    private static readonly OxyColor[] BandColours = Colours("#505050", "#0072B2", "#009E73");
    private static readonly OxyColor[] ShareColours =
        Colours("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#505050", "#F0E442");

    private static readonly OxyColor[] ShadeColours = Colours("#E69F00", "#0072B2", "#000000");
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Triangle, MarkerType.Square, MarkerType.Diamond];

    /// <summary>In widths of the line. Plain dots are kept for guides.</summary>
    private static readonly double[]?[] Dashes = [null, [4, 2], [6, 1.5, 1, 1.5], [9, 3], [4, 1.5, 1, 1.5, 1, 1.5], [2, 3]];
    private static readonly double[][] Dots = [[1, 1.5], [1, 4.5], [1, 1, 1, 4]];

    private int _colours, _lines, _guides, _markers, _bands, _shades;

    /// <summary>The layer's series, of which the first stands for it in the legend.</summary>
    public List<Series> Paint(Layer layer) => layer.Kind switch
    {
        LayerKind.Shade => [Shade(layer)],
        LayerKind.Band => Band(layer),
        LayerKind.Ranges => [Ranges(layer)],
        LayerKind.Points => [Points(layer)],
        LayerKind.Guide => [Guide(layer)],
        _ => [Line(layer)],
    };

    private static OxyColor[] Colours(params string[] codes) => Array.ConvertAll(codes, OxyColor.Parse);

    private static T Cycle<T>(T[] styles, int turn) => styles[turn % styles.Length];

    private static List<DataPoint> Pairs(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        var points = new List<DataPoint>(x.Count);
        for (var i = 0; i < x.Count; i++)
        {
            points.Add(double.IsFinite(x[i] + y[i]) ? new DataPoint(x[i], y[i]) : DataPoint.Undefined);
        }

        return points;
    }

    /// <summary>OxyPlot's own step series draws each step apart, which makes a file ten times the size.</summary>
    private static IEnumerable<DataPoint> Stairs(List<DataPoint> points) =>
        points.SelectMany((point, i) => new[] { new DataPoint(point.X, points[Math.Max(0, i - 1)].Y), point });

    private static List<(int First, int Last)> Runs(int count, Func<int, bool> holds)
    {
        var runs = new List<(int First, int Last)>();
        foreach (var t in Enumerable.Range(0, count).Where(holds))
        {
            if (runs.Count > 0 && runs[^1].Last == t - 1)
            {
                runs[^1] = (runs[^1].First, t);
            }
            else
            {
                runs.Add((t, t));
            }
        }

        return runs;
    }

    private LineSeries Guide(Layer layer)
    {
        var dots = string.IsNullOrEmpty(layer.Label) ? Dots[0] : Cycle(Dots, _guides++);
        var guide = new LineSeries { Color = OxyColor.Parse("#222222"), Dashes = dots, StrokeThickness = 1.2, MinimumSegmentLength = 0 };
        guide.Points.AddRange(Pairs(layer.X, layer.Y));
        return guide;
    }

    private LineSeries Line(Layer layer)
    {
        var line = new LineSeries
        {
            Color = Cycle(Palette, _colours++),
            Dashes = Cycle(Dashes, _lines++),
            StrokeThickness = Weight(layer.Y),
            MinimumSegmentLength = 0,
        };
        var points = Pairs(layer.X, layer.Y);
        line.Points.AddRange(layer.Kind == LayerKind.Steps ? Stairs(points) : points);
        return line;
    }

    private PointCloud Points(Layer layer) => new(Pairs(layer.X, layer.Y), Cycle(Palette, _colours++), Cycle(Markers, _markers++));

    /// <summary>They take the colour of the next line or points, which they are the spread of.</summary>
    private LineSeries Ranges(Layer layer)
    {
        var ranges = new LineSeries { Color = OxyColor.FromAColor(140, Cycle(Palette, _colours)), StrokeThickness = BarWidth };
        foreach (var (lower, upper) in Pairs(layer.X, layer.Y).Zip(Pairs(layer.X, layer.Upper!)))
        {
            ranges.Points.AddRange([lower, upper, DataPoint.Undefined]);
        }

        return ranges;
    }

    /// <summary>An area for each unbroken run of positions, and a bar for a position that stands alone.</summary>
    private List<Series> Band(Layer layer)
    {
        var colour = Cycle(isStacked ? ShareColours : BandColours, _bands);
        var dashes = isStacked ? null : Cycle(Dashes, _bands);
        var (fill, edge) = (OxyColor.FromAColor(isStacked ? ShareOpacity : BandOpacity, colour), 0.45 * Weight(layer.Y));
        _bands++;
        var (lower, upper) = (Pairs(layer.X, layer.Y), Pairs(layer.X, layer.Upper!));
        BoxedArea Area(int first, int count)
        {
            var area = new BoxedArea { Fill = fill, Color = colour, Color2 = colour, Dashes = dashes, StrokeThickness = edge, MinimumSegmentLength = 0 };
            area.Points.AddRange(lower.GetRange(first, count));
            area.Points2.AddRange(upper.GetRange(first, count));
            return area;
        }

        LineSeries Bar(int position) => new() { Color = fill, StrokeThickness = BarWidth, Points = { lower[position], upper[position] } };
        var runs = Runs(lower.Count, t => lower[t].IsDefined() && upper[t].IsDefined());
        var areas = runs.Where(run => run.Last > run.First).Select(run => Area(run.First, run.Last - run.First + 1));
        var bars = runs.Where(run => run.Last == run.First).Select(run => Bar(run.First));
        return runs.Count == 0 ? [Area(0, 0)] : [.. areas, .. bars];
    }

    private RectangleBarSeries Shade(Layer layer)
    {
        var colour = Cycle(ShadeColours, _shades++);
        var runs = Runs(layer.Y.Count, t => layer.Y[t] > 0.5);
        var shade = new RectangleBarSeries
        {
            FillColor = OxyColor.FromAColor(105, colour),
            StrokeColor = colour,
            StrokeThickness = runs.Count <= MostEdgedStripes ? 0.6 : 0,
        };
        foreach (var (first, last) in runs)
        {
            var end = layer.X[Math.Min(last + 1, layer.X.Count - 1)];
            shade.Items.Add(new RectangleBarItem(layer.X[first], low, end, high));
        }

        return shade;
    }

    private double Weight(IReadOnlyList<double> y)
    {
        var travel = y.Zip(y.Skip(1), (a, b) => Math.Abs(b - a)).Where(double.IsFinite).Sum();
        return (travel / (high - low)) switch
        {
            > JaggedCrossings => 0.6,
            > BusyCrossings => 0.9,
            _ => 1.4,
        };
    }

    /// <summary>An area whose legend entry is a filled box, where OxyPlot's own is a slanted sliver.</summary>
    private sealed class BoxedArea : AreaSeries
    {
        public override void RenderLegend(IRenderContext rc, OxyRect legendBox)
        {
            var box = legendBox.Deflate(new OxyThickness(2));
            ScreenPoint[] corners = [box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft];
            rc.DrawPolygon(corners, Fill, Color, StrokeThickness, EdgeRenderingMode, Dashes);
        }
    }
}
