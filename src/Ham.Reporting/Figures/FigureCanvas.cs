using OxyPlot;

namespace Ham.Reporting;

/// <summary>An outline's colour, width and dashes. The dashes are in pixels, and empty for a solid line.</summary>
internal sealed record Stroke(OxyColor Colour, double Width, double[] Dashes);

/// <summary>Reduces all that OxyPlot draws to paths, ellipses and text, without the detail that no page could show.</summary>
internal abstract class FigureCanvas : ClippingRenderContext
{
    private const string ZeroWidthSpace = "\u200B";

    /// <summary>A line keeps at most four points in a column of this many pixels.</summary>
    private const double ColumnWidth = 0.5;

    /// <summary>Readers of PDF refuse huge numbers, which a value far above a cut-off axis would give.</summary>
    private const double Farthest = 1e6;

    /// <summary>Text is set smaller to fit its place, down to this share of its size. What is then too long is cut.</summary>
    protected virtual double SmallestText => 0.7;

    /// <summary>Users' text, or null for none. OxyPlot reads _{ and ^{ as the start of a script, unless something parts them.</summary>
    public static string? Literal(string? text) => string.IsNullOrWhiteSpace(text)
        ? null
        : Names.Printable(text).Replace("_{", $"_{ZeroWidthSpace}{{").Replace("^{", $"^{ZeroWidthSpace}{{");

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count > 1 && Outline(stroke, thickness, dashArray) is { } outline)
        {
            DrawPaths([Thin(points)], outline);
        }
    }

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count > 1 && Outline(stroke, thickness, dashArray) is { } outline)
        {
            DrawPaths([.. points.Select(Round).Chunk(2)], outline);
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin)
    {
        var outline = Outline(stroke, thickness, dashArray);
        if (points.Count > 2 && (fill.IsVisible() || outline is not null))
        {
            DrawArea(Thin(points), fill, outline);
        }
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        var room = maxSize?.Width ?? double.PositiveInfinity;
        var size = fontSize * Math.Clamp(room / MeasureText(text, fontFamily, fontSize, fontWeight).Width, SmallestText, 1);
        var baseline = size * valign switch
        {
            VerticalAlignment.Top => 0.85,
            VerticalAlignment.Middle => 0.35,
            _ => -0.15,
        };
        DrawLabel(Cut(text.Replace(ZeroWidthSpace, ""), room / size), Round(p), baseline, rotate, halign, Math.Round(size, 1));
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(fontSize * WidthInEms(text.Replace(ZeroWidthSpace, "")), fontSize);

    protected abstract double WidthInEms(string text);

    protected abstract void DrawPaths(IReadOnlyList<ScreenPoint[]> paths, Stroke stroke);

    protected abstract void DrawArea(ScreenPoint[] corners, OxyColor fill, Stroke? stroke);

    /// <summary>Black text whose baseline lies that far below the anchor, before it is turned clockwise about the anchor.</summary>
    protected abstract void DrawLabel(
        string text, ScreenPoint anchor, double baseline, double degrees, HorizontalAlignment alignment, double size);

    private string Cut(string text, double ems)
    {
        // Estimated widths err on the wide side, and a label may reach into the margins.
        const double Leeway = 1.2;
        var letters = text.EnumerateRunes().Count();
        var kept = (int)Math.Clamp(letters * Leeway * ems / WidthInEms(text), 1, letters);
        return kept == letters ? text : $"{string.Concat(text.EnumerateRunes().Take(kept - 1))}…";
    }

    private static Stroke? Outline(OxyColor colour, double width, double[]? dashes) =>
        colour.IsVisible() && width > 0 ? new(colour, width, Array.ConvertAll(dashes ?? [], dash => dash * width)) : null;

    private static ScreenPoint Round(ScreenPoint point) => new(Round(point.X), Round(point.Y));

    private static double Round(double pixels) => Math.Round(Math.Clamp(pixels, -Farthest, Farthest), 2);

    /// <summary>Keeps the first, highest, lowest and last point of each pass through a column, so that no spike is lost.</summary>
    private static ScreenPoint[] Thin(IList<ScreenPoint> points)
    {
        var kept = new List<ScreenPoint>();
        for (var first = 0; first < points.Count;)
        {
            var column = Math.Floor(points[first].X / ColumnWidth);
            var (top, bottom, last) = (first, first, first);
            while (last + 1 < points.Count && Math.Floor(points[last + 1].X / ColumnWidth) == column)
            {
                last++;
                top = points[last].Y < points[top].Y ? last : top;
                bottom = points[last].Y > points[bottom].Y ? last : bottom;
            }

            var previous = -1;
            foreach (var index in (ReadOnlySpan<int>)[first, Math.Min(top, bottom), Math.Max(top, bottom), last])
            {
                if (index != previous)
                {
                    kept.Add(Round(points[index]));
                }

                previous = index;
            }

            first = last + 1;
        }

        return [.. kept];
    }
}
