using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Ham.Reporting;

/// <summary>A figure as PDF, as wide as the text of LaTeX's article class, where its lettering is 9 points.</summary>
internal sealed class PdfFigure(XGraphics graphics) : FigureCanvas
{
    private const double PointsPerPixel = 0.75;

    /// <summary>PDFsharp shares one reader of the font among all documents.</summary>
    private static readonly Lock Library = new();

    private readonly XFont _font = PdfFont.OfSize(FigurePlot.FontSize);

    public static byte[] Render(Chart chart)
    {
        lock (Library)
        {
            using var document = new PdfDocument();
            var page = document.AddPage();
            page.Width = XUnit.FromPoint(FigureFrame.Article.Width * PointsPerPixel);
            page.Height = XUnit.FromPoint(FigurePlot.Height(chart, FigureFrame.Article) * PointsPerPixel);
            using (var graphics = XGraphics.FromPdfPage(page))
            {
                graphics.ScaleTransform(PointsPerPixel);
                FigurePlot.Draw(chart, new PdfFigure(graphics), FigureFrame.Article);
            }

            return RepeatablePdf.Save(document);
        }
    }

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        graphics.DrawEllipse(new XSolidBrush(Colour(fill)), Rectangle(rect));

    protected override double WidthInEms(string text) => graphics.MeasureString(PdfFont.Drawable(text, _font), _font).Width / _font.Size;

    protected override void DrawPaths(IReadOnlyList<ScreenPoint[]> paths, Stroke stroke)
    {
        var pen = Pen(stroke);
        foreach (var path in paths)
        {
            graphics.DrawLines(pen, Points(path));
        }
    }

    protected override void DrawArea(ScreenPoint[] corners, OxyColor fill, Stroke? stroke)
    {
        if (fill.IsVisible())
        {
            graphics.DrawPolygon(new XSolidBrush(Colour(fill)), Points(corners), XFillMode.Winding);
        }

        if (stroke is not null)
        {
            graphics.DrawPolygon(Pen(stroke), Points(corners));
        }
    }

    protected override void DrawLabel(
        string text, ScreenPoint anchor, double baseline, double degrees, HorizontalAlignment alignment, double size)
    {
        var shareBeforeAnchor = alignment switch
        {
            HorizontalAlignment.Left => 0,
            HorizontalAlignment.Center => 0.5,
            _ => 1,
        };
        var font = size == _font.Size ? _font : PdfFont.OfSize(size);
        var state = graphics.Save();
        graphics.TranslateTransform(anchor.X, anchor.Y);
        graphics.RotateTransform(degrees);
        graphics.DrawString(PdfFont.Drawable(text, font), font, XBrushes.Black, -shareBeforeAnchor * size * WidthInEms(text), baseline);
        graphics.Restore(state);
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        graphics.Save();
        graphics.IntersectClip(Rectangle(clippingRectangle));
    }

    protected override void ResetClip() => graphics.Restore();

    private static XColor Colour(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);

    private static XRect Rectangle(OxyRect rect) => new(rect.Left, rect.Top, rect.Width, rect.Height);

    private static XPoint[] Points(ScreenPoint[] points) => Array.ConvertAll(points, point => new XPoint(point.X, point.Y));

    private static XPen Pen(Stroke stroke)
    {
        var pen = new XPen(Colour(stroke.Colour), stroke.Width) { LineJoin = XLineJoin.Round };
        if (stroke.Dashes.Length > 0)
        {
            pen.DashPattern = Array.ConvertAll(stroke.Dashes, dash => dash / stroke.Width);
        }

        return pen;
    }
}
