using System.Xml.Linq;
using static Ham.Reporting.Html;

namespace Ham.Reporting;

/// <summary>Fits on windows, as figures over time. Their rows are in the CSV tables.</summary>
internal static class WindowsSection
{
    public static XElement? Render(StudyResults results, List<ReportFigure> figures)
    {
        var windows = results.Fits.Where(fit => fit.Sample.WindowOf is not null).ToList();
        if (windows.Count == 0)
        {
            return null;
        }

        var ofDiagnostics = results.Diagnostics.SelectMany(result => result.Figures).ToHashSet();
        var bySubject = figures.Where(figure => !ofDiagnostics.Contains(figure.Figure))
            .ToLookup(figure => (figure.Sample, figure.Model, figure.Estimator));
        var paths = windows.GroupBy(fit => (Sample: fit.Sample.WindowOf!, fit.Label, fit.EstimatorLabel)).Select(path => Tag(
            "div",
            Tag("h3", $"{Captions.Subject(path.Key.Sample, path.Key.Label, path.Key.EstimatorLabel)}: {path.Count()} windows{FittedRows.Trend(path.First())}"),
            Tag("p.note", path.SelectMany(Marks).CountBy(code => code).Select(count => Count(count.Key, count.Value))),
            Figures(bySubject[path.Key])));

        // With no other fits there is no table of them, and the findings' links lead here.
        var target = windows.Count == results.Fits.Count ? Attribute("id", ComparisonSection.TableId) : null;
        var note = Tag("p.note", "Each window's estimates, test and warnings are in the CSV files of the folder tables.");
        return Section("windows", "Parameters over windows", Tag("div", target, paths), note);
    }

    private static IEnumerable<string> Marks(FitResult fit) =>
        fit.Warnings.Select(warning => warning.Code).Distinct().Concat(fit.Status == FitStatus.Ok ? [] : [TerminalReport.StatusName(fit.Status)]);

    private static XElement Count(string code, int windows) => Tag("span", Tag("span.badge", code), $"in {windows}. ");
}
