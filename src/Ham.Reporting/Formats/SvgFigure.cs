using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Ham.Reporting;

/// <summary>Draws any figure as SVG, in the colour-blind-safe palette of Okabe and Ito, with dashes as a second cue.</summary>
internal static partial class SvgFigure
{
    private const int Width = 640, Height = 300;

    /// <summary>About how many letters fit side by side under the plot. Categories that need more are slanted.</summary>
    private const int LettersAcross = 85;

    private const int LongestCategory = 24;

    private static readonly OxyColor[] Palette = [.. ((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#56B4E9", "#E69F00"]).Select(OxyColor.Parse)];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot];

    public static string Render(Figure figure)
    {
        var plot = new PlotModel
        {
            DefaultFont = "Helvetica",
            DefaultFontSize = 12,
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColor.Parse("#888888"),
            Padding = new OxyThickness(8, 4, 18, 8),
        };
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 2,
            LegendPadding = 4,
            LegendSymbolLength = 22,
        });
        var (low, high) = VerticalRange(figure);
        var horizontal = figure.Categories is [_, ..] names ? CategoryAxis(names, figure.XLabel) : HorizontalAxis(figure);
        plot.Axes.Add(horizontal);
        plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Title = Literal(figure.YLabel),
            Minimum = low,
            Maximum = high,
            IntervalLength = 36,
            MinorTickSize = 0,
            AxisTitleDistance = 14,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#ECECEC"),
        });
        var lines = 0;
        foreach (var layer in figure.Layers.OrderBy(layer => layer.Kind switch { LayerKind.Shade => 0, LayerKind.Band => 1, _ => 2 }))
        {
            var series = Draw(figure.XAxis == AxisKind.Date ? layer with { X = [.. layer.X.Select(days => Position(days, horizontal))] } : layer, ref lines, low, high);
            series.Title = Literal(layer.Label);
            plot.Series.Add(series);
        }

