using OxyPlot;
using OxyPlot.Series;

namespace Ham.Reporting;

/// <summary>Points whose marks shrink as they grow in number, down to the fine dots of a bifurcation diagram.</summary>
internal sealed class PointCloud : LineSeries
{
    /// <summary>More points than this are drawn as plain dots.</summary>
    private const int MostMarkers = 500;

    /// <summary>Dots in one cell of this size, in pixels, are drawn once.</summary>
    private const double Cell = 0.5;

    private readonly int _count;

    public PointCloud(List<DataPoint> points, OxyColor colour, MarkerType marker)
    {
        Points.AddRange(points);
        _count = points.Count(point => point.IsDefined());
        Color = OxyColors.Transparent;
        LineStyle = LineStyle.None;
        MarkerType = marker;
        MarkerFill = colour;
        MarkerSize = _count <= 60 ? 3.2 : 2;
    }

    private double DotSize => _count switch
    {
        <= 2_000 => 1.8,
        <= 8_000 => 1.4,
        _ => 1,
    };

    public override void Render(IRenderContext rc)
    {
        if (_count <= MostMarkers)
        {
            base.Render(rc);
            return;
        }

        rc.DrawLineSegments(Strokes(OccupiedCells()), MarkerFill, DotSize, EdgeRenderingMode);
    }

    /// <summary>Column by column, from the top down.</summary>
    private List<(int Column, int Row)> OccupiedCells()
    {
        var area = GetClippingRect().Inflate(DotSize, DotSize);
        var visible = Points.Select(point => this.Transform(point)).Where(area.Contains);
        return [.. visible.Select(point => ((int)Math.Round(point.X / Cell), (int)Math.Round(point.Y / Cell))).Distinct().Order()];
    }

    /// <summary>The two ends of a vertical stroke for each run of dots that touch.</summary>
    private List<ScreenPoint> Strokes(List<(int Column, int Row)> cells)
    {
        var ends = new List<ScreenPoint>();
        foreach (var (column, row) in cells)
        {
            var top = new ScreenPoint(column * Cell, (row * Cell) - (DotSize / 2));
            var bottom = new ScreenPoint(top.X, top.Y + DotSize);
            if (ends.Count > 0 && ends[^1].X == top.X && ends[^1].Y >= top.Y)
            {
                ends[^1] = bottom;
            }
            else
            {
                ends.AddRange([top, bottom]);
            }
        }

        return ends;
    }
}
