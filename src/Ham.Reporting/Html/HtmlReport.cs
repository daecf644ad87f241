using System.Xml.Linq;
using static Ham.Reporting.Html;

namespace Ham.Reporting;

/// <summary>One page that needs no other file, no network and no script.</summary>
internal static class HtmlReport
{
    public static string Render(StudyResults results, IReadOnlyList<ReportFigure> figures)
    {
        var title = Captions.Title(results);
        var plated = results.Reference?.Figures.SelectMany(plate => plate.Panels).ToHashSet() ?? [];
        var remaining = figures.Where(figure => !plated.Contains(figure.Path)).ToList();
        var ofAnswers = results.Diagnostics.Where(result => result.Answer is not null).SelectMany(result => result.Figures).ToHashSet();
        var isWithDiagnostic = remaining.ToLookup(figure =>
            ofAnswers.Contains(figure.Figure) || results.Samples.All(sample => sample.Name != figure.Sample));
        XElement?[] sections =
        [
            FindingsSection.Render(results),
            Reference(results.Reference, figures),
            RankingSection.Render(results),
            ComparisonSection.Render(results),
            WindowsSection.Render(results, remaining),
            results.MonteCarlo.Count == 0 ? null : Section("monte-carlo", "Monte Carlo", MonteCarloTables.Of(results.MonteCarlo).Select(table => Table(ReportTable.Plain(table)))),
            Samples(results, [.. isWithDiagnostic[false]]),
            Diagnostics(results, [.. isWithDiagnostic[true]]),
            Provenance(results.Provenance),
        ];
        using var styles = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        var page = Tag(
            "html",
            Attribute("lang", "en"),
            Tag(
                "head",
                Tag("meta", Attribute("charset", "utf-8")),
                Tag("meta", Attribute("name", "viewport"), Attribute("content", "width=device-width, initial-scale=1")),
                Tag("link", Attribute("rel", "icon"), Attribute("href", "data:,")),
                Tag("title", title),
                Tag("style", styles.ReadToEnd())),
            Tag(
                "body",
                Tag("h1", title),
                results.Complete ? null : Tag("p.alert", "This run was stopped. It shows only the tasks that had finished."),
                Tag("nav", sections.OfType<XElement>().Select(section => Tag("a", Attribute("href", $"#{section.Attribute("id")!.Value}"), section.Element("h2")!.Value))),
                Tag("main", sections)));
        return $"<!DOCTYPE html>\n{page.ToString(SaveOptions.DisableFormatting)}\n";
    }

    private static XElement? Reference(ReferenceResult? reference, IReadOnlyList<ReportFigure> figures) => reference is null ? null : Section(
        "printed",
        $"Beside {reference.Title}",
        Table(ReportTable.Plain(ReferenceTables.Tallies(reference))),
        reference.Tables.Select(table => Unfolded(table.Title, HtmlTable.Whole(ReportTable.Plain(ReferenceTables.ForReader(table, reference) with { Title = "" })))),
        reference.Figures.Select(plate => Unfolded(plate.Title, Figures(Panels(plate, figures)))));

    private static XElement Unfolded(string title, XElement content) => Tag("details.fit", Attribute("open", "open"), Tag("summary", title), content);

    private static IEnumerable<ReportFigure> Panels(FigurePlate plate, IReadOnlyList<ReportFigure> figures) =>
        plate.Panels.SelectMany(path => figures.Where(figure => figure.Path == path));

    private static XElement? Samples(StudyResults results, List<ReportFigure> figures)
    {
        var samples = results.Fits.Select((fit, index) => (Fit: fit, Index: index)).GroupBy(item => item.Fit.Sample.Name)
            .Where(group => results.Samples.Any(sample => sample.Name == group.Key)).ToList();
        var bySubject = figures.ToLookup(figure => (figure.Sample, figure.Model, figure.Estimator));
        bool IsOnlyModel(FitResult fit) => results.Fits.Count == 1 || (!fit.Benchmark && results.Fits.Count(other => !other.Benchmark) == 1);
        XElement Details(FitResult fit, int index) =>
            FitDetails.Render(fit, results, index, bySubject[(fit.Sample.Name, fit.Label, fit.EstimatorLabel)], open: IsOnlyModel(fit));
        return samples.Count == 0 ? null : Section("fits", "Samples and fits", samples.Select(sample => Tag(
            "div",
            Tag("h3", FittedRows.Describe(sample.First().Fit)),
            Figures(bySubject[(sample.Key, null, null)]),
            sample.Select(item => Details(item.Fit, item.Index)))));
    }

    private static XElement? Diagnostics(StudyResults results, List<ReportFigure> figures)
    {
        var others = results.Diagnostics.Where(result => !results.IsRanking(result)).ToList();
        var open = results.Fits.Count(fit => !fit.Benchmark) <= 1;
        return others.Count == 0 ? null : Section(
            "diagnostics",
            "Diagnostics",
            others.GroupBy(result => result.Label).Select(group => Diagnostic(group.Key, [.. group], figures, open)));
    }

    /// <summary>With the figures that bear its answer out, and those of a brief sample, which has no section of its own.</summary>
    private static XElement Diagnostic(string label, List<DiagnosticResult> results, List<ReportFigure> figures, bool open)
    {
        var tables = ResultTables.Diagnostics(results).ToList();
        var own = figures.FindAll(figure => results.Exists(result => result.Figures.Contains(figure.Figure)));
        var shown = tables.SelectMany(table => table.RowWarnings.SelectMany(warnings => warnings));
        static string Subject(DiagnosticResult result) => Captions.Subject(result.Sample, result.Model, result.Estimator);
        var answered = results.Where(result => result.Answer is { } answer && !result.Tables.Any(table => table.Notes.Contains(answer)));
        return Tag(
            "details.fit",
            open ? Attribute("open", "open") : null,
            Tag("summary", $"{label} ", Badges(results.SelectMany(result => result.Warnings))),
            answered.Select(result => Tag("p", results.Count == 1 ? null : $"{Subject(result)}: ", result.Answer)),
            Figures(own),
            tables.Select(table => HtmlTable.Render(table, isUnderFigures: own.Count > 0)),
            Messages(results.SelectMany(result => result.Warnings).Except(shown)),
            own.Count >= results.Sum(result => result.Figures.Count) ? null : Tag("p.note", "Its figures stand with their samples and fits, above."),
            results.Where(result => result.Status != DiagnosticStatus.Ok).GroupBy(result => (result.Status, result.Reason)).Select(group => Tag(
                group.Key.Status == DiagnosticStatus.Failed ? "p.alert" : "p.note",
                $"{group.Key.Status} for {string.Join("; ", group.Select(Subject))}. {group.Key.Reason}")));
    }

    private static XElement Provenance(Provenance provenance) => Section(
        "provenance",
        "Provenance",
        Tag(
            "ul",
            provenance.Data is not { } data ? null : new[]
            {
                Tag("li", $"Data: {data.File}, {data.Frequency}; {string.Join(", ", data.Columns.Select(column => $"{column.Key} '{column.Value}'"))}. ", string.Join(' ', data.Notes)),
                Tag("li", "SHA-256 of the data: ", Tag("code", data.Sha256)),
            },
            Tag("li", $"Seed {provenance.Seed}, Ham {provenance.HostVersion}"),
            Tag("li", $"Plugins: {string.Join(", ", provenance.Plugins.Select(plugin => $"{plugin.Name} {plugin.Version}"))}")),
        Tag("p.note", $"The study with every default filled in, and every number at full precision, are in {ResultsFile.Name}."));
}