        var exporter = new SvgExporter { Width = Width, Height = Height, IsDocument = false, UseVerticalTextAlignmentWorkaround = true, TextMeasurer = new WideText() };
        return Finish(exporter.ExportToString(plot), figure);
    }

    /// <summary>Long spans are drawn in years, because OxyPlot's date axis does not put its ticks on round ones.</summary>
    private static double Position(double days, Axis axis) => axis is DateTimeAxis ? days + DateTimeAxis.ToDouble(DateTime.UnixEpoch) : 1970 + (days / 365.2425);

    private static Series Draw(Layer layer, ref int lines, double low, double high)
    {
        var x = layer.X;
        IEnumerable<DataPoint> Points(IReadOnlyList<double> y) => x.Select((position, i) => double.IsFinite(position + y[i]) ? new DataPoint(position, y[i]) : DataPoint.Undefined);
        LineSeries Through(LineSeries series)
        {
            // OxyPlot's own step series writes two elements for each step, which makes a file ten times the size.
            var points = Points(layer.Y).ToList();
            series.Points.AddRange(layer.Kind == LayerKind.Steps ? points.SelectMany((point, i) => new[] { new DataPoint(point.X, points[Math.Max(0, i - 1)].Y), point }) : points);
            series.MinimumSegmentLength = 0.3;
            return series;
        }

        var (colour, dash) = (Palette[lines % Palette.Length], Dashes[lines % Dashes.Length]);
        lines += layer.Kind is LayerKind.Line or LayerKind.Steps or LayerKind.Points ? 1 : 0;
        switch (layer.Kind)
        {
            case LayerKind.Shade:
                var shade = new RectangleBarSeries { FillColor = OxyColor.FromAColor(80, OxyColor.Parse("#F0E442")), StrokeThickness = 0 };
                Runs(layer.Y).ForEach(run => shade.Items.Add(new RectangleBarItem(x[run.First], low, x[Math.Min(run.Last + 1, x.Count - 1)], high)));
                return shade;
            case LayerKind.Band:
                var band = new RectangleLegendArea { Fill = OxyColor.FromAColor(120, OxyColor.Parse("#8C8C8C")), Color = OxyColors.Transparent, StrokeThickness = 0 };
                var defined = Points(layer.Y).Zip(Points(layer.Upper!)).Where(pair => pair.First.IsDefined() && pair.Second.IsDefined()).ToList();
                band.Points.AddRange(defined.Select(pair => pair.First));
                band.Points2.AddRange(defined.Select(pair => pair.Second));
                return band;
            case LayerKind.Ranges:
                // They take the colour of the next line or points, which they are the spread of.
                var ranges = new LineSeries { Color = OxyColor.FromAColor(110, colour), StrokeThickness = 5, LineJoin = LineJoin.Miter };
                ranges.Points.AddRange(Points(layer.Y).Zip(Points(layer.Upper!)).SelectMany(ends => new[] { ends.First, ends.Second, DataPoint.Undefined }));
                return ranges;
            default:
                return Through(layer.Kind switch
                {
                    LayerKind.Guide => new LineSeries { Color = OxyColor.Parse("#444444"), LineStyle = LineStyle.Dot, StrokeThickness = 1.2 },
                    LayerKind.Points => new LineSeries { Color = OxyColors.Transparent, LineStyle = LineStyle.None, MarkerType = MarkerType.Circle, MarkerFill = colour, MarkerSize = 3.5 },
                    _ => new LineSeries { Color = colour, LineStyle = dash, StrokeThickness = IsJagged(layer.Y, high - low) ? 0.6 : 1.4 },
                });
        }
    }

    /// <summary>A line that crosses the figure this often would, at full weight, hide whatever lies under it.</summary>
    private static bool IsJagged(IReadOnlyList<double> y, double height) => y.Zip(y.Skip(1), (a, b) => Math.Abs(b - a)).Where(double.IsFinite).Sum() > 30 * height;

    private static List<(int First, int Last)> Runs(IReadOnlyList<double> y)
    {
        var runs = new List<(int First, int Last)>();
        foreach (var t in Enumerable.Range(0, y.Count).Where(t => y[t] > 0.5))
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

    private static (double Low, double High) VerticalRange(Figure figure)
    {
        var values = figure.Layers.Where(layer => layer.Kind != LayerKind.Shade).SelectMany(layer => layer.Y.Concat(layer.Upper ?? [])).Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        var (low, high) = (values.Min(), Math.Clamp(figure.YMaximum ?? double.MaxValue, values.Min(), values.Max()));
        var margin = Math.Max(0.04 * (high - low), 1e-6 * Math.Max(1, Math.Abs(high)));
        return (low - margin, high + margin);
    }

    private static Axis HorizontalAxis(Figure figure)
    {
        var positions = figure.Layers.SelectMany(layer => layer.X).Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        var years = (positions.Max() - positions.Min()) / 365.25;
        Axis axis = figure.XAxis switch
        {
            AxisKind.Date when years >= 4 => new LinearAxis { StringFormat = "0", MajorStep = RoundYears(years) },
            AxisKind.Date => new DateTimeAxis { StringFormat = years >= 0.7 ? "yyyy-MM" : "yyyy-MM-dd", IntervalLength = 90 },
            AxisKind.Log when positions.Min() > 0 && positions.Max() > 20 * positions.Min() => new LogarithmicAxis(),
            _ => new LinearAxis(),
        };
        (axis.Position, axis.Title, axis.MinorTickSize, axis.AxisTitleDistance) = (AxisPosition.Bottom, Literal(figure.XLabel), 0, 6);
        return axis;
    }

    private static LinearAxis CategoryAxis(IReadOnlyList<string> names, string? title)
    {
        var labels = names.Select(name => Literal(name.Length > LongestCategory ? $"{name[..(LongestCategory - 1)]}…" : name) ?? "").ToList();
        var fitsAcross = labels.Count * (labels.Max(label => label.Length) + 1) <= LettersAcross;
        return new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = Literal(title),
            Minimum = -0.5,
            Maximum = labels.Count - 0.5,
            MajorStep = 1,
            MinorStep = 1,
            MinorTickSize = 0,
            AxisTitleDistance = 6,
            Angle = fitsAcross ? 0 : -35,
            LabelFormatter = position => labels.ElementAtOrDefault((int)Math.Round(position)) ?? "",
        };
    }

    private static int RoundYears(double years) => Array.Find([1, 2, 5, 10, 20, 50, 100, 200, 500, 1000], step => years / step <= 10);

    /// <summary>OxyPlot reads _{ and ^{ as the start of a script; a zero-width space keeps them text.</summary>
    private static string? Literal(string? text) => string.IsNullOrEmpty(text) ? null : Names.Printable(text).Replace("_{", "_\u200B{").Replace("^{", "^\u200B{");

    /// <summary>Makes the drawing scale, gives it a title for screen readers, and drops digits that no screen can show.</summary>
    private static string Finish(string svg, Figure figure)
    {
        var root = XElement.Parse(svg.TrimStart('\uFEFF'));
        root.SetAttributeValue("width", Width);
        root.SetAttributeValue("height", Height);
        root.SetAttributeValue("viewBox", $"0 0 {Width} {Height}");
        root.AddFirst(new XElement(root.Name.Namespace + "title", Names.Printable(figure.Title)));
        foreach (var attribute in root.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "points" => ExtraDecimals().Replace(attribute.Value, ""),
                "font-family" => "Helvetica, Arial, sans-serif",
                _ => attribute.Value,
            };
        }

        return root.ToString(SaveOptions.DisableFormatting);
    }

    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex ExtraDecimals();

    /// <summary>An area whose legend entry is a filled box, where OxyPlot's own is a slanted sliver.</summary>
    private sealed class RectangleLegendArea : AreaSeries
    {
        public override void RenderLegend(IRenderContext rc, OxyRect legendBox) =>
            rc.DrawRectangle(legendBox.Deflate(new OxyThickness(2, 2, 2, 2)), Fill, OxyColors.Undefined, 0, EdgeRenderingMode);
    }
}
