using OxyPlot;

namespace Ham.Reporting;

/// <summary>OxyPlot's own measurer takes text for narrower than browsers set it, which clips the legend.</summary>
internal sealed class WideText : RenderContextBase
{
    public override int ClipCount => 0;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * text.Sum(letter => letter is 'i' or 'l' or 'j' or 't' or 'f' or 'r' or ' ' or '.' or '-' ? 0.36 : char.IsAscii(letter) && !char.IsUpper(letter) ? 0.62 : 0.9), fontSize);

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawText(ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
