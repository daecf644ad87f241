using System.Xml.Linq;
using static Ham.Reporting.Html;

namespace Ham.Reporting;

/// <summary>One fit in full: intervals, warnings, figures, other minima and whatever tables its estimator gave.</summary>
internal static class FitDetails
{
    public static XElement Render(FitResult fit, StudyResults results, int index, IEnumerable<ReportFigure> figures, bool open)
    {
        fit = fit.WithDerivedRows();
        var options = fit.ModelOptions.Concat(fit.EstimatorOptions).Select(option => $"{option.Key} = {option.Value}");
        var shownAtOnce = fit.Tables.Where(table => !FitText.IsCsvOnly(fit, table)).ToLookup(table => FitText.IsShownAtOnce(fit, table));
        return Tag(
            "details.fit",
            open ? Attribute("open", "open") : null,
            Tag("summary", $"{fit.Label} by {fit.EstimatorLabel} ", Badges(fit.Warnings)),
            Tag(
                "div",
                Attribute("id", $"fit-{index}"),
                fit.Status == FitStatus.Ok ? Estimates(fit, results) : Tag("p.alert", $"{TerminalReport.StatusName(fit.Status)}: {fit.Reason}"),
                Messages(fit.Warnings.Where(warning => !fit.Parameters.Any(parameter => warning.Parameters.Contains(parameter.Name)) && warning.Message != fit.Reason)),
                EquationMeasures.Of(results.Comparison, fit) is { } measures ? Table(ReportTable.Plain(measures)) : null,
                shownAtOnce[true].Select(table => Table(ReportTable.Plain(table))),
                Figures(figures),
                shownAtOnce[false].Prepend(Minima(fit)).Where(table => table.Rows.Count > 0).Select(Folded),
                fit.Tables.Where(table => FitText.IsCsvOnly(fit, table))
                    .Select(table => Tag("p.note", $"{table.Title}: {table.Rows.Count} rows, in {ResultsFile.Name} and as CSV in the folder tables.")),
                Tag("p.note", $"Model {fit.Model}, estimator {fit.Estimator}. {string.Join(", ", options)}")));
    }

    private static IEnumerable<XElement> Estimates(FitResult fit, StudyResults results)
    {
        var listed = GroupEstimates.Listed(fit);
        if (listed.Parameters.Count > 0)
        {
            yield return HtmlTable.Whole(Estimates("Estimates", listed, results));
        }

        if (GroupEstimates.Summary(fit) is { } summary)
        {
            yield return Table(summary);
        }

        foreach (var family in GroupEstimates.Of(fit))
        {
            yield return HtmlTable.Folded(Estimates($"{family.Name} in each group", fit with { Parameters = family.Members }, results));
        }

        yield return Tag("ul.measures", FitText.Measures(fit, FitText.IsRanked(fit, results)).Select(measure => Tag("li", measure)));
    }

    private static ReportTable Estimates(string title, FitResult fit, StudyResults results)
    {
        var intervals = PrintedInterval.Of(fit, results);
        var table = new Table(
            "estimates",
            title,
            ["parameter", .. FitText.EstimateColumns(fit)],
            [.. fit.Parameters.Zip(intervals, (p, interval) => new Cell[] { p.Name, p.Estimate, p.StdError, interval.Text })])
        { Notes = [.. PrintedInterval.Notes(intervals), .. PrintedInterval.OwnNotes(fit)] };
        return new(table.Name, table, [.. fit.Parameters.Select(p => fit.Warnings.Where(warning => warning.Parameters.Contains(p.Name)).ToList())]);
    }

    private static Table Minima(FitResult fit)
    {
        var ofGroups = fit.Parameters.Where(parameter => parameter.Group is not null).Select(parameter => parameter.Name).ToHashSet();
        var names = fit.Search.LocalMinima.Take(1).SelectMany(minimum => minimum.Parameters.Keys).Where(name => !ofGroups.Contains(name)).ToList();
        Cell[] Row(MinimumResult minimum) =>
            [minimum.Criterion, minimum.Starts, .. names.Select(name => (Cell)minimum.Parameters.GetValueOrDefault(name, double.NaN))];
        var (kept, found) = (fit.Search.LocalMinima.Count, fit.Search.DistinctMinima);
        var which = kept < found ? $"lowest {kept} of {found} distinct minima" : found == 1 ? "one minimum" : $"{found} distinct minima";
        return new(
            "minima",
            $"The {which} from {Wording.Count(fit.Search.Starts, "start")}",
            ["criterion", "starts", .. names],
            [.. fit.Search.LocalMinima.Select(Row)])
        { Notes = fit.Simulation is null ? [] : [FitText.SearchShocks] };
    }
}
