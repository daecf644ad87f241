using System.Globalization;
using System.Text;
using System.Xml.Linq;
using OxyPlot;

namespace Ham.Reporting;

/// <summary>A figure as SVG, sized for the report's page.</summary>
internal sealed class SvgFigure : FigureCanvas
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly XElement _root;
    private XElement _group;
    private int _clips;

    private SvgFigure(string title, FigureFrame frame, int height)
    {
        SmallestText = frame.IsNarrow ? 1 : base.SmallestText;
        _root = Element("svg", ("width", frame.Width), ("height", height), ("viewBox", $"0 0 {frame.Width} {height}"));
        _root.SetAttributeValue("font-family", "Helvetica, Arial, sans-serif");
        _root.SetAttributeValue("stroke-linejoin", "round");

        // It is for screen readers, and is not drawn.
        _root.Add(new XElement(Svg + "title", Names.Printable(title)));
        _group = _root;
    }

    protected override double SmallestText { get; }

    public static string Render(Chart chart) => Draw(chart, FigureFrame.Screen).ToString(SaveOptions.DisableFormatting);

    public static XElement Draw(Chart chart, FigureFrame frame)
    {
        var canvas = new SvgFigure(chart.Figure.Title, frame, FigurePlot.Height(chart, frame));
        FigurePlot.Draw(chart, canvas, frame);
        return canvas._root;
    }

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        var ellipse = Element("ellipse", ("cx", rect.Center.X), ("cy", rect.Center.Y), ("rx", rect.Width / 2), ("ry", rect.Height / 2));
        Add(ellipse, fill, stroke: null);
    }

    /// <summary>The reader's machine chooses the font, so this errs on the wide side.</summary>
    protected override double WidthInEms(string text) => text.Sum(letter => letter switch
    {
        'i' or 'l' or 'j' or 't' or 'f' or 'r' or ' ' or '.' or '-' => 0.36,
        _ when char.IsAscii(letter) && !char.IsUpper(letter) => 0.62,
        _ => 0.9,
    });

    protected override void DrawPaths(IReadOnlyList<ScreenPoint[]> paths, Stroke stroke) =>
        Add(Element("path", ("d", PathData(paths))), OxyColors.Undefined, stroke);

    protected override void DrawArea(ScreenPoint[] corners, OxyColor fill, Stroke? stroke) =>
        Add(Element("path", ("d", $"{PathData([corners])}Z")), fill, stroke);

    protected override void DrawLabel(
        string text, ScreenPoint anchor, double baseline, double degrees, HorizontalAlignment alignment, double size)
    {
        var side = alignment switch
        {
            HorizontalAlignment.Left => "start",
            HorizontalAlignment.Center => "middle",
            _ => "end",
        };
        var label = Element("text", ("x", anchor.X), ("y", anchor.Y + baseline), ("font-size", size), ("text-anchor", side));
        if (degrees != 0)
        {
            label.SetAttributeValue("transform", string.Create(CultureInfo.InvariantCulture, $"rotate({degrees} {anchor.X} {anchor.Y})"));
        }

        label.Add(text);
        _group.Add(label);
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        var (id, area) = ($"clipPath{++_clips}", clippingRectangle);
        var clip = Element("clipPath", ("id", id));
        clip.Add(Element("rect", ("x", area.Left), ("y", area.Top), ("width", area.Width), ("height", area.Height)));
        _group = Element("g", ("clip-path", $"url(#{id})"));
        _root.Add(clip, _group);
    }

    protected override void ResetClip() => _group = _root;

    private static XElement Element(string name, params (string Name, object Value)[] attributes) => new(
        Svg + name,
        attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value is double number ? Number(number) : attribute.Value)));

    private static string Number(double value) => Math.Round(value, 2).ToString(CultureInfo.InvariantCulture);

    private static string PathData(IReadOnlyList<ScreenPoint[]> paths)
    {
        var data = new StringBuilder();
        foreach (var path in paths)
        {
            data.Append(CultureInfo.InvariantCulture, $"M{path[0].X},{path[0].Y}");
            if (path is [var from, var to] && from.X == to.X)
            {
                data.Append(CultureInfo.InvariantCulture, $"V{to.Y}");
                continue;
            }

            foreach (var point in path.AsSpan(1))
            {
                data.Append(CultureInfo.InvariantCulture, $" {point.X},{point.Y}");
            }
        }

        return data.ToString();
    }

    private static void Paint(XElement shape, string part, OxyColor colour)
    {
        shape.SetAttributeValue(part, colour.IsVisible() ? $"#{colour.R:X2}{colour.G:X2}{colour.B:X2}" : "none");
        if (colour.IsVisible() && colour.A < byte.MaxValue)
        {
            shape.SetAttributeValue($"{part}-opacity", Number(colour.A / 255.0));
        }
    }

    private void Add(XElement shape, OxyColor fill, Stroke? stroke)
    {
        Paint(shape, "fill", fill);
        if (stroke is not null)
        {
            Paint(shape, "stroke", stroke.Colour);
            shape.SetAttributeValue("stroke-width", Number(stroke.Width));
            shape.SetAttributeValue("stroke-dasharray", stroke.Dashes.Length > 0 ? string.Join(' ', stroke.Dashes.Select(Number)) : null);
        }

        _group.Add(shape);
    }
}
