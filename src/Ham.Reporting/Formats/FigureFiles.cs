using System.Text;

namespace Ham.Reporting;

/// <summary>A figure in each format that is written to disk.</summary>
internal static class FigureFiles
{
    public static ReportFile[] Render(ReportFigure figure, string name) =>
    [
        new($"{name}.svg", Encoding.UTF8.GetBytes(figure.Svg)),
        new($"{name}.pdf", PdfFigure.Render(figure.Chart)),
    ];
}
