using System.Xml.Linq;
using static Ham.Reporting.Html;

namespace Ham.Reporting;

/// <summary>Each sample's ranking, with all but its first table folded.</summary>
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
            result.Sample == SampleEntry.WholeName ? null : Tag("h3", Captions.Subject(result.Sample, null, null)),
            tables.Take(1).Select(Table),
            tables.Skip(1).Select(HtmlTable.Folded),
            Messages(result.Warnings.Except(shown)));
    }
}
