using System.Xml.Linq;
using static Ham.Reporting.Html;

namespace Ham.Reporting;

/// <summary>Each sample's ranking, which opens the report where there is one.</summary>
internal static class RankingSection
{
    public static XElement? Render(StudyResults results)
    {
        var rankings = results.Diagnostics.Where(results.IsRanking).ToList();
        return rankings.Count == 0 ? null : Section("rankings", "Ranking", rankings.Select(Render));
    }

    private static XElement Render(DiagnosticResult result)
    {
        var tables = ResultTables.OfRanking(result);
        var shown = tables.SelectMany(table => table.RowWarnings.SelectMany(warnings => warnings));
        return Tag(
            "div",
            Tag("h3", result.Sample),
            tables.Select((table, index) => ResultTables.IsShownInRanking(table, index)
                ? Table(table)
                : Tag("details", Tag("summary", $"{table.Table.Title} ({table.Table.Rows.Count} rows)"), Table(table))),
            Messages(result.Warnings.Except(shown)));
    }
}
