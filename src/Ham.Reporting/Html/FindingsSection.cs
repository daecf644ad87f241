using System.Xml.Linq;
using static Ham.Reporting.Html;

namespace Ham.Reporting;

/// <summary>The answers and then the cautions, each with a link to its evidence.</summary>
internal static class FindingsSection
{
    public static XElement? Render(StudyResults results)
    {
        var findings = StudyFindings.Of(results).ToLookup(finding => finding.IsCaution);
        return findings.Count == 0 ? null : Section(
            "findings",
            "Findings",
            findings[false].Any() ? Tag("ul.answers", findings[false].Select(Item)) : null,
            findings[true].Any() ? Tag("div.doubts", Tag("h3", FitText.Cautions), Tag("ul", findings[true].Select(Item))) : null);
    }

    private static XElement Item(Finding finding)
    {
        var (target, words) = finding.Evidence switch
        {
            Evidence.Rankings => ("rankings", "See the ranking"),
            Evidence.Diagnostics => ("diagnostics", "See the diagnostics"),
            Evidence.MonteCarlo => ("monte-carlo", "See the tables"),
            Evidence.Reference => ("printed", "See the printed figures"),
            _ => (ComparisonSection.TableId, "See the fits"),
        };
        return Tag("li", finding.Text, " ", Tag("a.evidence", Attribute("href", $"#{target}"), words));
    }
}
